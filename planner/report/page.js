'use strict';
// Text from the farm reaches the page only as text nodes.
const { texts, matrices } = JSON.parse(document.getElementById('data').textContent);
const $ = id => document.getElementById(id);
const PAGE = 100, NEIGHBOURS = 12;
let matrix, matches = [], shown = 0;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

// cellAt unpacks a cell; see columnData in page.go.
function cellAt(column, row) {
  const packed = column.cells[row];
  if (!packed) return null;
  const [state, reason, cause, entry] = packed.slice(0, 4).map(i => texts[i]);
  const rest = packed.slice(5).map(i => texts[i]);
  const jobs = rest.splice(0, packed[4]).map(job => job.replace('*', matrix.rows[row][0]));
  const stages = [];
  while (rest.length) stages.push(rest.splice(0, 3));
  return { state, reason, cause, entry, jobs, stages };
}
const stateAt = (column, row) => column.cells[row] ? texts[column.cells[row][0]] : '';
const shorten = name => name.length > 36 ? `${name.slice(0, 17)}…${name.slice(-18)}` : name;
const badge = state => html('span', { class: `state ${state}` }, state);
const options = (select, pairs) => select.replaceChildren(...pairs.map(([value, label]) => html('option', { value }, label)));

function chooseMatrix() {
  matrix = matrices[$('matrix').value];
  const states = new Set(matrix.columns.flatMap(c => matrix.rows.map((_, row) => stateAt(c, row))));
  options($('state'), [['', 'any'], ...[...states].filter(Boolean).sort().map(s => [s, s])]);
  options($('target'), [['', 'all'], ...matrix.columns.map((c, i) => [i, `${c.title} ${c.target}`])]);
  filter();
}
const columns = () => $('target').value === '' ? matrix.columns : [matrix.columns[$('target').value]];

function filter() {
  const words = $('search').value.toLowerCase().split(/\s+/), state = $('state').value, visible = columns();
  matches = [...matrix.rows.keys()].filter(row => {
    const haystack = `${matrix.rows[row][0]} ${matrix.rows[row][1]}`.toLowerCase();
    return words.every(w => haystack.includes(w)) && (!state || visible.some(c => stateAt(c, row) === state));
  });
  const leads = row => matrix.rows[row][0].toLowerCase().startsWith(words[0]);
  matches.sort((a, b) => leads(b) - leads(a));
  $('table').tHead.replaceChildren(html('tr', {}, html('th', { scope: 'col' }, 'Name'), html('th', { scope: 'col' }, 'Version'),
    ...visible.map(c => html('th', { scope: 'col' }, c.title, html('span', { class: 'muted' }, c.target)))));
  $('table').tBodies[0].replaceChildren();
  shown = 0;
  showMore();
}

function showMore() {
  const rows = matches.slice(shown, shown + PAGE).map(tableRow);
  $('table').tBodies[0].append(...rows);
  shown += rows.length;
  $('more').hidden = shown === matches.length;
  $('count').textContent = `${matches.length} of ${matrix.rows.length} ${matrix.noun}` + (shown < matches.length ? `, the first ${shown} shown` : '');
  return rows;
}

function tableRow(row) {
  const [name, , version] = matrix.rows[row];
  const tr = html('tr', {}, html('th', { scope: 'row' }, html('button', { class: 'name', type: 'button' }, name)), html('td', { class: 'muted' }, version),
    ...columns().map(column => {
      const cell = cellAt(column, row);
      if (!cell) return html('td', { class: 'muted' }, '–');
      return html('td', { title: cell.reason }, badge(cell.state),
        ...cell.stages.map(([stage, at, state]) => html('span', { class: `stage ${state}`, title: `${stage}: ${state}` }, at || '–')));
    }));
  tr.onclick = () => showDetails(row);
  return tr;
}

// chain follows the recorded steps from a name to the root of its cause.
function chain(column, cause, name) {
  const steps = new Map(Object.entries(column.steps[cause] || {})), links = [];
  for (let link; (link = steps.get(name)); name = link.from === name ? link.to : link.from) links.push(link);
  if (cause === 'whitelisted') links.reverse();
  return links.length ? links[0].from + links.map(l => ` –(${l.edge})→ ${l.to}`).join('') : '';
}

