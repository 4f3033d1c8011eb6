// Puts names on the map where they hide nothing, the most wanted first.

/** @typedef {{text: string, className: string, at: Point, gap: number, along?: Point}} Label */

const MOST_LABELS = 300;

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
   * Tries the places round a label's point, and leaves the label out if none is free.
   * @param {Element} layer
   * @param {Label} label
   */
  place(layer, { text, className, at, gap, along }) {
    const [width, height] = [textWidth(text, along ? 11 : 12), 13];
    /** @type {number[][]} */
    const sides = along ? [[along[1], -along[0]], [-along[1], along[0]]] :
      [[1, 0], [-1, 0], [0, -1], [0, 1], [0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]];
    const boxes = sides.map(([dx, dy]) => {
      /** @param {number} d */
      const shift = (d) => (Math.max(-1, Math.min(3 * d, 1)) - 1) / 2;
      const [left, top] = [at[0] + dx * gap + shift(dx) * width, at[1] + dy * gap + shift(dy) * height];
      return [left, top, left + width, top + height];
    }).filter(([left, top, right, bottom]) => left >= 0 && top >= 0 && right <= this.size[0] && bottom <= this.size[1] &&
      !this.taken.some((box) => left < box[2] && right > box[0] && top < box[3] && bottom > box[1]));
    if (boxes.length === 0) return;
    const [box] = boxes.map((b) => [...b, this.inkUnder(b)]).sort((a, b) => a[4] - b[4]);
    this.taken.push(box);
    const made = shape('text', { x: box[0], y: box[3] - 2.5, class: className });
    made.textContent = text;
    layer.append(made);
  }

  /**
   * How much of the pipes a box would cover.
   * @param {number[]} box
   */
  inkUnder([left, top, right, bottom]) {
    let ink = 0;
    for (const { from, to, width } of this.strokes) {
      if (Math.max(from[0], to[0]) < left - width || Math.min(from[0], to[0]) > right + width) continue;
      for (let t = 0; t <= 1; t += 1 / 32) {
        const [x, y] = [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
        if (x > left - width / 2 && x < right + width / 2 && y > top - width / 2 && y < bottom + width / 2) ink += width;
      }
    }
    return ink;
  }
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
