// The colours of a heat map's cells.

/** @typedef {[number, string][]} ColourScale shares from 0 to 1, each with a colour as #rrggbb */
/** @typedef {{ columns: number, rows: number, rgba: Uint8ClampedArray }} Cells four bytes a cell, row by row */

const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/**
 * @param {(number | null)[][]} values by rows. A cell without one is clear.
 * @param {ColourScale} scale
 * @param {number} low the value at the start of the scale
 * @param {number} high
 * @returns {Cells}
 */
export function colourCells(values, scale, low, high) {
  const stops = scale.map(([share, colour]) => ({ share, rgb: channels(colour) }));
  const [rows, columns] = [values.length, values[0].length];
  const rgba = new Uint8ClampedArray(4 * rows * columns);
  let at = 0;
  for (const row of values) {
    for (const value of row) {
      const share = Math.min(Math.max(((value ?? low) - low) / (high - low), 0), 1);
      let above = 1;
      while (stops[above].share < share) above++;
      const [from, to] = [stops[above - 1], stops[above]];
      const between = (share - from.share) / (to.share - from.share);
      for (let channel = 0; channel < 3; channel++) rgba[at++] = from.rgb[channel] + between * (to.rgb[channel] - from.rgb[channel]);
      rgba[at++] = value === null ? 0 : 255;
    }
  }
  return { columns, rows, rgba };
}
