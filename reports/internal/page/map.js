// The map's view and its controls: zoom, pan, hover and the legend.

const map = byId('map');
const MOST_ZOOM = 400;

/** The point of the layout at the middle of the screen, and the zoom, where 1 shows it all. */
const view = { x: 0, y: 0, zoom: 1 };
let scene = composeScene();
let extent = measureLayout();
let redrawAsked = false;

function measureLayout() {
  const [[left, right], [top, bottom]] = [0, 1].map((k) => {
    const values = data.bases.map((base) => base.places[chosen.layout][k]).sort((a, b) => a - b);
    return [values[0] ?? 0, values.at(-1) ?? 0];
  });
  const lengths = data.links.filter((link) => link.from >= 0).map((link) => {
    const [a, b] = [link.from, link.to].map((base) => data.bases[base].places[chosen.layout]);
    return Math.hypot(a[0] - b[0], a[1] - b[1]);
  }).sort((a, b) => a - b);
  return { usualLink: lengths[lengths.length >> 1] || Infinity, x: (left + right) / 2, y: (top + bottom) / 2,
    width: Math.max(right - left, 0.5), height: Math.max(bottom - top, 0.5) };
}

/** Pixels per unit of the layout, across and down. A schematic may stretch a little to fill the screen. */
function pixelScale() {
  const margin = data.bases.length > 200 ? 20 : Math.min(52, map.clientWidth / 10);
  const across = Math.max(map.clientWidth - 3 * margin, 50) / extent.width;
  const down = Math.max(map.clientHeight - 2 * margin, 50) / extent.height;
  const most = Math.min(across, down) * (chosen.layout === 0 ? 1.5 : 1);
  return [view.zoom * Math.min(across, most), view.zoom * Math.min(down, most)];
}

/** How many pixels usually part two bases. */
function baseSpacing() {
  const [across, down] = pixelScale();
  const even = Math.sqrt(across * extent.width * down * extent.height / Math.max(data.bases.length, 1));
  return Math.min(even, 1.4 * extent.usualLink * Math.sqrt(across * down));
}

function drawMap() {
  redrawAsked = false;
  const [across, down] = pixelScale();
  const [width, height] = [map.clientWidth, map.clientHeight];
  const points = data.bases.map((base) => {
    const [x, y] = base.places[chosen.layout];
    return /** @type {Point} */ ([Math.round(width / 2 + (x - view.x) * across), Math.round(height / 2 + (y - view.y) * down)]);
  });
  const drawing = new Drawing(scene, points, [width, height], baseSpacing());
  map.setAttribute('viewBox', `0 0 ${width} ${height}`);
  map.replaceChildren(...Object.values(drawing.layers));
  drawLegend(drawing.widest);
}

function redraw() {
  if (!redrawAsked) requestAnimationFrame(drawMap);
  redrawAsked = true;
}

/** @param {number} widest pixels of the largest flow */
function drawLegend(widest) {
  /**
   * @param {Record<string, string | number>} attributes
   * @param {string} text
   * @param {number} width
   */
  const key = (attributes, text, width) => {
    const picture = shape('svg', { width, height: 16 });
    picture.append(shape('path', attributes));
    return element('span', '', picture, text);
  };
  /** @type {(attributes: Record<string, string | number>, text: string) => Element} */
  const pipe = (attributes, text) => key({ d: 'M0 8h24', 'stroke-width': 2, ...attributes }, text, 24);
  /** @type {(kind: string, level: string, text: string) => Element} */
  const base = (kind, level, text) => key({ d: outline(kind, [8, 8], 5), class: `base ${kind} ${level}` }, text, 16);
  const ramp = element('span', 'ramp');
  ramp.style.background = `linear-gradient(to right, ${RAMP})`;
  byId('legend').replaceChildren(
    element('span', '', `${words.occupation} ${percentFormat.format(0)}`, ramp, percentFormat.format(data.limit)),
    pipe({ stroke: LEVEL_COLOURS.warning, 'stroke-width': 7 }, words.overLimit),
    pipe({ class: 'pipe unused' }, words.unused),
    pipe({ class: 'pipe closed' }, words.closed),
    scene.largest > 0 ? pipe({ stroke: '#8b96a2', 'stroke-width': widest }, `${figure(scene.largest)} m³`) : '',
    element('hr'),
    ...['refinery', 'terminal', 'marine'].filter((kind) => data.bases.some((b) => b.kind === kind)).map((kind) => base(kind, '', words[kind])),
    data.links.some((link) => link.from < 0) ? key({ d: seaOutline([8, 8], 6), class: 'sea' }, words.pier, 16) : '',
    base('', 'warning', words.outOfBand),
    base('', 'alarm', words.emptyOrFull));
}

function showAll() {
  extent = measureLayout();
  Object.assign(view, { x: extent.x, y: extent.y, zoom: 1 });
  redraw();
}

/**
 * Moves the map by so many pixels, but never out of sight.
 * @param {number} dx
 * @param {number} dy
 */
function pan(dx, dy) {
  const [across, down] = pixelScale();
  /** @type {(value: number, middle: number, size: number) => number} */
  const within = (value, middle, size) => Math.min(Math.max(value, middle - size / 2), middle + size / 2);
  view.x = within(view.x - dx / across, extent.x, extent.width);
  view.y = within(view.y - dy / down, extent.y, extent.height);
  redraw();
}

