'use strict';
// Builds elements. Strings only ever become text nodes, so no name from a driver or user can be markup.

/** @typedef {Node | string | null | false} Child */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 * @returns {T}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
function el(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 * @returns {SVGElement}
 */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * A table that scrolls sideways when it must. Headings that are not cells already become cells.
 * @param {(HTMLTableCellElement | string)[]} headings
 * @param {HTMLTableRowElement[]} rows
 * @param {string} [className]
 * @returns {HTMLElement}
 */
function table(headings, rows, className = '') {
  const head = el('tr', {}, ...headings.map((text) => (typeof text === 'string' ? el('th', { scope: 'col' }, text) : text)));
  return el('div', { class: 'scroll' }, el('table', { class: className }, el('thead', {}, head), el('tbody', {}, ...rows)));
}

/**
 * @param {'th' | 'td'} tag
 * @param {Child} content
 * @returns {HTMLTableCellElement}
 */
function numberCell(tag, content) {
  return el(tag, { class: 'number' }, content);
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string>} [attributes]
 * @returns {HTMLButtonElement}
 */
function button(text, action, attributes = {}) {
  const element = el('button', { type: 'button', ...attributes }, text);
  element.addEventListener('click', action);
  return element;
}

/**
 * @param {number} value
 * @returns {string} about two significant digits, or a count in full
 */
function brief(value) {
  if (Math.abs(value) >= 1e38) return '∞';
  if (Number.isInteger(value) && Math.abs(value) < 1e6) return String(value);
  return Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6 ? String(Number(value.toPrecision(2))) : value.toExponential(1);
}

/**
 * @param {number} part
 * @param {number} whole
 * @returns {string} never 100% or 0% unless it is exactly so
 */
function percent(part, whole) {
  if (!whole) return '–';
  return `${part === whole || part === 0 ? (100 * part) / whole : Math.min(99, Math.max(1, Math.round((100 * part) / whole)))}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
