// Painting each kind of mark. Sizes and offsets are those at which Plotly draws the same thing.
import { isSideways } from "./scale.mjs";
import { ALIGNMENTS, around, measure, write } from "./text.mjs";

/** @typedef {import("./scene.mjs").Mark} Mark */
/** @typedef {{ x: import("./scale.mjs").Scale, y: import("./scale.mjs").Scale, layout: object }} Surround */
/** @typedef {(context: CanvasRenderingContext2D, mark: Mark, surround: Surround) => void} Brush */

const ABOVE_BAR = 3; // pixels from a bar to its text
const TRIANGLE = [[-1.155, 0.5], [1.155, 0.5], [0, -1]]; // the corners of a marker of radius 1
const CORNERS = {
  diamond: [[1.3, 0], [0, 1.3], [-1.3, 0], [0, -1.3]],
  "triangle-up": TRIANGLE,
  "triangle-down": TRIANGLE.map(([x, y]) => [x, -y]),
};

function follow(context, { x, y }, shape) {
  context.moveTo(x[0], y[0]);
  for (let index = 1; index < x.length; index++) {
    if (shape === "hv") context.lineTo(x[index], y[index - 1]);
    if (shape === "vh") context.lineTo(x[index - 1], y[index]);
    context.lineTo(x[index], y[index]);
  }
}

function stroke(context, { color, width, dash }) {
  Object.assign(context, { strokeStyle: color, lineWidth: width, miterLimit: 2 });
  context.setLineDash(dash?.split(",").map(parseFloat) ?? []);
  context.stroke();
}

function fill(context, colour) {
  context.fillStyle = colour;
  context.fill();
}

function markers(context, { x, y }, { size, color, symbol = "circle", line }) {
  const [radius, corners] = [size / 2, CORNERS[symbol.replace("-open", "")]];
  context.beginPath();
  x.forEach((across, index) => {
    if (corners) {
      const outline = { x: corners.map(([right]) => across + right * radius), y: corners.map(([, down]) => y[index] + down * radius) };
      follow(context, outline);
      context.closePath();
    } else {
      context.moveTo(across + radius, y[index]);
      context.arc(across, y[index], radius, 0, 2 * Math.PI);
    }
  });
  if (symbol.endsWith("-open")) stroke(context, { color, width: line?.width ?? 1 });
  else fill(context, color);
  if (line?.color) stroke(context, line);
}

/** @type {Brush} */
function paintLine(context, { runs, style }, { x, y }) {
  if (style.fill) {
    context.beginPath();
    for (const run of runs) {
      follow(context, run, style.line.shape);
      for (const end of [-1, 0]) {
        if (style.fill === "tozeroy") context.lineTo(run.x.at(end), y.at(0));
        if (style.fill === "tozerox") context.lineTo(x.at(0), run.y.at(end));
      }
    }
    fill(context, style.fillcolor);
  }
  if (style.line.width) {
    for (const run of runs) {
      context.beginPath();
      follow(context, run, style.line.shape);
      stroke(context, style.line);
    }
  }
  if (style.mode === "lines+markers") for (const run of runs) markers(context, run, style.marker);
}

/** @type {Brush} */
function paintDots(context, { runs: [run], indices, style }, { layout }) {
  if (style.mode === "markers") return markers(context, run, style.marker);
  const font = { ...layout.font, ...style.textfont };
  indices.forEach((source, index) => {
    const align = style.textposition[source].endsWith("left") ? "right" : "left";
    write(context, style.text[source], font, run.x[index], run.y[index] + font.size / 4, align);
  });
}

/** Ends that are less than two pixels apart move out to whole pixels, so that a small bar still shows. */
function visible(one, other) {
  const [low, high] = [Math.min(one, other), Math.max(one, other)];
  return high - low >= 2 || high === low ? [low, high] : [Math.floor(low), Math.ceil(high)];
}

/** @type {Brush} */
function paintBars(context, { runs: [tops], width, style }, { x, y }) {
  const breadth = (middle) => visible(middle - width / 2, middle + width / 2);
  context.fillStyle = style.marker.color;
  tops.x.forEach((across, index) => {
    const up = tops.y[index];
    const [left, right] = isSideways(style) ? visible(across, x.at(0)) : breadth(across);
    const [top, foot] = isSideways(style) ? breadth(up) : visible(up, y.at(0));
    context.fillRect(left, top, right - left, foot - top);
  });
}

/** It may stand outside the panel. @type {Brush} */
export function paintBarText(context, { runs: [tops], indices, style }, { layout }) {
  const font = { ...layout.font, ...style.textfont };
  indices.forEach((source, index) => {
    const { width, height, ascent } = measure(style.text[source], font);
    const middle = tops.y[index] - ABOVE_BAR - (style.textangle ? width : height) / 2;
    around(context, tops.x[index], middle, style.textangle, () => {
      write(context, style.text[source], font, 0, ascent - height / 2, "center");
    });
  });
}

let scrap = null;

/** @type {Brush} */
function paintCells(context, { runs: [corners], cells: { columns, rows, rgba }, style }, { layout }) {
  scrap ??= document.createElement("canvas");
  Object.assign(scrap, { width: columns, height: rows });
  scrap.getContext("2d").putImageData(new ImageData(rgba, columns, rows), 0, 0);
  const whole = ([start, end]) => [Math.round(start), Math.round(start) + Math.round(end - start)];
  const [[left, right], [first, last]] = style.xgap ? [whole(corners.x), whole(corners.y)] : [corners.x, corners.y];
  context.save();
  if (style.xgap) context.translate(-style.xgap / 2, -style.ygap / 2); // so that two cells meet under their gap
  context.imageSmoothingEnabled = false;
  context.transform(right - left, 0, 0, last - first, left, first);
  context.drawImage(scrap, 0, 0, 1, 1);
  context.restore();
  if (!style.xgap) return;
  const edge = (start, end, share) => start + Math.round(share * (end - start));
  context.fillStyle = layout.plot_bgcolor;
  for (let column = 0; column <= columns; column++) context.fillRect(edge(left, right, column / columns) - style.xgap, first, style.xgap, last - first);
  for (let row = 0; row <= rows; row++) context.fillRect(left, edge(first, last, row / rows) - style.ygap, right - left, style.ygap);
}

/** @type {Brush} */
function paintNote(context, { runs: [run], style }, { layout }) {
  const font = { ...layout.font, ...style.font };
  const text = measure(style.text, font);
  const border = 1 + (style.borderpad ?? 1);
  const [width, height] = [Math.round(text.width + 2 * border), Math.round(text.height + 2 * border)];
  const x = run.x[1] + width * { left: 0.5, center: 0, right: -0.5 }[style.xanchor];
  const y = run.y[1] + height * { top: 0.5, middle: 0, bottom: -0.5 }[style.yanchor];
  if (style.arrowcolor) {
    context.beginPath();
    follow(context, run);
    stroke(context, { color: style.arrowcolor, width: style.arrowwidth });
  }
  const [left, top] = [Math.round(x - width / 2) - x, Math.round(y - height / 2) - y];
  around(context, x, y, style.textangle, () => {
    if (style.bgcolor) {
      context.fillStyle = style.bgcolor;
      context.fillRect(left + 0.5, top + 0.5, width - 1, height - 1);
    }
    const align = style.align ?? "center";
    const across = left + border + text.width * ALIGNMENTS[align];
    write(context, style.text, font, across, top + border + text.ascent, align);
  });
}

/** @type {Record<Mark["kind"], Brush>} */
export const BRUSHES = { line: paintLine, dots: paintDots, bars: paintBars, cells: paintCells, note: paintNote };
