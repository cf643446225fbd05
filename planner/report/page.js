'use strict';
// Text from the farm reaches the page only as text nodes.

// The packed forms of this data are described in pagedata.go.
const { texts, matrices, problems, keywords = [], orders } = JSON.parse(document.getElementById('data').textContent);

const TEXTS_OF_A_STAGE = 5;
const HAS_MAINTAINERS = orders.includes('maintainers');
const ROWS_PER_PAGE = 100;
// PROBLEMS is the choice of the state filter that stands for all of the page's problem states.
const PROBLEMS = 'problems';
const ANY_STATE = 'any';
const DEFAULT_STATE = problems ? PROBLEMS : ANY_STATE;

// What the table shows: a matrix, its rows that pass the filters, and how many of them are drawn.
let matrix;
let matches = [];
let shown = 0;
// opened is the name whose details are open.
let opened = '';

// Making elements

function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function badge(state) {
  return html('span', { class: `state ${state}` }, state);
}

// Unpacking the data

function rowAt(row) {
  const [name, repository, version, status, maintainers, url, ...aliases] = matrix.rows[row].map(i => texts[i]);
  return { name, repository, version, status, maintainers, url, aliases };
}

// stateAt returns '' where the column has no decision on the row.
function stateAt(column, row) {
  const packed = column.cells[row];
  return packed ? texts[packed[0]] : '';
}

function cellAt(column, row) {
  const packed = column.cells[row];
  if (!packed) {
    return null;
  }
  const [state, reason, cause, entry, note, words, jobCount, ...rest] = packed;

  const jobs = rest.slice(0, jobCount).map(job => texts[job].replace('*', rowAt(row).name));
  const stages = [];
  for (let i = jobCount; i < rest.length; i += TEXTS_OF_A_STAGE) {
    const packedStage = rest.slice(i, i + TEXTS_OF_A_STAGE);
    const [name, version, stageState, fullVersion, colour] = packedStage.map(text => texts[text]);
    stages.push({ name, version, state: stageState, fullVersion, colour });
  }
  return {
    state: texts[state],
    reason: texts[reason],
    cause: texts[cause],
    entry: texts[entry],
    note: texts[note],
    keywords: texts[words].split(' '),
    jobs,
    stages,
  };
}

// neighboursOf returns a row's direct dependencies and dependants, each with the kind of its edge.
function neighboursOf(column, row) {
  const dependencies = [];
  const dependants = [];
  for (const [from, packed] of matrix.graphs[column.graph].entries()) {
    const edges = packed ?? [];
    for (let i = 0; i < edges.length; i += 2) {
      const to = edges[i];
      const kind = texts[edges[i + 1]];
      if (from === row) {
        dependencies.push({ row: to, kind });
      }
      if (to === row) {
        dependants.push({ row: from, kind });
      }
    }
  }
  return { dependencies, dependants };
}

// chainText follows the recorded steps from a name to the root of its cause.
function chainText(column, cause, name) {
  // A Map, since a package may be called "constructor".
  const steps = new Map(Object.entries(column.steps[cause] ?? {}));
  const links = [];
  let current = name;
  while (steps.has(current)) {
    const link = steps.get(current);
    links.push(link);
    current = link.from === current ? link.to : link.from;
  }
  if (links.length === 0) {
    return '';
  }

  // A whitelist spreads from dependant to dependency, and a chain starts with the dependant.
  if (cause === 'whitelisted') {
    links.reverse();
  }
  return links[0].from + links.map(link => ` –(${link.edge})→ ${link.to}`).join('');
}

// The filters

// chooseMatrix offers the states and targets of the chosen matrix.
function chooseMatrix() {
  matrix = matrices[$('matrix').selectedIndex];

  $('state').replaceChildren(...[ANY_STATE, ...statesOfMatrix()].map(state => option(state, state)));
  if (problems) {
    $('state').append(option(PROBLEMS, 'any problem'));
  }
  $('state').value = DEFAULT_STATE;

  const targets = matrix.columns.map(column => option(nameOf(column), nameOf(column)));
  $('target').replaceChildren(option('', 'all'), ...targets);
}

function nameOf(column) {
  return `${column.title} ${column.target}`;
}

