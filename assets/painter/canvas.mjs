// Painting a whole scene, in the order of Plotly's layers.
import { Axes } from "./axes.mjs";
import { BRUSHES, paintBarText } from "./marks.mjs";

/** @param {HTMLCanvasElement} canvas @returns {CanvasRenderingContext2D} cleared, and measuring in CSS pixels */
function cleared(canvas, { width, height, paper_bgcolor: paper }, ratio) {
  const pixels = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) {
    Object.assign(canvas, pixels);
    Object.assign(canvas.style, { width: `${pixels.width / ratio}px`, height: `${pixels.height / ratio}px` });
  }
  const context = canvas.getContext("2d", { alpha: false });
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.fillStyle = paper;
  context.fillRect(0, 0, width + 1, height + 1);
  return context;
}

function paintPanel(context, panel, layout, ratio) {
  const { x, y } = panel;
  const [axes, surround] = [new Axes(panel, layout.font, ratio), { x, y, layout }];
  const paintAll = (marks) => marks.forEach((mark) => BRUSHES[mark.kind](context, mark, surround));
  paintAll(panel.behind);
  axes.paintGrid(context);

  context.save();
  context.beginPath();
  // A clip that cuts through pixels takes far longer to apply.
  context.rect(Math.round(x.start), Math.round(y.end), Math.round(x.length), Math.round(y.length));
  context.clip();
  paintAll(panel.marks);
  context.restore();

  for (const mark of panel.marks) if (mark.kind === "bars" && mark.style.text) paintBarText(context, mark, surround);
  axes.paintAcross(context);
  axes.paintUp(context);
  paintAll(panel.notes);
}

/** @param {HTMLCanvasElement} canvas @param {import("./scene.mjs").Scene} scene */
export function paint(canvas, { layout, panels }) {
  const ratio = devicePixelRatio;
  const context = cleared(canvas, layout, ratio);
  for (const panel of panels) paintPanel(context, panel, layout, ratio);
}
