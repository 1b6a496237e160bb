// Writes each curve's name beside it. Only the browser knows the size of a plot and which curves show.
import { isSideways, scalesOf } from "./painter/scale.mjs";
import { measure } from "./painter/text.mjs";

const USUAL_TYPE = 12; // pixels. With larger type, the next two grow in proportion.
const CELL = 5; // pixels, in the map of what is already drawn
const LEADERS = [10, 26, 48]; // pixels from the curve to its name
const STOPS = 30; // places along a curve that are tried
const DIRECTIONS = [[1, -1], [1, 0], [-1, -1], [0, -1], [-1, 0], [1, 1], [-1, 1], [0, 1]]; // the best first
const COVERING = { bar: 0.8, line: 3, text: 40 }; // the cost of each covered cell
const STRAYING = 60; // the cost of lying a whole curve's length from the place that was asked for
const LOYALTY = 90; // the cost that a name bears before it leaves its place in a drag
const INKS = { limit: "--limit-ink", exact: "--exact", sample: "--sample", normal: "--normal", meangamma: "--ink" };

/** @typedef {[number, number]} Point pixels from the top left of a plot's area */
/** @typedef {{ left: number, top: number, width: number, height: number }} Box */

/** @typedef {{ share: number, leader: number, rank: number }} Place along a curve, how far from it, and which way */

/** What is drawn where, in one plot's area. */
class Canvas {
  constructor({ x, y }, font) {
    this.scale = Math.max(font.size / USUAL_TYPE, 1);
    this.cell = CELL * this.scale;
    [this.width, this.height] = [x.length, y.length];
    [this.xaxis, this.yaxis] = [x.axis, y.axis];
    this.columns = Math.ceil(this.width / this.cell) + 1;
    this.costs = new Float32Array(this.columns * (Math.ceil(this.height / this.cell) + 1));
  }

  /** From the units of the ranges, which are logarithms on a logarithmic axis. */
  toPixels(x, y) {
    const share = ({ range }, value) => (value - range[0]) / (range[1] - range[0]);
    return [share(this.xaxis, x) * this.width, (1 - share(this.yaxis, y)) * this.height];
  }

  toUnits([x, y]) {
    const value = ({ range }, share) => range[0] + share * (range[1] - range[0]);
    return { x: value(this.xaxis, x / this.width), y: value(this.yaxis, 1 - y / this.height) };
  }

  holds(point) {
    return point[0] >= 0 && point[0] <= this.width && point[1] >= 0 && point[1] <= this.height;
  }

  cellAt(x, y) {
    return Math.floor(y / this.cell) * this.columns + Math.floor(x / this.cell);
  }

  /** Call `visit` with each cell under a box. This runs thousands of times a frame, so it builds no list. */
  eachCell({ left, top, width, height }, visit) {
    const [firstColumn, lastColumn] = [Math.max(left, 0) / this.cell, Math.min(left + width, this.width) / this.cell];
    const lastRow = Math.min(top + height, this.height) / this.cell;
    for (let row = Math.floor(Math.max(top, 0) / this.cell); row <= lastRow; row++) {
      for (let column = Math.floor(firstColumn); column <= lastColumn; column++) visit(row * this.columns + column);
    }
  }

  /** @param {Box} box */
  cover(box, cost) {
    this.eachCell(box, (cell) => (this.costs[cell] = Math.max(this.costs[cell], cost)));
  }

  /** @param {Box} box */
  costOf(box) {
    if (box.left < 0 || box.top < 0 || box.left + box.width > this.width || box.top + box.height > this.height) return Infinity;
    let sum = 0;
    this.eachCell(box, (cell) => (sum += this.costs[cell]));
    return sum;
  }

  /** @returns {Point[]} evenly spaced points of the visible part of a straight line, without its start */
  along(from, to) {
    const [across, down] = [to[0] - from[0], to[1] - from[1]];
    const steps = Math.ceil(Math.min(Math.hypot(across, down), 3 * (this.width + this.height)) / this.cell);
    const points = [];
    for (let step = 1; step <= steps; step++) {
      const point = [from[0] + (across * step) / steps, from[1] + (down * step) / steps];
      if (this.holds(point)) points.push(point);
    }
    return points;
  }

