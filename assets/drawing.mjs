// One plot as an SVG that needs no page around it. It is laid out anew, so it is the same from any screen.
// Nothing here waits, since a browser prints as soon as `beforeprint` returns.
import { labels } from "./labels.mjs";
import { addLegend } from "./legend.mjs";
import { magnify } from "./magnify.mjs";
import { arrange, withPinnedTitles } from "./painter/arrange.mjs";
import { axesOf } from "./painter/scale.mjs";
import { LINE_SPACING, measure } from "./painter/text.mjs";
import { CONFIG, isZoomed, ticksFor } from "./plotly.mjs";

const NUMBER_ON_THE_PAGE = /^\d\. /;
const AIR = 8; // pixels around the words
const TITLE_SIZE = 1.1; // times the size of the font
const ROW_HEIGHT = 18; // of panels, likewise

/** @typedef {import("./painter/arrange.mjs").Figure} Figure */
/** @typedef {{ width: number, height: number, type: number }} Format in pixels: of a plot with its axes, and of its type */
/** @typedef {{ text: string, colour?: string }} Footnote */

/** @param {string} text @returns {string[]} lines in Plotly's markup. A space beside "=" never breaks. */
function wrapped(text, font, width) {
  const lines = [];
  for (const word of text.replaceAll("<", "&lt;").replaceAll(" = ", "\u00a0=\u00a0").split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && measure(longer, font).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** @param {HTMLElement} graph @param {object} layout takes the ranges or the camera that the visitor has chosen */
function takeView(graph, layout) {
  if (layout.scene) {
    const { camera } = graph.layout?.scene ?? {};
    const isTurned = camera && String(Object.values(camera.eye)) !== String(Object.values(powerparts.plots.figureOf(graph).layout.scene.camera.eye));
    if (isTurned) layout.scene.camera = structuredClone(camera);
  } else if (isZoomed(graph)) {
    for (const axis of axesOf(layout)) layout[axis].range = [...graph.layout[axis].range];
  }
}

/** @param {HTMLElement} graph @param {Format} format @returns {Figure} with its axes, names and legend */
function laidOut(graph, { width, height, type }, text) {
  const { dress, plots } = powerparts;
  const figure = plots.dressed(graph);
  const { data, layout } = figure;
  magnify(figure, type / layout.font.size);
  takeView(graph, layout);
  const rows = layout.meta.panels ? dress.reflow(layout, width) : 1;
  dress.narrow(figure, width, true);
  Object.assign(layout, { width, height: Math.max(height, rows * ROW_HEIGHT * type), annotations: layout.annotations ?? [] });
  layout.showlegend = layout.xaxis?.visible !== false;
  if (!layout.scene) arrange(figure);
  addLegend(figure, text);
  if (layout.scene) return figure;
  layout.annotations.push(...labels(figure, plots.colour, null).annotations);
  const titled = withPinnedTitles({ data, layout });
  return { data: titled.data, layout: { ...titled.layout, ...ticksFor(titled.layout, titled.layout) } };
}

/** @param {"t" | "b"} side */
function widen(layout, side, pixels) {
  layout.margin[side] += Math.ceil(pixels);
  layout.height += Math.ceil(pixels);
}

/** It goes last, since its place is a share of the final height. */
function addTitle(layout, title) {
  const font = { ...layout.font, size: TITLE_SIZE * layout.font.size, color: powerparts.plots.colour("--ink") };
  const lines = wrapped(title, font, layout.width - 2 * AIR);
  widen(layout, "t", AIR + LINE_SPACING * font.size * lines.length);
  const firstBaseline = { x: AIR / layout.width, y: 1 - (AIR / 2 + font.size) / layout.height, yanchor: "bottom" };
  layout.title = { text: lines.join("<br>"), font, xref: "container", yref: "container", ...firstBaseline };
}

/** It goes below all that is there. @param {Footnote} footnote */
function addFootnote(layout, { text, colour }) {
  const lines = wrapped(text, layout.font, layout.width - 2 * AIR - 2);
  const place = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", xshift: AIR - layout.margin.l, yshift: -layout.margin.b };
  layout.annotations.push({ name: "footnote", text: lines.join("<br>"), font: { color: colour }, align: "left", showarrow: false, borderpad: 0, ...place });
  widen(layout, "b", LINE_SPACING * layout.font.size * lines.length + AIR / 2);
}

/** Just below the axis, from the figure's left edge. Outside the axes, Plotly lets it have the whole width. */
function legendBelow({ width, height, margin }) {
  const place = { x: -margin.l / (width - margin.l - margin.r), y: -(margin.b + 1) / (height - margin.t - margin.b) };
  return { orientation: "h", xanchor: "left", yanchor: "top", maxheight: height, tracegroupgap: 0, ...place };
}

/** Plotly draws at once, and only tidies up later. @template T @param {Figure} figure @param {(sheet: HTMLElement) => T} read */
function onceDrawn({ data, layout }, read) {
  const sheet = Object.assign(document.createElement("div"), { className: "out-of-sight" });
  document.body.append(sheet);
  Plotly.newPlot(sheet, data, structuredClone(layout), { ...CONFIG, staticPlot: true }).finally(() => {
    Plotly.purge(sheet);
    sheet.remove();
  });
  return read(sheet);
}

/**
 * @param {HTMLElement} graph on the page
 * @param {Format} format
 * @param {Record<string, string>} text of the frame that it shows
 * @param {Footnote[]} footnotes
 * @returns {SVGSVGElement}
 */
export function drawingOf(graph, format, text, footnotes) {
  const figure = laidOut(graph, format, text);
  const { layout } = figure;
  layout.margin.autoexpand = false;
  layout.legend = legendBelow(layout);
  // Only Plotly knows how many lines its legend takes.
  widen(layout, "b", onceDrawn(figure, (sheet) => sheet.querySelector(".legend .bg")?.getBBox().height ?? 0));
  for (const footnote of footnotes) addFootnote(layout, footnote);
  addTitle(layout, graph.closest("figure").querySelector("h3 > span").textContent.replace(NUMBER_ON_THE_PAGE, ""));
  const svg = new DOMParser().parseFromString(onceDrawn(figure, Plotly.Snapshot.toSVG), "image/svg+xml").documentElement;
  svg.setAttribute("viewBox", `0 0 ${layout.width} ${layout.height}`); // so that it scales
  return svg;
}
