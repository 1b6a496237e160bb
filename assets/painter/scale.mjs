// From the values of an axis to the pixels of a figure.
import { ticksOf } from "./ticks.mjs";

const LETTER = 0.6; // the width of a digit, as a share of the font's size
const FAR = 20; // lengths of an axis. Points beyond are pulled in, since a canvas stalls on an endless dashed line.

export class Scale {
  /**
   * @param {import("./ticks.mjs").Axis} axis
   * @param {number} start the pixel at which its range starts
   * @param {number} end
   */
  constructor(axis, start, end) {
    [this.axis, this.start, this.end] = [axis, start, end];
    this.length = Math.abs(end - start);
    this.slope = (end - start) / (axis.range[1] - axis.range[0]);
  }

  /** @param {number} share of the way from its start to its end */
  atShare(share) {
    return this.start + share * (this.end - this.start);
  }

  /** @param {number} units those of the range, which are decades on a logarithmic axis */
  atUnits(units) {
    return this.start + (units - this.axis.range[0]) * this.slope;
  }

  /** @param {number | null} value @returns {number} NaN for a gap */
  at(value) {
    if (value === null) return NaN;
    const pixel = this.atUnits(this.axis.type === "log" ? Math.log10(Math.max(value, 0)) : value);
    const reach = FAR * this.length;
    return Math.min(Math.max(pixel, this.start - reach), this.start + reach);
  }

  /** @param {number} fontSize */
  ticks(fontSize) {
    const isAcross = this.axis.anchor?.startsWith("y");
    return ticksOf(this.axis, isAcross ? this.length / (LETTER * fontSize) : Infinity);
  }

  /**
   * Part of the way to another scale. Every value moves evenly, so the ticks keep pace with the curves.
   * @param {Scale} target
   * @param {number} share
   */
  towards(target, share) {
    const mix = (own, theirs) => own + share * (theirs - own);
    const [start, end] = [mix(this.start, target.start), mix(this.end, target.end)];
    const slope = mix(this.slope, target.slope);
    if (this.axis.type !== target.axis.type || !(this.slope * target.slope > 0)) return new Scale(target.axis, start, end);
    const anchor = target.axis.range[0];
    const low = anchor + (start - mix(this.atUnits(anchor), target.start)) / slope;
    return new Scale({ ...target.axis, range: [low, low + (end - start) / slope] }, start, end);
  }
}

/** Whether a trace has its variable up the side, and its values across. @param {object} trace */
export const isSideways = ({ orientation }) => orientation === "h";

/** What follows "xaxis" and "yaxis" in the names of each panel's axes: "", "2", … @param {object} layout */
export const panelsOf = (layout) => Object.keys(layout).flatMap((name) => name.match(/^xaxis(\d*)$/)?.[1] ?? []);

/** The names of the axes of all panels. @param {object} layout */
export const axesOf = (layout) => panelsOf(layout).flatMap((panel) => [`xaxis${panel}`, `yaxis${panel}`]);

/**
 * @param {object} layout after `arrange`
 * @param {string} panel
 * @returns {{ x: Scale, y: Scale }}
 */
export function scalesOf(layout, panel) {
  const { l, r, t, b } = layout.margin;
  const [across, up] = [layout[`xaxis${panel}`], layout[`yaxis${panel}`]];
  return {
    x: new Scale(across, ...across.domain.map((share) => l + share * (layout.width - l - r))),
    y: new Scale(up, ...up.domain.map((share) => layout.height - b - share * (layout.height - t - b))),
  };
}
