// Painting a panel's grid, axes and their numbers, at the offsets at which Plotly draws them.
import { around, measure, write } from "./text.mjs";

/** @typedef {import("./scale.mjs").Scale} Scale */

const MIDDLE = 0.35; // from a line's middle to its baseline, as a share of the font's size
const GAP = 0.2; // before a number, likewise

/** The pixel and the text of each tick that shows. @param {Scale} scale */
function placedTicks(scale, font) {
  if (scale.axis.visible === false) return [];
  return scale.ticks(font.size).map(({ value, text }) => ({ pixel: scale.at(value), text }));
}

/** From an axis to its numbers. */
function standoff({ ticks, ticklen, showline }, font) {
  return 0.5 + (ticks ? ticklen : 0) + (ticks || showline ? GAP * font.size : 0);
}

export class Axes {
  /** @param {{ x: Scale, y: Scale }} panel @param {import("./text.mjs").Font} font @param {number} ratio the screen's pixels in a CSS pixel */
  constructor({ x, y }, font, ratio) {
    [this.x, this.y, this.font, this.ratio] = [x, y, font, ratio];
    [this.across, this.up] = [placedTicks(x, font), placedTicks(y, font)];
  }

  /** A rectangle on whole pixels of the screen, so that a thin line stays sharp. */
  #sharpBox(context, colour, left, top, width, height) {
    const snap = (value) => Math.round(value * this.ratio + 1e-6) / this.ratio;
    context.fillStyle = colour;
    context.fillRect(snap(left), snap(top), snap(left + width) - snap(left), snap(top + height) - snap(top));
  }

  /** No line is drawn at the very end of an axis. @param {CanvasRenderingContext2D} context */
  paintGrid(context) {
    const { x, y } = this;
    const lines = (ticks, { axis, start, end }) => {
      const isInside = ({ pixel }) => Math.min(Math.abs(pixel - start), Math.abs(pixel - end)) > 1;
      return axis.showgrid === false ? [] : ticks.filter(isInside);
    };
    for (const { pixel } of lines(this.across, x)) this.#sharpBox(context, x.axis.gridcolor, pixel - 0.5, y.end, 1, y.length);
    for (const { pixel } of lines(this.up, y)) this.#sharpBox(context, y.axis.gridcolor, x.start, pixel - 0.5, x.length, 1);
  }

  /** @param {CanvasRenderingContext2D} context */
  paintAcross(context) {
    const { x, y, font } = this;
    const { axis } = x;
    if (axis.visible === false) return;
    const corner = y.axis.showline ? 1 : 0;
    if (axis.showline) this.#sharpBox(context, axis.linecolor, x.start - corner, y.start, x.length + corner, 1);
    if (axis.showticklabels === false) return;
    const below = y.start + standoff(axis, font) + (axis.showline ? 0.5 : 0);
    const edge = context.canvas.width / this.ratio; // Plotly leaves out a number that it would cut
    for (const { pixel, text } of this.across) {
      if (axis.ticks) this.#sharpBox(context, axis.tickcolor, pixel - 0.5, y.start + 1, 1, axis.ticklen);
      if (axis.tickangle) around(context, pixel, below + GAP * font.size, true, () => write(context, text, font, 0, MIDDLE * font.size, "right"));
      else if (pixel + measure(text, font).width / 2 <= edge) write(context, text, font, pixel, below + font.size, "center");
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  paintUp(context) {
    const { x, y, font } = this;
    const { axis } = y;
    if (axis.visible === false) return;
    if (axis.showline) this.#sharpBox(context, axis.linecolor, x.start - 1, y.end, 1, y.length);
    if (axis.showticklabels === false) return;
    const beside = x.start - standoff(axis, font) - 0.5;
    for (const { pixel, text } of this.up) {
      if (axis.ticks) this.#sharpBox(context, axis.tickcolor, x.start - 1 - axis.ticklen, pixel - 0.5, axis.ticklen, 1);
      if (axis.side === "right") write(context, text, font, x.end + GAP * font.size + 0.5, pixel + MIDDLE * font.size, "left");
      else write(context, text, font, beside, pixel + MIDDLE * font.size, "right");
    }
  }
}
