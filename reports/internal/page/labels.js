// Puts names on the map where they hide nothing, the most wanted first.

/**
 * @typedef {object} Label
 * @property {string} text
 * @property {string} className
 * @property {Point} at
 * @property {number} gap pixels between that point and the text
 * @property {Point} [along] the direction of a link there
 * @property {number} [span] and its free length
 *
 * @typedef {{centre: Point, angle: number, boxes: number[][]}} Spot where a label could go, and what it would cover
 */

const MOST_LABELS = 300;
const LABEL_HEIGHT = 13;

class Labels {
  /** @param {Point} size of the screen */
  constructor(size) {
    this.size = size;
    /** @type {Record<'pinned' | 'urgentBases' | 'urgentLinks' | 'bases' | 'links', Label[]>} in each, the last matters most */
    this.wanted = { pinned: [], urgentBases: [], urgentLinks: [], bases: [], links: [] };
    /** @type {number[][]} boxes that a label must keep off */
    this.taken = [];
    /** @type {(Curve & {width: number})[]} pipes that it had better keep off */
    this.strokes = [];
  }

  /**
   * @param {Point} at
   * @param {number} r
   */
  reserve([x, y], r) {
    if (r > 3) this.taken.push([x - r, y - r, x + r, y + r]);
  }

  /** @param {Element} layer */
  drawOn(layer) {
    for (const label of Object.values(this.wanted).flatMap((rank) => rank.reverse()).slice(0, MOST_LABELS)) this.place(layer, label);
  }

  /**
   * Takes the free spot that covers least, and leaves the label out if none is free.
   * @param {Element} layer
   * @param {Label} label
   */
  place(layer, label) {
    const width = textWidth(label.text, label.along ? 11 : 12);
    const free = [spotsAlong(label, width), spotsAround(label, width)]
      .map((spots) => spots.filter((spot) => spot.boxes.every((box) => this.isFree(box)))).find((spots) => spots.length > 0);
    if (!free) return;
    const inks = free.map((spot) => spot.boxes.reduce((ink, box) => ink + this.inkUnder(box), 0));
    const { centre, angle, boxes } = free[inks.indexOf(Math.min(...inks))];
    this.taken.push(...boxes);
    const made = shape('text', { y: 4, 'text-anchor': 'middle', transform: `translate(${centre}) rotate(${angle})`, class: label.className });
    made.textContent = label.text;
    layer.append(made);
  }

  /** @param {number[]} box */
  isFree([left, top, right, bottom]) {
    return left >= 0 && top >= 0 && right <= this.size[0] && bottom <= this.size[1] &&
      !this.taken.some((box) => left < box[2] && right > box[0] && top < box[3] && bottom > box[1]);
  }

  /**
   * How much of the pipes a box would cover.
   * @param {number[]} box
   */
  inkUnder([left, top, right, bottom]) {
    let ink = 0;
    for (const { from, to, width } of this.strokes) {
      if (Math.max(from[0], to[0]) < left - width || Math.min(from[0], to[0]) > right + width) continue;
      if (Math.max(from[1], to[1]) < top - width || Math.min(from[1], to[1]) > bottom + width) continue;
      const step = Math.max(5 / Math.hypot(to[0] - from[0], to[1] - from[1]), 1 / 200);
      for (let t = 0; t <= 1; t += step) {
        const [x, y] = [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
        if (x > left - width / 2 && x < right + width / 2 && y > top - width / 2 && y < bottom + width / 2) ink += width;
      }
    }
    return ink;
  }
}

/**
 * Level text on each side of a point.
 * @param {Label} label
 * @param {number} width
 * @returns {Spot[]}
 */
function spotsAround({ at, gap, along }, width) {
  const sides = along ? [[along[1], -along[0]], [-along[1], along[0]]] :
    [[1, 0], [-1, 0], [0, -1], [0, 1], [0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]];
  const half = [width / 2, LABEL_HEIGHT / 2];
  return sides.map((side) => {
    const [x, y] = side.map((d, k) => at[k] + d * gap + Math.max(-1, Math.min(3 * d, 1)) * half[k]);
    return { centre: [x, y], angle: 0, boxes: [[x - half[0], y - half[1], x + half[0], y + half[1]]] };
  });
}

/**
 * Text that runs above or below its link, if the link is long enough and not too steep.
 * @param {Label} label
 * @param {number} width
 * @returns {Spot[]}
 */
function spotsAlong({ at, gap, along, span = 0 }, width) {
  if (!along || span < width || Math.abs(along[0]) < 0.6) return [];
  const [dx, dy] = along.map((d) => d * Math.sign(along[0]));
  const half = LABEL_HEIGHT / 2 - 2;
  return [1, -1].map((side) => {
    const [x, y] = [at[0] + side * dy * (gap + LABEL_HEIGHT / 2), at[1] - side * dx * (gap + LABEL_HEIGHT / 2)];
    const boxes = [];
    for (let step = half - width / 2; step < width / 2; step += 2 * half) {
      boxes.push([x + step * dx - half, y + step * dy - half, x + step * dx + half, y + step * dy + half]);
    }
    return { centre: [x, y], angle: Math.atan2(dy, dx) * 180 / Math.PI, boxes };
  });
}

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
const fontFamily = getComputedStyle(document.body).fontFamily;

/**
 * @param {string} text
 * @param {number} pixels
 */
function textWidth(text, pixels) {
  ruler.font = `${pixels > 11 ? 600 : 500} ${pixels}px ${fontFamily}`;
  return ruler.measureText(text).width;
}

/** @param {string} name */
function shortened(name) {
  const letters = [...name];
  return letters.length > 28 ? `${letters.slice(0, 27).join('')}…` : name;
}
