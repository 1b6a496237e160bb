// Larger type and lines for a figure, as a projector and a printed column need.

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
const IN_PERSPECTIVE = 0.75; // 3-D draws its nearer numbers larger than their size, and they would run into the titles
const PHONE = 720; // pixels, as in the style sheets
const USUAL_REM = 16;
const BACK_ROW = 1.5; // the size of a plot's type in Present, over that outside it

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
  const { scene, font } = figure.layout;
  for (const axis of scene ? [scene.xaxis, scene.yaxis, scene.zaxis] : []) axis.tickfont = { size: IN_PERSPECTIVE * font.size };
}

/** @returns {{ page: number, plot: number }} how much Present enlarges the page (see `present.css`) and its plots */
function enlargement() {
  if (document.body.dataset.present !== "1" || innerWidth <= PHONE) return { page: 1, plot: 1 };
  const page = parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_REM;
  return { page, plot: BACK_ROW * page };
}

Object.assign(powerparts, { magnify, enlargement });