  /** Mark a trace as drawn. @returns {Point[]} the points of it that a name may point to */
  draw(trace) {
    const isFaint = ["sample", "random"].includes(trace.meta) && trace.mode === "lines" && trace.line.width < 2; // a name may lie on these
    if (trace.z || trace.mode === "text" || isFaint) return [];
    const onAxis = ({ type }, value) => (type === "log" ? Math.log10(value ?? NaN) : (value ?? NaN));
    const corners = trace.x.map((x, index) => this.toPixels(onAxis(this.xaxis, x), onAxis(this.yaxis, trace.y[index])));
    if (trace.type === "bar" && isSideways(trace)) return this.drawSidewaysBars(corners, trace.width);
    if (trace.type === "bar") return this.drawBars(corners, trace.width);
    const points = trace.mode.includes("lines") ? this.joined(corners, trace.line.shape) : corners.filter((point) => this.holds(point));
    const radius = (trace.marker?.size ?? trace.line.width) / 2;
    for (const [x, y] of points) this.cover({ left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius }, COVERING.line);
    return points;
  }

  drawBars(tops, barWidth) {
    const foot = this.yaxis.type === "log" ? this.height : this.toPixels(0, 0)[1];
    const width = (barWidth / (this.xaxis.range[1] - this.xaxis.range[0])) * this.width;
    const shown = tops.filter((top) => this.holds(top));
    for (const [x, y] of shown) this.cover({ left: x - width / 2, top: Math.min(y, foot), width, height: Math.abs(foot - y) }, COVERING.bar);
    // A name points into a bar, since its top is where the curves run.
    return shown.filter(([, y]) => Math.abs(foot - y) > this.cell).map(([x, y]) => [x, y + 0.4 * (foot - y)]);
  }

  /** They carry no name. */
  drawSidewaysBars(ends, barWidth) {
    const height = (barWidth / (this.yaxis.range[1] - this.yaxis.range[0])) * this.height;
    for (const [x, y] of ends) this.cover({ left: 0, top: y - height / 2, width: x, height }, COVERING.bar);
    return [];
  }

  joined(corners, shape) {
    const points = [];
    let last = null;
    for (const next of corners) {
      if (!Number.isFinite(next[0] + next[1])) last = null;
      else if (!last) last = next;
      else if (Math.hypot(next[0] - last[0], next[1] - last[1]) >= this.cell) {
        const bend = { hv: [next[0], last[1]], vh: [last[0], next[1]] }[shape];
        points.push(...(bend ? [...this.along(last, bend), ...this.along(bend, next)] : this.along(last, next)));
        last = next;
      }
    }
    return points;
  }
}

/** The size of a text, with a little air around it. */
function sizeOf(text, font) {
  const { width, height } = measure(text, font);
  return { width: width + 6, height: height + 5 };
}

/** @returns {Box} where one of the figure's own notes stands */
function boxOfNote(canvas, note, font) {
  const size = sizeOf(note.text, font);
  const [x, y] = canvas.toPixels(note.x, note.y);
  const anchorX = note.xref.endsWith("domain") ? note.x * canvas.width : x;
  const anchorY = note.yref.endsWith("domain") ? (1 - note.y) * canvas.height : y;
  const left = anchorX - size.width * { left: 0, center: 0.5, right: 1 }[note.xanchor];
  return { left, top: anchorY - (note.yanchor === "bottom" ? size.height : 0), ...size };
}

/**
 * The cheapest spot for a name of this size: near the share `at` of the points, and covering little.
 * @param {Place} [held] where it stood in the last frame
 */
