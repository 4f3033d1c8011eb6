// Draws the map in screen pixels, so that zooming spreads the bases out and leaves widths and text alone.

/**
 * @typedef {{from: Point, bend: Point, to: Point}} Curve
 */

const RAMP = ['#a5cbe8', '#123f78'];
const LEVEL_COLOURS = { fine: '', warning: '#e8790c', alarm: '#c4222b' };

/** Each pipeline's place among those between the same two bases: 0 if it is alone. */
const parallelOffsets = (() => {
  const keys = data.links.map((link) => `${Math.min(link.from, link.to)} ${Math.max(link.from, link.to)}`);
  /** @type {Map<string, number>} */
  const counts = new Map();
  const ranks = keys.map((key) => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) ?? 1);
  return keys.map((key, i) => (ranks[i] - ((counts.get(key) ?? 1) + 1) / 2) * (data.links[i].from < data.links[i].to ? 1 : -1));
})();

/** The direction of each base's piers: the middle of the widest gap between its pipelines. */
function seawardAngles() {
  const angles = data.bases.map(() => /** @type {number[]} */ ([]));
  for (const link of data.links.filter((l) => l.from >= 0)) {
    const [a, b] = [link.from, link.to].map((base) => data.bases[base].places[chosen.layout]);
    angles[link.from].push(Math.atan2(b[1] - a[1], b[0] - a[0]));
    angles[link.to].push(Math.atan2(a[1] - b[1], a[0] - b[0]));
  }
  return angles.map((own) => {
    own.sort((a, b) => a - b);
    const gaps = own.map((angle, i) => (own[i + 1] ?? own[0] + 2 * Math.PI) - angle);
    const widest = gaps.indexOf(Math.max(...gaps));
    return widest < 0 ? Math.PI / 2 : own[widest] + gaps[widest] / 2;
  });
}

/** What follows from the reader's choices, and stays the same while they pan and zoom. */
function composeScene() {
  const flows = movementsOf.map((movements, i) => {
    const both = [0, 0];
    for (const m of movements.filter(ofChosenProduct)) both[m.to === data.links[i].to ? 0 : 1] += m.volume;
    return both;
  });
  const volumes = flows.map(([forward, reverse]) => forward + reverse);
  // Tanks come worst first.
  const levels = tanksOf.map((tanks) => tanks.find(ofChosenProduct)?.level ?? 'fine');
  const traffic = data.bases.map(() => 0);
  data.links.forEach((link, i) => [link.from, link.to].forEach((base) => base >= 0 && (traffic[base] += volumes[i])));
  const urgency = { fine: 0, warning: 1, alarm: 2 };
  return {
    flows, volumes, levels,
    largest: volumes.reduce((a, b) => Math.max(a, b), 0),
    seaward: seawardAngles(),
    bases: [...levels.keys()].sort((a, b) => urgency[levels[a]] - urgency[levels[b]] || traffic[a] - traffic[b]),
    links: [...volumes.keys()].sort((a, b) => urgency[data.links[a].level] - urgency[data.links[b].level] || volumes[a] - volumes[b]),
  };
}

/** @param {Link} link */
function colourOf(link) {
  if (link.foreign) return '#8b96a2';
  const share = Math.min(link.occupation / data.limit || 0, 1);
  /** @param {number} at */
  const channel = (at) => {
    const [low, high] = RAMP.map((colour) => parseInt(colour.slice(at, at + 2), 16));
    return Math.round(low + share * (high - low));
  };
  return LEVEL_COLOURS[link.level] || `rgb(${[1, 3, 5].map(channel)})`;
}

/**
 * A refinery is a square, a marine terminal a diamond, and anything else a circle.
 * @param {string} kind
 * @param {Point} at
 * @param {number} r
 */
