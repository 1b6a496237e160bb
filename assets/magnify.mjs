// Larger type and lines for a figure, as a projector and a printed column need.
import { ticksOf } from "./painter/ticks.mjs";

/** The lengths in pixels, by the name of the object that holds them. */
const LENGTHS = {
  font: ["size"],
  textfont: ["size"],
  marker: ["size"],
  line: ["width"],
  colorbar: ["thickness", "xpad"],
  margin: ["l", "r", "t", "b"],
};
const POINTS = ["x", "y", "z", "text"]; // most of a figure, and never a length
const LARGER_THAN_A_PHONE = "(min-width: 721px) and (min-height: 441px)"; // as in `present.css`
const USUAL_REM = 16;
const BACK_ROW = 1.5; // the size of a plot's type in Present, over that outside it
const NUMBERS_IN_3D = 15; // whatever the factor, since Plotly's grow as its square
const STEP_BACK = 1.12; // of the camera, which leaves room for the titles

/** @param {object} part of a figure @param {number} factor */
function scaleLengths(part, factor) {
  for (const [name, value] of Object.entries(part)) {
    if (name === "dash" && value) part.dash = value.replace(/[\d.]+/g, (length) => length * factor);
    if (value === null || typeof value !== "object" || POINTS.includes(name)) continue;
    for (const length of LENGTHS[name] ?? []) if (value[length]) value[length] *= factor;
    scaleLengths(value, factor);
  }
}

/** Changes the figure in place. @param {import("./painter/arrange.mjs").Figure} figure @param {number} factor */
export function magnify(figure, factor) {
  scaleLengths(figure, factor);
  const { scene } = figure.layout;
  if (!scene) return;
  // In 3-D a title stands at a fixed distance, so long numbers would run into it. Large exponents would be cut off.
  const ticks = ticksOf({ range: scene.xaxis.range, nticks: 3 });
  Object.assign(scene.xaxis, { tickvals: ticks.map(({ value }) => value), ticktext: ticks.map(({ text }) => text) });
  for (const axis of [scene.xaxis, scene.yaxis, scene.zaxis]) axis.tickfont = { size: NUMBERS_IN_3D };
  for (const axis in scene.camera.eye) scene.camera.eye[axis] *= STEP_BACK;
}

/**
 * 3-D keeps its distances in pixels, so there Present stretches the whole plot instead.
 * @param {HTMLElement} element of a plot, whose size this may change
 * @param {boolean} is3D
 * @returns {number | null} how much Present scales what is in the plot, as `present.css` has it. Null outside Present.
 */
function scaleToPresent(element, is3D) {
  const isPresenting = document.body.dataset.present === "1" && matchMedia(LARGER_THAN_A_PHONE).matches;
  const scale = isPresenting ? parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_REM : null;
  const stretch = String((is3D && scale) || "");
  if (element.style.getPropertyValue("--stretch") !== stretch) element.style.setProperty("--stretch", stretch);
  return stretch ? 1 : scale;
}

const forBackRow = (figure, scale) => magnify(figure, BACK_ROW * scale);

Object.assign(powerparts, { scaleToPresent, forBackRow });