function bestSpot(canvas, points, at, size, held) {
  let best = { cost: Infinity };
  function consider(index, leader, rank, price) {
    if (price >= best.cost) return;
    const [anchor, [right, down]] = [points[index], DIRECTIONS[rank]];
    const end = [anchor[0] + right * leader * canvas.scale, anchor[1] + down * leader * canvas.scale];
    const left = end[0] + ((right - 1) * size.width) / 2;
    const top = end[1] + ((right ? -1 : down - 1) * size.height) / 2;
    const box = { left, top, width: size.width, height: size.height };
    let cost = price + canvas.costOf(box);
    if (cost >= best.cost) return;
    for (const [x, y] of canvas.along(anchor, end).slice(1)) cost += canvas.costs[canvas.cellAt(x, y)] / 2;
    if (cost < best.cost) best = { cost, anchor, end, box, right, down, place: { share: (index + 0.5) / points.length, leader, rank } };
  }

  if (held && points.length) {
    consider(Math.floor(held.share * points.length), held.leader, held.rank, -LOYALTY);
    if (best.cost <= 0) return { ...best, place: held };
  }
  const stride = Math.ceil(points.length / STOPS);
  const straying = (index) => STRAYING * Math.abs((index + 0.5) / points.length - at);
  const stops = [];
  for (let index = Math.floor(at * points.length) % stride; index < points.length; index += stride) stops.push(index);
  // The nearest go first, so that most of the others need not be tried.
  for (const index of stops.sort((one, other) => straying(one) - straying(other))) {
    for (const leader of LEADERS) {
      for (const rank of DIRECTIONS.keys()) consider(index, leader, rank, straying(index) + leader / 5 + rank / 2);
    }
  }
  return best;
}

export const hasPoints = ({ y }) => y?.some((value) => value !== null);

/** @param {import("./painter/arrange.mjs").Figure} figure @returns {string} the names of those curves that have points */
export function namesOf({ data, layout }) {
  const drawn = (layout.meta.labels ?? []).filter(({ trace }) => hasPoints(data[trace]));
  return drawn.map(({ text }) => text).join("\n");
}

/** The traces of a group share one name. @returns {number} the trace that shows the name of this one, or −1 */
function bearerOf(data, index) {
  const { visible, legendgroup, xaxis } = data[index];
  if (visible) return index;
  return legendgroup ? data.findLastIndex((each) => each.visible && each.legendgroup === legendgroup && each.xaxis === xaxis) : -1;
}

/**
 * Annotations for the labels in `layout.meta`.
 * @param {import("./painter/arrange.mjs").Figure} figure after `arrange`, with its traces and notes marked visible or not
 * @param {(name: string) => string} colour of a CSS variable
 * @param {Record<string, Place> | null} held the places of the last frame, to be kept while they are tolerable
 * @returns {{ annotations: object[], pinned: object[], places: Record<string, Place> }} `pinned` is in shares of the panel
 */
export function labels({ data, layout }, colour, held) {
  const [annotations, pinned, places] = [[], [], {}];
  const wanted = (layout.meta.labels ?? []).map((label) => ({ ...label, trace: bearerOf(data, label.trace) })).filter(({ trace }) => trace >= 0);
  const panelOf = (trace) => trace.xaxis?.slice(1) ?? "";
  for (const panel of new Set(wanted.map(({ trace }) => panelOf(data[trace])))) {
    const canvas = new Canvas(scalesOf(layout, panel), layout.font);
    const points = data.map((trace) => (trace.visible && panelOf(trace) === panel ? canvas.draw(trace) : []));
    for (const note of layout.annotations) {
      if (note.visible && note.xref.split(" ")[0] === `x${panel}`) canvas.cover(boxOfNote(canvas, note, layout.font), COVERING.text);
    }
    for (const { trace, text, at } of wanted) {
      const name = `${data[trace].name} ${panel}`;
      const { anchor, end, box, right, down, place } = bestSpot(canvas, points[trace], at, sizeOf(text, layout.font), held?.[name]);
      if (!anchor) continue;
      places[name] = place;
      canvas.cover(box, COVERING.text);
      for (const [left, top] of canvas.along(anchor, end)) canvas.cover({ left, top, width: 0, height: 0 }, COVERING.text / 2);
      const ink = colour(INKS[data[trace].meta] ?? "--muted");
      annotations.push({
        ...{ name, text, ...canvas.toUnits(anchor), xref: `x${panel}`, yref: `y${panel}`, ax: end[0] - anchor[0], ay: end[1] - anchor[1] },
        xanchor: ["right", "center", "left"][right + 1],
        yanchor: right ? "middle" : ["bottom", "middle", "top"][down + 1],
        ...{ arrowhead: 0, arrowwidth: canvas.scale, arrowcolor: ink, font: { color: ink }, bgcolor: colour("--veil"), borderpad: 0 },
      });
      const shares = { x: anchor[0] / canvas.width, y: 1 - anchor[1] / canvas.height };
      pinned.push({ ...annotations.at(-1), ...shares, xref: `x${panel} domain`, yref: `y${panel} domain` });
    }
  }
  return { annotations, pinned, places };
}
