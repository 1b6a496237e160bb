// Settles what Plotly would otherwise decide for itself: margins, panels, titles and the colour bar.
// The canvas and Plotly then read the same places, so nothing jumps when one takes over from the other.
import { axesOf, panelsOf, scalesOf } from "./scale.mjs";
import { measure } from "./text.mjs";
import { ticksOf } from "./ticks.mjs";

const TITLE_SIZE = 1.15; // times the size of the font, as are the next three
const TITLE_ROOM = 2.3; // beside the numbers up the side, with their ticks
const TITLE_BELOW = 2.75; // from the axis to the middle of its title
const TITLE_INSET = 0.85; // from the figure's edge to the middle of an upright title
const AIR = 4; // pixels

/** @typedef {{ data: object[], layout: object }} Figure in Plotly's terms, with a width and a height */

const widest = (ticks, font) => Math.max(0, ...ticks.map(({ text }) => measure(text, font).width));

/** How much further than usual the numbers below the axis reach, where they stand upright. */
function overhang({ xaxis, font }) {
  return xaxis.tickangle ? Math.max(widest(ticksOf(xaxis), font) - font.size, 0) : 0;
}

function fitMargins(layout) {
  const { margin, yaxis, font } = layout;
  const numbers = yaxis.showticklabels === false ? 0 : widest(ticksOf(yaxis), font);
  margin.l = Math.max(margin.l, numbers + (yaxis.title.text ? TITLE_ROOM : 1) * font.size);
  margin.b += overhang(layout);
  for (const side of "lrtb") margin[side] = Math.round(margin[side]);
  margin.autoexpand = false;
}

/**
 * @param {number} gap a share of the cells' period
 * @returns {[number, number]} the shares that one of several cells covers
 */
function cell(index, count, gap) {
  return [index, index + 1 - gap].map((end) => end / (count - gap));
}

/** A panel takes its cell of the grid, unless its axes have domains of their own. Either ends on whole pixels. */
function placePanels(layout) {
  const { rows, columns, xgap, ygap } = layout.grid ?? { rows: 1, columns: 1, xgap: 0, ygap: 0 };
  const { l, r, t, b } = layout.margin;
  const place = (axis, anchor, inGrid, length) => {
    Object.assign(axis, { anchor, domain: (axis.domain ?? inGrid).map((end) => Math.round(end * length) / length) });
  };
  delete layout.grid;
  for (const panel of panelsOf(layout)) {
    const index = Number(panel || 1) - 1;
    const row = rows - 1 - Math.floor(index / columns);
    place(layout[`xaxis${panel}`], `y${panel}`, cell(index % columns, columns, xgap), layout.width - l - r);
    place(layout[`yaxis${panel}`], `x${panel}`, cell(row, rows, ygap), layout.height - t - b);
  }
}

/** Shorten one axis about its middle, so that a unit is as long across as up. */
function equaliseUnits(layout) {
  const scales = Object.values(scalesOf(layout, ""));
  const unit = Math.min(...scales.map(({ slope }) => Math.abs(slope)));
  for (const { axis, slope } of scales) {
    const spare = (1 - unit / Math.abs(slope)) / 2;
    axis.domain = [spare, 1 - spare];
  }
}

/** If any row of a diagram has no room for "12² = 144", they all say "12²". */
function fitRowNames(trace, layout) {
  const { x } = scalesOf(layout, "");
  const font = { ...layout.font, ...trace.textfont };
  const room = (row) => (trace.textposition[row].endsWith("left") ? x.at(trace.x[row]) - x.start : layout.width - x.at(trace.x[row]));
  if (trace.text.some((text, row) => measure(text, font).width > room(row))) trace.text = trace.text.map((text) => text.replace(/ = [\d,]+/, ""));
}

/** Changes the figure in place. @param {Figure} figure */
export function arrange({ data, layout }) {
  fitMargins(layout);
  placePanels(layout);
  if (layout.yaxis.scaleanchor) equaliseUnits(layout);
  for (const trace of data) if (trace.mode === "text") fitRowNames(trace, layout);
  for (const { colorbar, zmin, zmax } of data.filter((trace) => trace.colorbar)) {
    const ticks = ticksOf({ range: [zmin, zmax], dtick: colorbar.dtick });
    Object.assign(colorbar, { x: 1, ypad: 0, tickmode: "array" });
    Object.assign(colorbar, { tickvals: ticks.map(({ value }) => value), ticktext: ticks.map(({ text }) => text) });
  }
}

/**
 * A title that is longer than its panel moves away from the figure's nearer edge, and then gets smaller type.
 * @param {number} length of the panel @param {number} near the margin at that edge @param {number} far the other
 */
function fit(text, font, length, near, far) {
  const lengthAtFontSize = measure(text ?? "", font).width;
  const times = Math.min(TITLE_SIZE, (length + near + far - 2 * AIR) / lengthAtFontSize);
  const jutting = (times * lengthAtFontSize - length) / 2 - near + AIR;
  return { size: times * font.size, shift: -Math.max(jutting, 0) };
}

/**
 * Turns the titles of the axes into notes. Plotly would put a title beside its numbers, and so shake it in a drag.
 * @param {Figure} figure after `arrange`, which stays as it is
 * @returns {Figure}
 */
export function withPinnedTitles(figure) {
  const [data, layout] = [[...figure.data], { ...figure.layout }];
  const { margin, font } = layout;
  const titles = [];
  const take = (owner, place) => {
    const centred = { xref: "x domain", yref: "y domain", xanchor: "center", yanchor: "middle" };
    const look = { name: "title", showarrow: false, font: { size: TITLE_SIZE * font.size } };
    if (owner.title.text && place) titles.push({ text: owner.title.text, ...centred, ...look, ...place });
    return { ...owner, title: { text: "" } };
  };
  const upright = (x, xshift) => ({ x, y: 0.5, xshift, textangle: -90 });

  // Panels that show their axes share their scales, so one pair of titles serves them all. It hangs on the first.
  const hasAxes = (panel) => !panel || layout[`xaxis${panel}`].visible !== false;
  const panels = panelsOf(layout).filter(hasAxes).map((panel) => scalesOf(layout, panel));
  const [{ x, y }] = panels;
  const toRight = Math.max(...panels.map((panel) => panel.x.end)) - x.end;
  const toFoot = Math.max(...panels.map((panel) => panel.y.start)) - y.start;
  const below = fit(layout.xaxis.title.text, font, x.length + toRight, margin.r, margin.l);
  const beside = fit(layout.yaxis.title.text, font, y.length + toFoot, margin.t, margin.b);
  const drop = -toFoot - TITLE_BELOW * font.size - overhang(layout);
  const places = {
    xaxis: { x: 0.5, y: 0, xshift: toRight / 2 + below.shift, yshift: drop, font: { size: below.size } },
    yaxis: { ...upright(0, TITLE_INSET * font.size - margin.l), yshift: beside.shift - toFoot / 2, font: { size: beside.size } },
  };
  for (const axis of axesOf(layout)) layout[axis] = take(layout[axis], places[axis]);
  data.forEach((trace, index) => {
    if (!trace.colorbar || !trace.visible) return;
    data[index] = { ...trace, colorbar: take(trace.colorbar, upright(1, margin.r - TITLE_INSET * font.size)) };
  });
  return { data, layout: { ...layout, annotations: [...layout.annotations, ...titles] } };
}
