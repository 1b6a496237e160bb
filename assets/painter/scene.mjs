// From a figure to a scene: plain marks in pixels, which can glide and be painted.
import { colourCells } from "./colours.mjs";
import { isSideways, panelsOf, Scale, scalesOf } from "./scale.mjs";

const ORDER = ["heatmap", "bar", "scatter"]; // Plotly's, from the back; no other kind of trace is painted
const WHISKER = 4; // pixels to each side of an error bar
const SHADES = 128; // in a colour bar

/** @typedef {{ x: number[], y: number[] }} Run points without a gap, in pixels */
/**
 * @typedef {object} Mark
 * @property {"line" | "dots" | "bars" | "cells" | "note"} kind
 * @property {string} key the same in the next frame
 * @property {object} style the trace, shape or annotation that it comes from
 * @property {Run[]} runs a line's stretches; else one, of dots, tops of bars, two corners, or a note's point and place
 * @property {number[]} [indices] where each dot or bar stands in its trace
 * @property {number} [width] of bars
 * @property {import("./colours.mjs").Cells} [cells]
 */
/** @typedef {{ x: Scale, y: Scale, behind: Mark[], marks: Mark[], notes: Mark[] }} Panel */
/** @typedef {{ layout: object, panels: Panel[] }} Scene */

/** @param {import("./arrange.mjs").Figure} figure */
export const canPaint = ({ data, layout }) => !layout.scene && data.every(({ type }) => ORDER.includes(type));

/** @returns {Run[]} */
function stretches(trace, x, y) {
  const runs = [];
  let run = null;
  trace.x.forEach((value, index) => {
    if (value === null || trace.y[index] === null) run = null;
    else {
      if (!run) runs.push((run = { x: [], y: [] }));
      run.x.push(x.at(value));
      run.y.push(y.at(trace.y[index]));
    }
  });
  return runs;
}

function separatePoints(trace, x, y) {
  const indices = [...trace.x.keys()].filter((index) => trace.x[index] !== null && trace.y[index] !== null);
  return { indices, runs: [{ x: indices.map((index) => x.at(trace.x[index])), y: indices.map((index) => y.at(trace.y[index])) }] };
}

/** @returns {Mark} */
function errorBars({ name, x: across, y: up, error_y: error }, x, y) {
  const runs = across.flatMap((value, index) => {
    const middle = x.at(value);
    const ends = [y.at(up[index] - error.arrayminus[index]), y.at(up[index] + error.array[index])];
    const whiskers = ends.map((end) => ({ x: [middle - WHISKER, middle + WHISKER], y: [end, end] }));
    return [{ x: [middle, middle], y: ends }, ...whiskers];
  });
  return { kind: "line", key: `error ${name}`, style: { line: { color: error.color, width: 2 } }, runs };
}

/** The outer edges of evenly spaced cells. */
function edges(centres) {
  const half = centres.length > 1 ? (centres[1] - centres[0]) / 2 : 0.5;
  return [centres[0] - half, centres.at(-1) + half];
}

/** @returns {Mark[]} */
function marksOf(trace, x, y) {
  const own = (kind) => ({ kind, key: `${kind} ${trace.name}`, style: trace });
  if (trace.type === "bar") {
    const width = trace.width * Math.abs((isSideways(trace) ? y : x).slope);
    return [{ ...own("bars"), ...separatePoints(trace, x, y), width }];
  }
  if (trace.type === "heatmap") {
    const corners = { x: edges(trace.x).map((end) => x.at(end)), y: edges(trace.y ?? [...trace.z.keys()]).map((end) => y.at(end)) };
    return [{ ...own("cells"), runs: [corners], cells: colourCells(trace.z, trace.colorscale, trace.zmin, trace.zmax) }];
  }
  const marks = trace.error_y ? [errorBars(trace, x, y)] : [];
  if (!trace.mode.includes("lines")) marks.push({ ...own("dots"), ...separatePoints(trace, x, y) });
  else if (trace.line.width || trace.fill) marks.push({ ...own("line"), runs: stretches(trace, x, y) });
  return marks;
}

const isShare = (reference) => reference?.endsWith("domain");

/** @returns {Mark} */
function shapeMark(shape, index, x, y) {
  const [left, right] = [shape.x0, shape.x1].map((end) => (isShare(shape.xref) ? x.atShare(end) : x.at(end)));
  const [foot, top] = [shape.y0, shape.y1].map((end) => (isShare(shape.yref) ? y.atShare(end) : y.at(end)));
  const isBox = shape.type === "rect";
  const run = isBox ? { x: [left, right, right, left], y: [foot, foot, top, top] } : { x: [left, right], y: [foot, top] };
  return { kind: "line", key: `${shape.type} ${index}`, style: { ...shape, fill: isBox ? "toself" : undefined }, runs: [run] };
}

/** @returns {Mark[]} none if the note stands at a value that is off its axis */
function noteMarks(note, x, y) {
  const across = isShare(note.xref) ? x.atShare(note.x) : x.atUnits(note.x);
  const up = isShare(note.yref) ? y.atShare(note.y) : y.atUnits(note.y);
  if (across < x.start - 1e-6 || across > x.end + 1e-6) return [];
  const place = [across + (note.ax ?? note.xshift ?? 0), up + (note.ay ?? -(note.yshift ?? 0))];
  const key = note.name === "title" ? `title ${note.x}` : `${note.name} ${note.text}`;
  return [{ kind: "note", key, style: note, runs: [{ x: [across, place[0]], y: [up, place[1]] }] }];
}

/** @returns {Panel} a narrow one beside the plot, with its numbers on the right */
function colourBar({ colorbar, colorscale, zmin, zmax }, beside) {
  const left = beside.x.end + colorbar.xpad;
  const x = new Scale({ range: [0, 1], visible: false }, left, left + colorbar.thickness);
  const y = new Scale({ range: [zmin, zmax], dtick: colorbar.dtick, side: "right", showgrid: false }, beside.y.start, beside.y.end);
  const shades = Array.from({ length: SHADES }, (_, index) => [index + 0.5]);
  const runs = [{ x: [x.start, x.end], y: [y.start, y.end] }];
  const mark = { kind: "cells", key: "shades", style: {}, runs, cells: colourCells(shades, colorscale, 0, SHADES) };
  return { x, y, behind: [], marks: [mark], notes: [] };
}

/** @param {import("./arrange.mjs").Figure} figure after `arrange` @returns {Scene} */
export function sceneOf({ data, layout }) {
  const depth = ({ zorder = 0, type }) => zorder * ORDER.length + ORDER.indexOf(type);
  const traces = data.filter(({ visible }) => visible).sort((one, other) => depth(one) - depth(other));
  const panels = panelsOf(layout).map((panel) => {
    const { x, y } = scalesOf(layout, panel);
    const isHere = ({ xaxis, xref }) => (xaxis ?? xref ?? "x").split(" ")[0] === `x${panel}`;
    const shapes = (layout.shapes ?? []).filter(isHere).map((shape, index) => shapeMark(shape, index, x, y));
    const isBehind = ({ style }) => style.layer === "below";
    const marks = [...traces.filter(isHere).flatMap((trace) => marksOf(trace, x, y)), ...shapes.filter((mark) => !isBehind(mark))];
    const notes = layout.annotations.filter((note) => note.visible !== false && isHere(note)).flatMap((note) => noteMarks(note, x, y));
    return { x, y, behind: shapes.filter(isBehind), marks, notes };
  });
  const bars = traces.filter(({ colorbar }) => colorbar).map((trace) => colourBar(trace, panels[0]));
  return { layout, panels: [...panels, ...bars] };
}
