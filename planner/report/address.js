'use strict';
// What a page keeps in its URL, and what the search and the order in it mean. The
// parameters q, s and r are those of ros_buildfarm's pages, so that links to them keep working.

// readAddress returns the URL's parameters, as URLSearchParams. A plus sign stays
// one, since it separates the terms of a search.
function readAddress() {
  return new URLSearchParams(location.search.replaceAll('+', '%2B'));
}

// writeAddress puts an object's values in the URL, except the empty ones. It adds no step to the history.
function writeAddress(parameters) {
  const url = new URL(location.href);
  url.search = Object.entries(parameters)
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}=${encodeURIComponent(value).replaceAll('%3A', ':')}`)
    .join('&');
  try {
    history.replaceState(null, '', url);
  } catch {
    // A sandboxed page may not change its URL, and works without.
  }
}

// patternOf reads a term as a regular expression, or as plain text if it is none.
function patternOf(term, flags) {
  try {
    return new RegExp(term, flags);
  } catch {
    return new RegExp(term.replace(/\W/g, '\\$&'), flags);
  }
}

// searchRows returns the rows that match every term of a query. textsOf gives a row's
// texts. keywords are the page's words in capitals, of which keywordsOf gives a row's own.
function searchRows(query, rows, textsOf, keywordsOf = () => [], keywords = []) {
  function testOf(term) {
    if (keywords.includes(term)) {
      return row => keywordsOf(row).includes(term);
    }
    // In a term such as SYNC|RED, case matters, or it would find "shared".
    const hasKeyword = term.split(/\W/).some(word => keywords.includes(word));
    const pattern = patternOf(term, hasKeyword ? '' : 'i');
    const matches = text => pattern.test(text);
    return row => textsOf(row).some(matches) || (hasKeyword && keywordsOf(row).some(matches));
  }

  // A term with spaces is a phrase, such as a person's name, if any row has it. Otherwise each word is a term.
  function testsOf(term) {
    const whole = testOf(term);
    return rows.some(whole) ? [whole] : term.split(/\s+/).map(testOf);
  }

  const tests = query.split('+').map(term => term.trim()).filter(Boolean).flatMap(testsOf);
  return rows.filter(row => tests.every(test => test(row)));
}

// sortRows orders rows by a text or a number. Digits count as numbers, and equal rows keep their order.
function sortRows(rows, keyOf, reverse) {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const direction = reverse ? -1 : 1;
  return rows.toSorted((a, b) => direction * compare(keyOf(a), keyOf(b)));
}