function outline(kind, [x, y], r) {
  if (kind === 'refinery') return `M${x - r} ${y - r}h${2 * r}v${2 * r}h${-2 * r}z`;
  const d = 1.3 * r;
  if (kind === 'marine') return `M${x} ${y - d}l${d} ${d}l${-d} ${d}l${-d} ${-d}z`;
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/**
 * A circle with a wave in it.
 * @param {Point} at
 * @param {number} r
 */
function seaOutline(at, r) {
  return `${outline('', at, r)}M${at[0] - 0.6 * r} ${at[1]}q${0.3 * r} ${-0.5 * r} ${0.6 * r} 0t${0.6 * r} 0`;
}

/**
 * A point part of the way along a curve, and the direction there.
 * @param {Curve} curve
 * @param {number} t
 * @returns {[Point, Point]}
 */
function onCurve({ from, bend, to }, t) {
  const [x, y] = [0, 1].map((k) => (1 - t) ** 2 * from[k] + 2 * t * (1 - t) * bend[k] + t ** 2 * to[k]);
  const [dx, dy] = [0, 1].map((k) => (1 - t) * (bend[k] - from[k]) + t * (to[k] - bend[k]));
  const span = Math.hypot(dx, dy) || 1;
  return [[x, y], [dx / span, dy / span]];
}

/**
 * @param {Curve} curve
 * @param {number} t
 * @param {number} sign 1 along the curve, and -1 against it
 * @param {number} size
 */
function arrowOutline(curve, t, sign, size) {
  const [[x, y], direction] = onCurve(curve, t);
  const [dx, dy] = direction.map((d) => d * sign * size);
  return `M${x + dx} ${y + dy}L${x - 0.7 * dx - dy} ${y - 0.7 * dy + dx}L${x - 0.7 * dx + dy} ${y - 0.7 * dy - dx}z`;
}

/** One drawing of the map. */
class Drawing {
  /**
   * @param {ReturnType<typeof composeScene>} scene
   * @param {Point[]} points each base on the screen
   * @param {Point} size of the screen
   * @param {number} spacing how many pixels usually part two bases
   */
  constructor(scene, points, size, spacing) {
    this.scene = scene;
    this.points = points;
    this.size = size;
    this.spacing = spacing;
    this.radius = Math.min(Math.max(spacing / 10, 1.2), 8);
    this.widest = Math.min(Math.max(spacing / 5, 6), 14);
    const [under, pipes, arrows, bases, text] = Array.from({ length: 5 }, () => shape('g'));
    this.layers = { under, pipes, arrows, bases, text };
    this.labels = new Labels(size);
    for (const link of scene.links) this.drawLink(link);
    for (const base of scene.bases) this.drawBase(base);
    this.labels.drawOn(text);
  }

  /** @param {Point[]} points */
  inSight(...points) {
    const margin = 60;
    return [0, 1].every((k) => points.some((p) => p[k] > -margin) && points.some((p) => p[k] < this.size[k] + margin));
  }

  /**
   * @param {number} index
   * @returns {Curve}
   */
  curveOf(index) {
    const link = data.links[index];
    const to = this.points[link.to];
    const angle = this.scene.seaward[link.to] + 0.6 * parallelOffsets[index];
    const reach = Math.min(0.5 * this.spacing, 56);
    /** @type {Point} */
    const from = link.from < 0 ? [to[0] + reach * Math.cos(angle), to[1] + reach * Math.sin(angle)] : this.points[link.from];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const sway = link.from < 0 ? 0 : 4 * this.widest * parallelOffsets[index] / (Math.hypot(dx, dy) || 1);
    return { from, to, bend: [from[0] + dx / 2 - sway * dy, from[1] + dy / 2 + sway * dx] };
  }

  /** @param {number} index */
  drawLink(index) {
    const link = data.links[index];
    const curve = this.curveOf(index);
    if (!this.inSight(curve.from, curve.to)) return;
    const volume = this.scene.volumes[index];
    const d = `M${curve.from}Q${curve.bend} ${curve.to}`;
    const width = Math.max(this.widest * volume / this.scene.largest || 0, Math.min(this.spacing / 14, volume > 0 ? 2 : 1.2));
    const closed = link.available === 0 && !link.foreign;
    const pinned = chosen.pinned?.kind === 'link' && chosen.pinned.index === index;
    const colour = colourOf(link);
    const group = shape('g', { 'data-focus': `link ${index}` });
    group.append(
      shape('path', { d, class: 'reach' }),
      shape('path', { d, class: closed ? 'pipe closed' : volume > 0 ? 'pipe' : 'pipe unused', stroke: colour, 'stroke-width': closed ? 2 : width }));
    if (link.from < 0) {
      group.append(shape('path', { d: seaOutline(curve.from, this.radius), class: 'sea' }));
      this.labels.reserve(curve.from, this.radius);
    }
    this.layers.pipes.append(group);
    this.labels.strokes.push({ ...curve, width });
    if (pinned) this.layers.under.append(shape('path', { d, class: 'highlight', 'stroke-width': width + 12 }));
    const urgent = link.level !== 'fine' || closed;
    const crowded = this.spacing < 42;
    if (urgent && crowded) this.layers.under.append(shape('path', { d, class: `glow ${closed ? 'alarm' : link.level}`, 'stroke-width': 14 }));

    const span = Math.hypot(curve.to[0] - curve.from[0], curve.to[1] - curve.from[1]);
    const arrow = 0.6 * width + Math.min(this.spacing / 16, 4.5);
    const flows = this.scene.flows[index];
    const apart = flows[0] > 0 && flows[1] > 0 ? Math.min(1.6 * arrow / span, 0.18) : 0;
    [1, -1].forEach((sign, way) => {
      if (flows[way] === 0 || this.spacing < 26 || span < 2 * (this.radius + arrow)) return;
      this.layers.arrows.append(shape('path', { d: arrowOutline(curve, 0.5 + sign * apart, sign, arrow), class: 'arrow', fill: colour }));
      this.labels.reserve(onCurve(curve, 0.5 + sign * apart)[0], 0.5 * arrow);
    });

    if (pinned || urgent || this.spacing > 100) {
      const [at, along] = onCurve(curve, 0.5);
      const note = closed ? words.closed : link.foreign || link.occupation === 0 ? '' : occupationText(link.occupation);
      this.labels.wanted[pinned ? 'pinned' : urgent ? 'urgentLinks' : 'links'].push({ text: `${shortened(link.name)} ${note}`, className: `link ${closed ? 'alarm' : link.level}`, at, gap: volume > 0 ? arrow + 1 : 2, along, span: span - 4 * this.radius });
    }
  }

  /** @param {number} index */
  drawBase(index) {
    const at = this.points[index];
    if (!this.inSight(at)) return;
    const base = data.bases[index];
    const level = this.scene.levels[index];
    const r = level === 'fine' ? this.radius : Math.max(1.15 * this.radius, 4);
    const pinned = chosen.pinned?.kind === 'base' && chosen.pinned.index === index;
    if (pinned) this.layers.under.append(shape('path', { d: outline('', at, r + 5), class: 'highlight', 'stroke-width': 12 }));
    if (level !== 'fine') this.layers.under.append(shape('path', { d: outline('', at, 2.1 * r), class: `halo ${level}` }));
    this.layers.bases.append(shape('path', {
      d: outline(base.kind, at, r), class: `base ${base.kind} ${level}${r < 4 ? ' small' : ''}`, 'data-focus': `base ${index}`,
    }));
    this.labels.reserve(at, r);
    if (pinned || level !== 'fine' || this.spacing > 45) {
      this.labels.wanted[pinned ? 'pinned' : level === 'fine' ? 'bases' : 'urgentBases'].push({ text: shortened(base.name), className: level, at, gap: (level === 'fine' ? 1.3 : 2.1) * r + 3 });
    }
  }
}