/**
 * Zooms about a point, given in pixels from the middle of the map.
 * @param {number} factor
 */
function zoomBy(factor, dx = 0, dy = 0) {
  const before = view.zoom;
  view.zoom = Math.min(Math.max(before * factor, 1), MOST_ZOOM);
  const shift = 1 - view.zoom / before;
  if (view.zoom === 1) showAll();
  else pan(dx * shift, dy * shift);
}

/**
 * Keeps the details of a base or link on show, on the side of the map away from it.
 * @param {Focus | null} focus
 */
function pin(focus) {
  chosen.pinned = focus;
  const card = byId('pinned');
  card.hidden = !focus;
  byId('tooltip').hidden = true;
  if (focus) {
    const close = element('button', 'close', '×');
    close.setAttribute('aria-label', words.close);
    close.onclick = () => pin(null);
    card.replaceChildren(close, ...details(focus));
    const [x, y] = placeOf(focus);
    const [onLeft, onTop] = [x < view.x, y < view.y];
    card.style.inset = [onTop, !onLeft, !onTop, onLeft].map((free) => (free ? 'auto' : '8px')).join(' ');
  }
  redraw();
}

/** @param {Focus} focus */
function placeOf({ kind, index }) {
  const ends = kind === 'base' ? [index] : [data.links[index].from, data.links[index].to].filter((base) => base >= 0);
  return [0, 1].map((k) => ends.reduce((sum, base) => sum + data.bases[base].places[chosen.layout][k] / ends.length, 0));
}

/**
 * Brings a base or link into sight, near enough to read, and pins it.
 * @param {Focus} focus
 */
function goTo(focus) {
  const readable = 110;
  if (baseSpacing() < 0.6 * readable) view.zoom *= readable / baseSpacing();
  if (view.zoom > 1) [view.x, view.y] = placeOf(focus);
  pin(focus);
  byId('chart').scrollIntoView({ block: 'nearest' });
}

/** @param {PointerEvent} event */
function hover(event) {
  const tooltip = byId('tooltip');
  const focus = focusOf(event);
  tooltip.hidden = !focus || focus.kind === chosen.pinned?.kind && focus.index === chosen.pinned.index;
  if (!focus) return;
  tooltip.replaceChildren(...details(focus));
  const frame = map.getBoundingClientRect();
  /** @type {(at: number, size: number, room: number) => string} */
  const beside = (at, size, room) => `${Math.max(at + 14 + size < room ? at + 14 : at - 14 - size, 4)}px`;
  tooltip.style.left = beside(event.clientX - frame.left, tooltip.offsetWidth, frame.width);
  tooltip.style.top = beside(event.clientY - frame.top, tooltip.offsetHeight, frame.height);
}

/** One pointer drags the map, two pinch it, and one that stays put pins what it is on. */
function listenToPointers() {
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  let travelled = 0;
  /** @type {Focus | null} */
  let pressed = null;
  map.onpointerdown = (event) => {
    if (event.button !== 0) return;
    [travelled, pressed] = [0, focusOf(event)];
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    map.setPointerCapture(event.pointerId);
  };
  map.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return hover(event);
    const [x, y] = [event.clientX, event.clientY];
    const other = [...pointers.values()].find((point) => point !== last);
    pointers.set(event.pointerId, [x, y]);
    travelled += Math.hypot(x - last[0], y - last[1]);
    byId('tooltip').hidden = true;
    if (other) zoomBy(Math.hypot(x - other[0], y - other[1]) / Math.hypot(last[0] - other[0], last[1] - other[1]) || 1);
    else pan(x - last[0], y - last[1]);
  };
  map.onpointerup = (event) => pointers.delete(event.pointerId) && travelled < 4 && pin(pressed);
  map.onpointercancel = (event) => pointers.delete(event.pointerId);
  map.onpointerleave = () => (byId('tooltip').hidden = true);
}

function startMap() {
  listenToPointers();
  map.addEventListener('wheel', (event) => {
    if (event.deltaY > 0 && view.zoom === 1) return; // the page scrolls on to the tables
    event.preventDefault();
    const frame = map.getBoundingClientRect();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    byId('tooltip').hidden = true;
    zoomBy(Math.exp(-pixels / 400), event.clientX - frame.left - frame.width / 2, event.clientY - frame.top - frame.height / 2);
  }, { passive: false });
  map.onkeydown = (event) => {
    const step = 60;
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => pan(step, 0), ArrowRight: () => pan(-step, 0), ArrowUp: () => pan(0, step), ArrowDown: () => pan(0, -step),
      '+': () => zoomBy(1.6), '-': () => zoomBy(1 / 1.6), Escape: () => pin(null),
    };
    if (!(event.key in actions) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  };
  byId('zoom-in').onclick = () => zoomBy(1.6);
  byId('zoom-out').onclick = () => zoomBy(1 / 1.6);
  byId('zoom-fit').onclick = showAll;
  new ResizeObserver(redraw).observe(byId('stage'));
  showAll();
  drawMap();
}

/** Follows a change of product or layout. */
function refreshMap() {
  scene = composeScene();
  pin(chosen.pinned);
}
