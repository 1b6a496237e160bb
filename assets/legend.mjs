// The legend of a plot that leaves the page, in the words that the page writes beside its curves.
// `_web/hosting/standalone/legend.py` does the same for `dashboard.figures`.
import { hasPoints } from "./labels.mjs";

/** @typedef {import("./painter/arrange.mjs").Figure} Figure */

const lookOf = ({ mode, line, marker }) => JSON.stringify([mode, line, marker]);
const isDrawn = (trace) => trace.visible && hasPoints(trace);
const isCurve = ({ type }) => type.startsWith("scatter");

/** @returns {object} an entry without points, for one colour of a map */
function swatch({ name, colour }, font) {
  const marker = { symbol: "square", size: font.size, color: colour, line: { color: font.color, width: 0.5 } };
  return { type: "scatter", mode: "markers", x: [null], y: [null], visible: true, marker, name, showlegend: true };
}

/** The boldest curves of a layer stand for it. @param {object[]} curves */
function boldest(curves) {
  const width = Math.max(...curves.map(({ line }) => line.width));
  return curves.filter(({ line }) => line.width === width);
}

/**
 * Changes the figure in place. Curves that a legend could not tell apart keep their labels, which stay in `layout.meta`.
 * @param {Figure} figure
 * @param {Record<string, string>} text of its frame, which names the layers that have no label
 */
export function addLegend({ data, layout }, text) {
  const labels = layout.meta.labels.filter(({ trace }) => isDrawn(data[trace]));
  const looks = labels.map(({ trace }) => lookOf(data[trace]));
  layout.meta.labels = labels.filter((_, index) => looks.indexOf(looks[index]) !== looks.lastIndexOf(looks[index]));

  const names = new Map();
  for (const label of labels.filter((each) => !layout.meta.labels.includes(each))) {
    names.set(data[label.trace], label.text.replaceAll("<br>", " ").replace(/^[△▼] /, "")); // a legend draws the marker itself
  }
  const drawn = data.filter((trace) => isCurve(trace) && isDrawn(trace));
  const pinned = drawn.filter(({ name }) => name.endsWith(", pinned"));
  for (const layer of new Set(drawn.map(({ meta }) => meta))) {
    const name = text[`layer-${layer}`];
    if (!name || labels.some(({ trace }) => data[trace].meta === layer)) continue;
    for (const trace of boldest(drawn.filter((each) => each.meta === layer && !pinned.includes(each)))) names.set(trace, name);
  }
  for (const band of drawn.filter((trace) => trace.fill === "toself" && !names.has(trace))) names.set(band, band.name);
  for (const trace of data.filter((each) => each.showlegend && isDrawn(each))) names.set(trace, trace.name);
  for (const trace of pinned) names.set(trace, "Pinned, in grey");

  const listed = new Set();
  for (const trace of data) {
    trace.showlegend = names.has(trace) && !listed.has(names.get(trace));
    if (trace.showlegend) listed.add((trace.name = names.get(trace)));
  }
  data.push(...(layout.meta.key ?? []).map((entry) => swatch(entry, layout.font)));
}
