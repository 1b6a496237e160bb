// The pictures between two scenes. Places and shades glide; every word and number is the new scene's at once.
import { isSideways } from "./scale.mjs";

/** @typedef {import("./scene.mjs").Run} Run */
/** @typedef {import("./scene.mjs").Mark} Mark */
/** @typedef {import("./scene.mjs").Scene} Scene */

/** @param {number[]} old @param {number[]} wanted @returns {number[]} the index of the nearest old value, for each wanted */
export function nearest(old, wanted) {
  const order = [...old.keys()].sort((one, other) => old[one] - old[other]);
  return wanted.map((value, index) => {
    if (old[index] === value) return index;
    let [low, high] = [0, order.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (old[order[middle]] < value) low = middle;
      else high = middle;
    }
    return Math.abs(old[order[low]] - value) <= Math.abs(old[order[high]] - value) ? order[low] : order[high];
  });
}

/** Things follow their order where their number has not changed, and otherwise start from the nearest. */
const partners = (old, wanted) => (old.length === wanted.length ? [...wanted.keys()] : nearest(old, wanted));

/** @param {Run} run @param {number[]} indices @returns {Run} */
const picked = (run, indices) => ({ x: indices.map((index) => run.x[index]), y: indices.map((index) => run.y[index]) });

/** @param {Run} run @returns {Run} the same line, with this many of its points, some repeated or left out */
function stretched(run, count) {
  const stride = (run.x.length - 1) / Math.max(count - 1, 1);
  return picked(run, Array.from({ length: count }, (_, index) => Math.round(index * stride)));
}

/** @returns {import("./colours.mjs").Cells} the old cells on the new grid */
function regridded(old, { columns, rows }) {
  const [from, to] = [new Uint32Array(old.rgba.buffer), new Uint32Array(columns * rows)];
  for (let row = 0; row < rows; row++) {
    const oldRow = Math.floor(((row + 0.5) * old.rows) / rows);
    for (let column = 0; column < columns; column++) {
      to[row * columns + column] = from[oldRow * old.columns + Math.floor(((column + 0.5) * old.columns) / columns)];
    }
  }
  return { columns, rows, rgba: new Uint8ClampedArray(to.buffer) };
}

/** Swaps the coordinates of sideways bars, there or back. @param {Run} run @param {object} trace @returns {Run} */
const upright = (run, trace) => (isSideways(trace) ? { x: run.y, y: run.x } : run);

/** All the bars among some marks that share a trace's group, of whatever colour. @param {Mark[]} marks */
function rowOfBars(marks, trace) {
  const bars = marks.filter(({ kind, style }) => kind === "bars" && style.legendgroup === trace.legendgroup);
  const tops = bars.map(({ runs }) => upright(runs[0], trace));
  const [x, y] = [tops.flatMap((run) => run.x), tops.flatMap((run) => run.y)];
  const half = (bars[0]?.width ?? 0) / 2;
  return { x, y, left: Math.min(...x) - half, right: Math.max(...x) + half };
}

/** The new row starts out as wide as the old one, so that no gap opens, and with the old row's outline. */
function startOfBars({ runs: [tops], width, style }, before, after) {
  const [old, row] = [rowOfBars(before, style), rowOfBars(after, style)];
  if (!old.x.length) return null;
  const stretch = (old.right - old.left) / (row.right - row.left);
  const x = upright(tops, style).x.map((middle) => old.left + (middle - row.left) * stretch);
  return { runs: [upright({ x, y: picked(old, nearest(old.x, x)).y }, style)], width: width * stretch };
}

/** @returns {Partial<Mark> | null} where each of a mark's points comes from, or null if the mark is new */
function startOf(mark, before, after) {
  if (mark.kind === "bars") return startOfBars(mark, before, after);
  const old = before.find(({ key }) => key === mark.key);
  if (!old?.runs[0]?.x.length) return null;
  if (mark.kind === "dots") return { runs: [picked(old.runs[0], partners(old.runs[0].x, mark.runs[0].x))] };
  const firsts = ({ runs }) => runs.map(({ x }) => x[0]);
  const runs = partners(firsts(old), firsts(mark)).map((from, to) => stretched(old.runs[from], mark.runs[to].x.length));
  return { runs, cells: mark.cells && regridded(old.cells, mark.cells) };
}

/** @returns {(share: number) => Mark} */
function glideMark(mark, before, after) {
  const start = startOf(mark, before, after);
  if (!start) return () => mark;
  return (share) => {
    const mix = (from, to) => to.map((value, index) => from[index] + share * (value - from[index]));
    return {
      ...mark,
      runs: mark.runs.map(({ x, y }, index) => ({ x: mix(start.runs[index].x, x), y: mix(start.runs[index].y, y) })),
      width: mark.width && mix([start.width], [mark.width])[0],
      cells: mark.cells && { ...mark.cells, rgba: mix(start.cells.rgba, mark.cells.rgba) },
    };
  };
}

/**
 * @param {Scene} from
 * @param {Scene} to
 * @returns {(share: number) => Scene} the picture at a share of the way, which at 1 is `to` itself
 */
export function glide(from, to) {
  if (from.panels.length !== to.panels.length) return () => to;
  const panels = to.panels.map((panel, index) => {
    const old = from.panels[index];
    const layers = ["behind", "marks", "notes"].map((layer) => panel[layer].map((mark) => glideMark(mark, old[layer], panel[layer])));
    return (share) => {
      const [behind, marks, notes] = layers.map((layer) => layer.map((markAt) => markAt(share)));
      return { x: old.x.towards(panel.x, share), y: old.y.towards(panel.y, share), behind, marks, notes };
    };
  });
  return (share) => (share >= 1 ? to : { ...to, panels: panels.map((panelAt) => panelAt(share)) });
}