function statesOfMatrix() {
  const states = new Set();
  for (const column of matrix.columns) {
    for (const row of matrix.rows.keys()) {
      states.add(stateAt(column, row));
    }
  }
  states.delete('');
  return [...states].sort();
}

function visibleColumns() {
  const chosen = $('target').value;
  return chosen === '' ? matrix.columns : matrix.columns.filter(column => nameOf(column) === chosen);
}

// chosenOrder returns the number of the order, which is 0 for the default, and the field that it sorts by.
function chosenOrder() {
  const choice = Number($('order').value);
  const number = Math.abs(choice);
  return { number, field: orders[number - 1], reverse: choice < 0 };
}

function textsOf(row) {
  const { name, repository, version, status, maintainers, aliases } = rowAt(row);
  return [name, repository, version, status, maintainers, ...aliases];
}

// searchWords returns the words of the search, without regard to their meaning.
function searchWords() {
  return $('search').value.split(/[\s+]/).filter(Boolean);
}

function hasState(row, chosen, columns) {
  if (chosen === ANY_STATE) {
    return true;
  }
  const wanted = chosen === PROBLEMS ? problems : [chosen];
  return columns.some(column => wanted.includes(stateAt(column, row)));
}

// putFirst returns the items that pass a test, followed by the others.
function putFirst(items, test) {
  return [...items.filter(test), ...items.filter(item => !test(item))];
}

// inOrder sorts rows as chosen. By default, the names that start like the search come first.
function inOrder(rows) {
  const { field, reverse } = chosenOrder();
  if (field) {
    return sortRows(rows, row => rowAt(row)[field], reverse);
  }
  const [start = ''] = searchWords().filter(word => !keywords.some(keyword => keyword.word === word));
  return putFirst(rows, row => rowAt(row).name.toLowerCase().startsWith(start.toLowerCase()));
}

function applyFilters() {
  const state = $('state').value;
  const columns = visibleColumns();
  const keywordsOf = row => columns.flatMap(column => cellAt(column, row)?.keywords ?? []);

  const allKeywords = keywords.map(({ word }) => word);
  const found = searchRows($('search').value, [...matrix.rows.keys()], textsOf, keywordsOf, allKeywords);
  matches = inOrder(found.filter(row => hasState(row, state, columns)));

  $('table').tHead.replaceChildren(...tableHeader(columns));
  $('table').tBodies[0].replaceChildren();
  shown = 0;
  showMore();

  for (const button of $('keywords').children) {
    button.setAttribute('aria-pressed', searchWords().includes(button.value));
  }
  saveState();
}

// keywordButton adds its word to the search, or takes it out.
function keywordButton({ word, meaning }) {
  const button = html('button', { type: 'button', value: word }, html('b', { class: word }, word), ' ', muted(meaning));
  button.onclick = () => {
    const terms = $('search').value.split('+').filter(Boolean);
    const toggled = terms.includes(word) ? terms.filter(term => term !== word) : [...terms, word];
    $('search').value = toggled.join('+');
    applyFilters();
  };
  return button;
}

// The URL

function saveState() {
  const { number, reverse } = chosenOrder();
  writeAddress({
    q: $('search').value,
    show: $('matrix').selectedIndex > 0 && matrix.title,
    state: $('state').value !== DEFAULT_STATE && $('state').value,
    target: $('target').value,
    s: number,
    r: reverse && 1,
    open: opened,
  });
}

// choose sets a list to a value, if it offers that.
function choose(id, value) {
  if ([...$(id).options].some(candidate => candidate.value === value)) {
    $(id).value = value;
  }
}

// restoreState shows what the URL asks for. It passes over a target or a name that the page no longer has.
function restoreState() {
  const address = readAddress();
  choose('matrix', address.get('show'));
  chooseMatrix();

  // A link to a state that nothing is in any more must show no rows, rather than all.
  const state = address.get('state') || DEFAULT_STATE;
  choose('state', state);
  if ($('state').value !== state) {
    $('state').append(html('option', { selected: '' }, state));
  }

  choose('target', address.get('target'));
  choose('order', (address.get('r') === '1' ? '-' : '') + address.get('s'));
  $('search').value = address.get('q') ?? '';
  applyFilters();

  if ($('search').value) {
    $('browser').scrollIntoView();
  }
  const row = [...matrix.rows.keys()].find(candidate => rowAt(candidate).name === address.get('open'));
  if (row !== undefined) {
    showDetails(row);
  }
}

