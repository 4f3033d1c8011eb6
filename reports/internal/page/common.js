// The report's data, as page.go writes it, and helpers that all the scripts share.

/**
 * @typedef {'fine' | 'warning' | 'alarm'} Level
 * @typedef {[number, number]} Point
 * @typedef {{name: string, kind: string, owner: string, places: [Point, Point]}} Base
 * @typedef {{name: string, owner: string, from: number, to: number, foreign?: boolean, available: number,
 *   hours: number, occupation: number, cost: number, hourValue?: number, state: string, level: Level}} Link
 * @typedef {{link: number, product: number, from: number, to: number, volume: number, hours: number,
 *   tariff: number, cost: number}} Movement
 * @typedef {{base: number, product: number, opening: number, production: number, demand: number, received: number,
 *   sent: number, closing: number, min: number, max: number, capacity: number, marginalCost?: number,
 *   state: string, level: Level, howFar?: string, why?: string}} Tank
 * @typedef {{locale: string, words: Record<string, string>, limit: number, products: string[], bases: Base[],
 *   links: Link[], movements: Movement[], tanks: Tank[]}} Data
 * @typedef {{kind: 'base' | 'link', index: number}} Focus
 */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Data} */
const data = JSON.parse(byId('data').textContent ?? '');
const words = data.words;
const ALL = -1;

/** What the reader has chosen. */
const chosen = { product: ALL, search: '', layout: 0, pinned: /** @type {Focus | null} */ (null) };

/** @param {{product: number}} row */
function ofChosenProduct(row) {
  return chosen.product === ALL || row.product === chosen.product;
}

/**
 * Lists rows under the number of what they belong to.
 * @template T
 * @param {number} count
 * @param {T[]} rows
 * @param {(row: T) => number} owner
 */
function groupBy(count, rows, owner) {
  const groups = Array.from({ length: count }, () => /** @type {T[]} */ ([]));
  for (const row of rows) groups[owner(row)].push(row);
  return groups;
}

const movementsOf = groupBy(data.links.length, data.movements, (m) => m.link);
const tanksOf = groupBy(data.bases.length, data.tanks, (t) => t.base);

/** @param {number} base */
function baseName(base) {
  return base < 0 ? words.sea : data.bases[base].name;
}

/**
 * Drops case and accents, for searching.
 * @param {string} text
 */
function folded(text) {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

const wholeFormat = new Intl.NumberFormat(data.locale, { maximumFractionDigits: 0 });
const fineFormat = new Intl.NumberFormat(data.locale, { maximumSignificantDigits: 4 });
const tenthsFormat = new Intl.NumberFormat(data.locale, { minimumFractionDigits: 1, maximumFractionDigits: 1 });
const percentFormat = new Intl.NumberFormat(data.locale, { style: 'percent', maximumFractionDigits: 1 });

/**
 * Keeps four significant digits and every whole one, as the other reports do.
 * @param {number} x
 */
function figure(x) {
  return Math.abs(x) < 5e-9 ? '0' : (Math.abs(x) < 1000 ? fineFormat : wholeFormat).format(x);
}

/**
 * An occupation just above the limit gets the digits that show it to be.
 * @param {number} share
 */
function occupationText(share) {
  const excess = share - data.limit;
  if (excess < 1e-12 || excess > 1e-3) return percentFormat.format(share);
  return share.toLocaleString(data.locale, { style: 'percent', maximumFractionDigits: Math.ceil(-Math.log10(100 * excess)) });
}

/**
 * Makes an element. Strings among its children become text, never markup.
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className = '', ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes = {}) {
  const made = document.createElementNS(byId('map').namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/**
 * The base or link that an event happened on.
 * @param {Event} event
 * @returns {Focus | null}
 */
function focusOf(event) {
  const marked = event.target instanceof Element ? event.target.closest('[data-focus]') : null;
  const [kind, index] = (marked?.getAttribute('data-focus') ?? '').split(' ');
  return kind === 'base' || kind === 'link' ? { kind, index: Number(index) } : null;
}

/**
 * A bar from empty to full, with a stretch that is fine and a mark. All three are shares of the bar.
 * @param {number} low
 * @param {number} high
 * @param {number} mark
 * @param {Level} level
 */
function gauge(low, high, mark, level) {
  /** @param {number} share */
  const along = (share) => `${100 * Math.min(Math.max(share || 0, 0), 1)}%`;
  const stretch = element('i');
  const pointer = element('u');
  Object.assign(stretch.style, { left: along(low), right: along(1 - high) });
  pointer.style.left = along(mark);
  return element('span', `gauge ${level}`, stretch, pointer);
}

/** @param {Tank} t */
function tankGauge(t) {
  return gauge(t.min / t.capacity, t.max / t.capacity, t.closing / t.capacity, t.level);
}

/** @param {Tank} t */
function bandText(t) {
  return `${figure(t.min)} – ${figure(t.max)}`;
}
