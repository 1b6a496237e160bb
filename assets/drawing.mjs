// One plot as an SVG that needs no page around it. It is laid out anew, so it is the same from any screen.
// Nothing here waits, since a browser prints as soon as `beforeprint` returns.
import { labels } from "./labels.mjs";
import { addLegend } from "./legend.mjs";
import { magnify } from "./magnify.mjs";
import { arrange, withPinnedTitles } from "./painter/arrange.mjs";
import { axesOf } from "./painter/scale.mjs";
import { LINE_SPACING, measure } from "./painter/text.mjs";
import { CONFIG, isZoomed, ticksFor } from "./plotly.mjs";

const AIR = 8; // pixels around the words
const TITLE_SIZE = 1.1; // times the size of the font
const FURTHER_ROW = 0.8; // of panels, as a share of the first one's height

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
  if (layout.scene) layout.scene.camera = structuredClone(graph.layout?.scene?.camera ?? layout.scene.camera);
  else if (isZoomed(graph)) {
    for (const axis of axesOf(layout)) layout[axis].range = [...graph.layout[axis].range];
  }
}

/** @param {HTMLElement} graph @param {Format} format @returns {Figure} with its axes, names and legend */
function laidOut(graph, { width, height, type }, layerNames) {
  const { dress, plots } = powerparts;
  const figure = plots.dressed(graph);
  const { data, layout } = figure;
  takeView(graph, layout);
  magnify(figure, type / layout.font.size);
  const rows = layout.meta.panels ? dress.reflow(layout, width) : 1;
  dress.narrow(figure, width);
  Object.assign(layout, { width, height: Math.round(height * (1 + FURTHER_ROW * (rows - 1))), annotations: layout.annotations ?? [] });
  layout.showlegend = layout.xaxis?.visible !== false;
  if (!layout.scene) arrange(figure);
  addLegend(figure, layerNames);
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

function addTitle(layout, title) {
  const font = { ...layout.font, size: TITLE_SIZE * layout.font.size, color: powerparts.plots.colour("--ink") };
  const lines = wrapped(title, font, layout.width - 2 * AIR);
  widen(layout, "t", AIR + LINE_SPACING * font.size * lines.length);
  return { text: lines.join("<br>"), font };
}

/** It goes below all that is there. @param {Footnote} footnote */
function addFootnote(layout, { text, colour }) {
  const lines = wrapped(text, layout.font, layout.width - 2 * AIR - 2);
  const place = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", xshift: AIR - layout.margin.l, yshift: -layout.margin.b };
  layout.annotations.push({ name: "footnote", text: lines.join("<br>"), font: { color: colour }, align: "left", showarrow: false, borderpad: 0, ...place });
  widen(layout, "b", LINE_SPACING * layout.font.size * lines.length + AIR / 2);
}

/**
 * @param {HTMLElement} graph on the page
 * @param {Format} format
 * @param {Record<string, string>} text of the frame that it shows
 * @param {Footnote[]} footnotes
 * @returns {string}
 */
export function drawingOf(graph, format, text, footnotes) {
  const layers = Object.entries(text).filter(([slot]) => slot.startsWith("layer-"));
  const { data, layout } = laidOut(graph, format, Object.fromEntries(layers.map(([slot, name]) => [slot.slice("layer-".length), name])));
  const sheet = Object.assign(document.createElement("div"), { className: "out-of-sight" });
  document.body.append(sheet);
  const draw = (changes) => Plotly.newPlot(sheet, data, structuredClone({ ...layout, ...changes }), { ...CONFIG, staticPlot: true });
  try {
    // Only Plotly knows how many lines its legend takes, so it draws twice.
    const legend = { orientation: "h", xref: "container", yref: "container", x: 0, y: 0, yanchor: "top", maxheight: 1, tracegroupgap: 0 };
    layout.margin.autoexpand = false;
    draw({ legend });
    const title = addTitle(layout, graph.closest("figure").querySelector("h3 > span").textContent);
    const legendTop = layout.height;
    widen(layout, "b", sheet.querySelector(".legend .bg")?.getBBox().height ?? 0);
    for (const footnote of footnotes) addFootnote(layout, footnote);
    const fromTop = (pixels) => 1 - pixels / layout.height;
    const corner = { xref: "container", yref: "container", x: AIR / layout.width, y: fromTop(AIR / 2 + title.font.size), yanchor: "bottom" };
    draw({ legend: { ...legend, y: fromTop(legendTop) }, title: { ...title, ...corner } });
    return Plotly.Snapshot.toSVG(sheet, "svg");
  } finally {
    Plotly.purge(sheet);
    sheet.remove();
  }
}