function showDetails(row) {
  const [name, repository, version, status] = matrix.rows[row];
  const parts = [html('p', { class: 'muted' }, [`repository ${repository}`, version, status].filter(Boolean).join(' · '))];
  for (const column of columns()) {
    const cell = cellAt(column, row);
    if (!cell) continue;
    const link = job => /^https?:/.test(column.controller) ? html('a', { href: `${column.controller}/job/${encodeURIComponent(job)}/` }, job) : html('div', {}, job);
    parts.push(html('h3', {}, `${column.title} `, html('span', { class: 'muted' }, `${column.target} `), badge(cell.state)),
      html('p', {}, `${name}: ${cell.reason}`),
      ...cell.stages.map(([stage, at, state]) => html('p', { class: 'code' }, `${stage}: ${at || 'absent'} (${state})`)),
      ...[chain(column, cell.cause, name), cell.entry].filter(Boolean).map(line => html('p', { class: 'code' }, line)),
      html('div', { class: 'code' }, ...cell.jobs.map(link)));
  }
  const column = columns().find(c => stateAt(c, row) === 'excluded') || columns()[0];
  if (matrix.graphs[column.graph]) {
    parts.push(html('h3', {}, 'Dependencies and dependants ', html('span', { class: 'muted' }, column.target)), html('div', { class: 'scroll' }, neighbours(column, row)));
  }
  $('details-title').textContent = name;
  $('details-body').replaceChildren(...parts);
  if (!$('details').open) $('details').showModal();
  $('details').querySelector('button').focus();
}

// neighbours draws dependencies on the left and dependants on the right, those in trouble first.
function neighbours(column, row) {
  const up = [], down = [];
  matrix.graphs[column.graph].forEach((edges, from) => {
    for (let i = 0; edges && i < edges.length; i += 2) {
      if (from === row) up.push([edges[i], texts[edges[i + 1]]]);
      if (edges[i] === row) down.push([from, texts[edges[i + 1]]]);
    }
  });
  const height = 20 * Math.min(Math.max(up.length, down.length, 1), NEIGHBOURS + 1) + 40, middle = height / 2 + 12;
  const fine = ([other]) => ['built', 'current'].includes(stateAt(column, other));
  const side = (list, x, anchor) => {
    const top = middle - 10 * (Math.min(list.length, NEIGHBOURS + 1) - 1), edge = x + (x < 400 ? 6 : -6);
    const nodes = list.sort((a, b) => fine(a) - fine(b)).slice(0, NEIGHBOURS).flatMap(([other, kind], i) => {
      const y = top + 20 * i, state = stateAt(column, other), name = matrix.rows[other][0];
      const label = svg('text', { x, y: y + 4, 'text-anchor': anchor, class: state, tabindex: 0, role: 'link' }, shorten(name), svg('title', {}, `${name}: ${kind}, ${state}`));
      label.onclick = () => showDetails(other);
      label.onkeydown = event => { if (event.key === 'Enter') { event.preventDefault(); showDetails(other); } };
      return [svg('path', { d: `M${edge} ${y} C${(edge + 400) / 2} ${y} ${(edge + 400) / 2} ${middle} 400 ${middle}` }), label];
    });
    if (list.length > NEIGHBOURS) nodes.push(svg('text', { x, y: top + 20 * NEIGHBOURS + 4, 'text-anchor': anchor }, `and ${list.length - NEIGHBOURS} more`));
    return nodes;
  };
  return svg('svg', { viewBox: `0 0 800 ${height}`, role: 'group', 'aria-label': `${up.length} dependencies, ${down.length} dependants` },
    ...side(up, 270, 'end'), ...side(down, 530, 'start'), svg('circle', { cx: 400, cy: middle, r: 6, class: 'self' }),
    svg('text', { x: 400, y: 18, 'text-anchor': 'middle', class: 'self' }, matrix.rows[row][0]));
}

$('theme').onclick = () => {
  const root = document.documentElement.style;
  const dark = root.colorScheme ? root.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  root.colorScheme = dark ? 'light' : 'dark';
};

if (matrices.length) {
  $('browser').hidden = false;
  options($('matrix'), matrices.map((m, i) => [i, m.title]));
  $('matrix').onchange = chooseMatrix;
  $('search').oninput = $('state').onchange = $('target').onchange = filter;
  $('more').onclick = () => showMore()[0].querySelector('button').focus();
  document.onkeydown = event => {
    if (event.key === '/' && !$('details').open && event.target !== $('search')) {
      event.preventDefault();
      $('search').focus();
      $('browser').scrollIntoView();
    }
    const tr = event.target.closest('#table tbody tr');
    const next = { ArrowDown: tr?.nextElementSibling, ArrowUp: tr?.previousElementSibling }[event.key];
    if (next) {
      event.preventDefault();
      next.querySelector('button').focus();
    }
  };
  chooseMatrix();
}