// The table

// showMore draws the next page of matches, and returns its rows.
function showMore() {
  const rows = matches.slice(shown, shown + ROWS_PER_PAGE).map(tableRow);
  $('table').tBodies[0].append(...rows);
  shown += rows.length;

  let count = `${matches.length} of ${matrix.rows.length} ${matrix.noun}`;
  if (shown < matches.length) {
    count += `, the first ${shown} shown`;
  }
  for (const { word, meaning } of keywords.filter(keyword => searchWords().includes(keyword.word))) {
    count += `. ${word}: ${meaning}`;
  }
  $('count').textContent = count;
  $('more').hidden = shown === matches.length;
  return rows;
}

// secondField is what the column after the name shows: the version, unless the rows are sorted by something not shown.
function secondField() {
  const { field = 'name' } = chosenOrder();
  return ['name', 'maintainers'].includes(field) ? 'version' : field;
}

// stageNamesOf returns the stages that a column's cells have.
function stageNamesOf(column) {
  return cellAt(column, column.cells.findIndex(Boolean))?.stages.map(stage => stage.name) ?? [];
}

// tableHeader returns a row of targets and, if they have stages, one of those.
function tableHeader(columns) {
  const hasStages = columns.some(column => stageNamesOf(column).length > 0);
  const field = (name, kind) => html('th', { scope: 'col', class: `field ${kind}`, rowspan: hasStages ? 2 : 1 }, name);
  const target = column => html('th', { scope: 'col', class: 'target', colspan: 1 + stageNamesOf(column).length },
    column.title, muted(column.target));
  const stages = column => [
    html('th', { scope: 'col', class: 'target' }, 'state'),
    ...stageNamesOf(column).map(name => html('th', { scope: 'col', class: 'stage' }, name)),
  ];

  const targets = html('tr', {}, field('name', 'first'), field(secondField(), 'second'), ...columns.map(target));
  if (HAS_MAINTAINERS) {
    targets.append(field('maintainers', 'maintainers'));
  }
  return hasStages ? [targets, html('tr', { class: 'stages' }, ...columns.flatMap(stages))] : [targets];
}

function tableRow(row) {
  const fields = rowAt(row);
  const tr = html('tr', {},
    html('th', { scope: 'row' }, html('button', { class: 'name', type: 'button' }, fields.name)),
    html('td', { class: `muted second ${secondField()}` }, fields[secondField()]),
    ...visibleColumns().flatMap(column => tableCells(column, row)));
  if (HAS_MAINTAINERS) {
    const names = fields.maintainers.replace(/ <[^<>]*>/g, '');
    tr.append(html('td', { class: 'muted maintainers', title: fields.maintainers }, names));
  }
  tr.onclick = () => showDetails(row);
  return tr;
}

// tableCells returns a row's state on a target, and its version in each stage.
function tableCells(column, row) {
  const cell = cellAt(column, row);
  if (!cell) {
    return [html('td', { class: 'muted target', colspan: 1 + stageNamesOf(column).length }, '–')];
  }
  const stages = cell.stages.map(({ name, version, state, colour }) =>
    html('td', { class: `stage ${colour || state}`, title: `${name}: ${state}` }, version || 'absent'));
  return [html('td', { class: 'target', title: cell.reason }, badge(cell.state)), ...stages];
}

// The details of one row

function showDetails(row) {
  const { name, repository, version, status, maintainers, url } = rowAt(row);
  const summary = [repository && `repository ${repository}`, version, status].filter(Boolean).join(' · ');
  opened = name;
  saveState();

  $('details-title').textContent = name;
  $('details-body').replaceChildren(
    html('p', { class: 'muted' }, summary),
    html('p', { class: 'muted' }, maintainers),
    html('p', {}, link(url, url)),
    ...visibleColumns().flatMap(column => targetDetails(column, row)),
    ...graphDetails(row));

  if (!$('details').open) {
    $('details').showModal();
  }
  $('details').querySelector('button').focus();
}

