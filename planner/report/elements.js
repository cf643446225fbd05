'use strict';
// What the scripts of all pages use. Text becomes text nodes, and never markup.

function $(id) {
  return document.getElementById(id);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function option(value, label) {
  return html('option', { value }, label);
}

function muted(text) {
  return html('span', { class: 'muted' }, text);
}

function toggleTheme() {
  const style = document.documentElement.style;
  let isDark = matchMedia('(prefers-color-scheme: dark)').matches;
  if (style.colorScheme) {
    isDark = style.colorScheme === 'dark';
  }
  style.colorScheme = isDark ? 'light' : 'dark';
}
