// The resting picture, with its hover and zoom. plotly.js is three times the rest of the page, so it comes last.
import { axesOf, panelsOf, scalesOf } from "./painter/scale.mjs";

export const CONFIG = { displayModeBar: false, showSendToCloud: false, typesetMath: false, showTips: false, doubleClick: false };
const ADDRESS = document.querySelector("meta[name=plotly]").content;
const RETRY_MS = 3000;

/** A task that is begun once, and tried until it succeeds. @param {() => Promise<unknown>} attempt */
function once(attempt) {
  let done = null;
  const persist = () => attempt().catch(() => new Promise((resume) => setTimeout(resume, RETRY_MS)).then(persist));
  return () => (done ??= persist());
}

/** Bring it into the browser's cache. Running it stalls the page for a moment, and so is a step of its own. */
export const downloadPlotly = once(async () => (await fetch(ADDRESS, { priority: "low" })).blob());

export const startPlotly = once(
  () =>
    new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement("script"), { src: ADDRESS, onload, onerror }));
    }),
);

let webGL = null;

/** 3-D needs it. */
export function hasWebGL() {
  webGL ??= Boolean(document.createElement("canvas").getContext("webgl"));
  return webGL;
}

/** @param {HTMLElement} element of a plot @returns {boolean} whether the visitor has changed the ranges of its figure */
export function isZoomed(element) {
  const { layout } = powerparts.plots.figureOf(element);
  const hasMoved = (axis) => String(element.layout[axis]?.range) !== String(layout[axis].range);
  const isAtRest = element.parentElement.dataset.surface === "plotly";
  return isAtRest && axesOf(layout).some(hasMoved);
}

/** The painter's ticks for the ranges in view, as changes to a layout. */
export function ticksFor(layout, inView) {
  const changes = {};
  for (const panel of panelsOf(layout)) {
    const names = [`xaxis${panel}`, `yaxis${panel}`];
    const zoomed = Object.fromEntries(names.map((name) => [name, { ...layout[name], range: [...inView[name].range] }]));
    const { x, y } = scalesOf({ ...layout, ...zoomed }, panel);
    [x, y].forEach((scale, index) => {
      const ticks = scale.ticks(layout.font.size);
      const [tickvals, ticktext] = [ticks.map(({ value }) => value), ticks.map(({ text }) => text)];
      changes[names[index]] = { ...scale.axis, tickmode: "array", tickvals, ticktext };
    });
  }
  return changes;
}

/**
 * @param {HTMLElement} element
 * @param {import("./painter/arrange.mjs").Figure} figure which stays as it is, whatever the visitor then does
 * @param {object} [inView] a layout with other ranges, after a zoom
 */
export async function drawWithPlotly(element, figure, inView = figure.layout) {
  const { data, layout } = figure;
  const copy = structuredClone({ ...layout, ...ticksFor(layout, inView) });
  await Plotly.react(element, data, copy, layout.scene ? { ...CONFIG, doubleClick: "reset" } : CONFIG);
  element.removeAllListeners("plotly_relayout");
  element.removeAllListeners("plotly_doubleclick");
  if (layout.scene) return;
  element.on("plotly_relayout", () => drawWithPlotly(element, figure, element.layout));
  element.on("plotly_doubleclick", () => drawWithPlotly(element, figure));
}
