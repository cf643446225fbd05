'use strict';
// The page of one table. Its data is the type Table of table.go, and reaches the page only as text nodes.

const { noun, filters, headings, rows } = JSON.parse($('data').textContent);

const ROWS_PER_PAGE = 100;
// A longer cell folds all but its first lines away.
const LINES_PER_CELL = 4;

// sortColumn counts from 1. With 0, the rows are in their own order.
let sortColumn = 0;
let reverse = false;
// matches are the rows that pass the search and the filter, and shown is how many of them are drawn.
let matches = [];
let shown = 0;

// Choosing the rows

function linesOf(row, column) {
  return row.cells[column] ?? [];
}

function hasKeyword(row, keyword) {
  return row.keywords?.includes(keyword);
}

function textsOf(row) {
  const lines = row.cells.flatMap(cell => cell ?? []);
  const addressOf = url => url?.match(/^mailto:(.*)/)?.[1];
  return lines.flatMap(line => [line.text, line.note, addressOf(line.url)]).filter(Boolean);
}

// keywordsOf adds the forms that links to ros_buildfarm's pages use.
function keywordsOf(row) {
  const own = row.keywords ?? [];
  return [...own, ...own.map(keyword => `label="${keyword}"`), `id="${row.name}"`];
}

function search(query) {
  const keywords = filters.map(filter => filter.keyword);
  if (query.includes('id="')) {
    keywords.push('id');
  }
  return searchRows(query, rows, textsOf, keywordsOf, keywords);
}

function update() {
  const query = $('search').value;
  const keyword = $('show').value;

  matches = search(query).filter(row => keyword === '' || hasKeyword(row, keyword));
  if (sortColumn > 0) {
    matches = sortRows(matches, row => linesOf(row, sortColumn - 1)[0]?.text ?? '', reverse);
  }
  writeAddress({ q: query, show: keyword, s: sortColumn, r: Number(reverse) });

  markSortColumn();
  $('rows').tBodies[0].replaceChildren();
  shown = 0;
  showMore();
}

// sortBy puts the largest numbers first, and turns the order round on a second click.
function sortBy(column) {
  reverse = column === sortColumn ? !reverse : Boolean(headings[column - 1].numeric);
  sortColumn = column;
  update();
}

// Drawing them

function alignment(heading) {
  return heading.numeric ? 'numeric' : '';
}

function drawHeading(heading, i) {
  const button = html('button', { type: 'button' }, heading.title);
  button.onclick = () => sortBy(i + 1);
  return html('th', { scope: 'col', class: alignment(heading) }, button, muted(heading.note ?? ''));
}

function markSortColumn() {
  const direction = reverse ? 'descending' : 'ascending';
  for (const th of $('rows').tHead.rows[0].cells) {
    th.ariaSort = th.cellIndex + 1 === sortColumn ? direction : null;
  }
}

function showMore() {
  $('rows').tBodies[0].append(...matches.slice(shown, shown + ROWS_PER_PAGE).map(drawRow));
  shown = Math.min(shown + ROWS_PER_PAGE, matches.length);

  const rest = shown < matches.length ? `, the first ${shown} shown` : '';
  $('count').textContent = `${matches.length} of ${rows.length} ${noun}${rest}`;
  $('more').hidden = shown === matches.length;
}

function drawRow(row) {
  const cells = headings.map((heading, column) => {
    const content = fold(linesOf(row, column).map(drawLine));
    if (column === 0) {
      return html('th', { scope: 'row' }, ...content);
    }
    return html('td', { class: alignment(heading) }, ...content);
  });
  return html('tr', {}, ...cells);
}

function fold(lines) {
  if (lines.length <= LINES_PER_CELL) {
    return lines;
  }
  const first = lines.slice(0, LINES_PER_CELL - 1);
  const rest = lines.slice(LINES_PER_CELL - 1);
  return [...first, html('details', {}, html('summary', {}, `${rest.length} more`), ...rest)];
}

function drawLine({ text, url, tone, note }) {
  const line = html('div', {});
  if (tone) {
    line.append(html('span', { class: `state ${tone}` }, text));
  } else if (/^(https?:|mailto:|\?)/.test(url)) {
    line.append(html('a', { href: url }, ...breakable(text)));
  } else {
    line.append(...breakable(text));
  }
  if (note) {
    line.append(html('span', { class: 'muted' }, ...breakable(note)));
  }
  return line;
}

// breakable lets a long name wrap after its underscores.
function breakable(text) {
  return text.split(/(?<=_)/).flatMap(part => [part, html('wbr', {})]);
}

// Starting

function onKeyDown(event) {
  if (event.key === '/' && event.target !== $('search')) {
    event.preventDefault();
    $('search').focus();
  }
}

function filterOption({ keyword, title }) {
  const count = rows.filter(row => hasKeyword(row, keyword)).length;
  return option(keyword, `${title} (${count})`);
}

// followAddress ignores a filter or a column that the page does not have.
function followAddress() {
  const address = readAddress();
  $('search').value = address.get('q') ?? '';
  if (filters.some(filter => filter.keyword === address.get('show'))) {
    $('show').value = address.get('show');
  }
  if (headings[address.get('s') - 1]) {
    sortColumn = Number(address.get('s'));
    reverse = address.get('r') === '1';
  }
}

function start() {
  $('browser').hidden = false;
  $('show').replaceChildren(option('', 'all'), ...filters.map(filterOption));
  $('rows').tHead.append(html('tr', {}, ...headings.map(drawHeading)));

  $('theme').onclick = toggleTheme;
  $('search').oninput = update;
  $('show').onchange = update;
  $('more').onclick = showMore;
  document.onkeydown = onKeyDown;

  followAddress();
  update();
}

start();