function targetDetails(column, row) {
  const cell = cellAt(column, row);
  if (!cell) {
    return [];
  }
  const { name } = rowAt(row);
  const lines = [
    ...cell.stages.map(stage => `${stage.name}: ${stage.fullVersion || stage.version || 'absent'} (${stage.state})`),
    cell.note,
    chainText(column, cell.cause, name),
    cell.entry,
  ];

  return [
    html('h3', {}, `${column.title} `, muted(`${column.target} `), badge(cell.state)),
    html('p', {}, `${name}: ${cell.reason}`),
    ...lines.filter(Boolean).map(line => html('p', { class: 'code' }, line)),
    html('div', { class: 'code' }, ...cell.jobs.map(job => jobLink(column.controller, job))),
  ];
}

// link returns plain text unless the URL is one of the web.
function link(url, text) {
  if (!/^https?:/.test(url)) {
    return html('span', {}, text);
  }
  return html('a', { href: url }, text);
}

function jobLink(controller, job) {
  return html('div', {}, link(`${controller}/job/${encodeURIComponent(job)}/`, job));
}

// graphDetails prefers a target that excludes the row, since its graph shows why.
function graphDetails(row) {
  const columns = visibleColumns();
  const column = columns.find(candidate => stateAt(candidate, row) === 'excluded') ?? columns[0];
  if (!matrix.graphs[column.graph] || !rowAt(row).repository) {
    return [];
  }
  return [
    html('h3', {}, 'Dependencies and dependants ', muted(column.target)),
    html('div', { class: 'scroll' }, drawNeighbours(column, row)),
  ];
}

// The drawing of a row's neighbours: dependencies on the left, dependants on the right

const NEIGHBOURS_SHOWN = 12;
const LONGEST_LABEL = 36;
const WIDTH = 800;
const CENTRE = WIDTH / 2;
const LINE_HEIGHT = 20;
const TITLE_HEIGHT = 24;
const PADDING = 8;
// BASELINE is how far below the middle of a line its text stands.
const BASELINE = 4;
const LEFT_SIDE = { textX: 270, curveX: 276, anchor: 'end' };
const RIGHT_SIDE = { textX: 530, curveX: 524, anchor: 'start' };

// linesFor counts the line that says how many more there are.
function linesFor(neighbours) {
  return Math.min(neighbours.length, NEIGHBOURS_SHOWN + 1);
}

function drawNeighbours(column, row) {
  const { dependencies, dependants } = neighboursOf(column, row);
  const lines = Math.max(linesFor(dependencies), linesFor(dependants), 1);
  const height = TITLE_HEIGHT + LINE_HEIGHT * lines + 2 * PADDING;
  const middle = (TITLE_HEIGHT + height) / 2;
  const description = `${dependencies.length} dependencies, ${dependants.length} dependants`;

  return svg('svg', { viewBox: `0 0 ${WIDTH} ${height}`, role: 'group', 'aria-label': description },
    ...drawSide(column, dependencies, LEFT_SIDE, middle),
    ...drawSide(column, dependants, RIGHT_SIDE, middle),
    svg('circle', { cx: CENTRE, cy: middle, r: 6, class: 'self' }),
    svg('text', { x: CENTRE, y: 18, 'text-anchor': 'middle', class: 'self' }, rowAt(row).name));
}

// drawSide lists the neighbours that are in trouble first.
function drawSide(column, neighbours, side, middle) {
  const inTrouble = neighbour => !['built', 'current'].includes(stateAt(column, neighbour.row));
  const drawn = putFirst(neighbours, inTrouble).slice(0, NEIGHBOURS_SHOWN);

  const nodes = [];
  let y = middle - LINE_HEIGHT * (linesFor(neighbours) - 1) / 2;
  for (const neighbour of drawn) {
    nodes.push(drawCurve(side, y, middle), drawLabel(column, neighbour, side, y));
    y += LINE_HEIGHT;
  }
  if (neighbours.length > drawn.length) {
    nodes.push(svg('text', textPosition(side, y), `and ${neighbours.length - drawn.length} more`));
  }
  return nodes;
}

function textPosition(side, y) {
  return { x: side.textX, y: y + BASELINE, 'text-anchor': side.anchor };
}

function drawCurve(side, y, middle) {
  const bend = (side.curveX + CENTRE) / 2;
  return svg('path', { d: `M${side.curveX} ${y} C${bend} ${y} ${bend} ${middle} ${CENTRE} ${middle}` });
}

function drawLabel(column, neighbour, side, y) {
  const { name } = rowAt(neighbour.row);
  const state = stateAt(column, neighbour.row);
  const attributes = { ...textPosition(side, y), class: state, tabindex: 0, role: 'link' };
  const tooltip = svg('title', {}, `${name}: ${neighbour.kind}, ${state}`);

  const label = svg('text', attributes, shorten(name), tooltip);
  label.onclick = () => showDetails(neighbour.row);
  label.onkeydown = event => {
    if (event.key === 'Enter') {
      event.preventDefault();
      showDetails(neighbour.row);
    }
  };
  return label;
}

// shorten cuts the middle out of a long name, since names differ most at their ends.
function shorten(name) {
  if (name.length <= LONGEST_LABEL) {
    return name;
  }
  const half = LONGEST_LABEL / 2;
  return `${name.slice(0, half - 1)}…${name.slice(-half)}`;
}

// The page's age and its siblings

const MINUTE = 60 * 1000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

// showAge goes by the reader's clock, since a job that has stopped cannot say so itself.
function showAge() {
  const age = Math.max(0, Date.now() - Date.parse($('made').querySelector('time').dateTime));
  const [unit, length] = [['day', DAY], ['hour', HOUR]].find(([, size]) => age >= size) ?? ['minute', MINUTE];
  const ago = new Intl.RelativeTimeFormat('en').format(-Math.floor(age / length), unit);

  const isStale = age > DAY;
  $('made').classList.toggle('stale', isStale);
  $('age').textContent = isStale ? `, ${ago}. This page is out of date: check the job that makes it.` : `, ${ago}.`;
}

function markOwnLink() {
  for (const sibling of document.querySelectorAll('nav a')) {
    if (sibling.pathname === location.pathname) {
      sibling.setAttribute('aria-current', 'page');
    }
  }
}

// Events

function focusRow(tr) {
  tr.querySelector('button').focus();
}

// rowAfterKey returns the table row that an arrow key leads to, if there is one.
function rowAfterKey(event) {
  const tr = event.target.closest('#table tbody tr');
  if (event.key === 'ArrowDown') {
    return tr?.nextElementSibling;
  }
  if (event.key === 'ArrowUp') {
    return tr?.previousElementSibling;
  }
  return null;
}

function onKeyDown(event) {
  if (event.key === '/' && !$('details').open && event.target !== $('search')) {
    event.preventDefault();
    $('search').focus();
    $('browser').scrollIntoView();
  }

  const next = rowAfterKey(event);
  if (next) {
    event.preventDefault();
    focusRow(next);
  }
}

function startBrowser() {
  $('browser').hidden = false;
  $('matrix').replaceChildren(...matrices.map(({ title }) => option(title, title)));
  $('order').replaceChildren(
    option(0, 'best match'),
    ...orders.flatMap((field, i) => [option(i + 1, field), option(-(i + 1), `${field}, reversed`)]));
  $('keywords').replaceChildren(...keywords.filter(keyword => !keyword.unlisted).map(keywordButton));

  $('matrix').onchange = () => {
    chooseMatrix();
    applyFilters();
  };
  $('search').oninput = applyFilters;
  $('state').onchange = applyFilters;
  $('target').onchange = applyFilters;
  $('order').onchange = applyFilters;
  $('details').onclose = () => {
    opened = '';
    saveState();
  };
  $('more').onclick = () => {
    const added = showMore();
    focusRow(added[0]);
  };
  document.onkeydown = onKeyDown;

  restoreState();
}

$('theme').onclick = toggleTheme;
markOwnLink();
if ($('made')) {
  showAge();
  setInterval(showAge, MINUTE);
}
if (matrices.length > 0) {
  startBrowser();
}
