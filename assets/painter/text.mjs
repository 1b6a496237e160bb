// Measuring and writing text in Plotly's markup, of which the figures use <br>, <b>, <sub>, <sup> and &gt;.
export const LINE_SPACING = 1.3;
const SCRIPT_SIZE = 0.7;
const DROPS = { sub: 0.3, sup: -0.6 }; // below the baseline, in the script's own size
const MOST_REMEMBERED = 2000;

/** @typedef {{ family: string, size: number, color: string }} Font */
/** @typedef {{ words: string, tag?: string }} Span */
/** @typedef {{ words: string, font: string, drop: number, width: number }} MeasuredSpan */
/**
 * @typedef {object} Extent
 * @property {number} width
 * @property {number} height
 * @property {number} ascent from the top to the first baseline
 * @property {{ spans: MeasuredSpan[], width: number }[]} lines
 */

/** Tags are not nested. @param {string} markup @returns {Span[][]} for each line */
export function spansOf(markup) {
  return markup.split("<br>").map((line) =>
    line
      .split(/(<(?:b|sub|sup)>.*?<\/(?:b|sub|sup)>)/)
      .filter(Boolean)
      .map((part) => {
        const [, tag, inside = part] = part.match(/^<(b|sub|sup)>(.*)<\/\1>$/) ?? [];
        return { words: inside.replaceAll("&gt;", ">"), tag };
      }),
  );
}

let ruler = null;
/** @type {Map<string, Extent>} */
const extents = new Map();

/** @param {string} markup @param {Font} font @returns {Extent} */
export function measure(markup, { size, family }) {
  const key = `${size} ${markup}`;
  if (extents.has(key)) return extents.get(key);
  if (extents.size > MOST_REMEMBERED) extents.clear();
  ruler ??= document.createElement("canvas").getContext("2d");
  let [ascent, descent] = [0, 0];
  const lines = spansOf(markup).map((line, index) => {
    const spans = line.map(({ words, tag }) => {
      const ownSize = tag in DROPS ? SCRIPT_SIZE * size : size;
      const font = `${tag === "b" ? "bold " : ""}${ownSize}px ${family}`;
      const drop = index * LINE_SPACING * size + (DROPS[tag] ?? 0) * ownSize;
      ruler.font = font;
      const { width, fontBoundingBoxAscent, fontBoundingBoxDescent } = ruler.measureText(words);
      ascent = Math.max(ascent, fontBoundingBoxAscent - drop);
      descent = Math.max(descent, fontBoundingBoxDescent + drop);
      return { words, font, drop, width };
    });
    return { spans, width: spans.reduce((sum, { width }) => sum + width, 0) };
  });
  extents.set(key, { width: Math.max(...lines.map(({ width }) => width)), height: ascent + descent, ascent, lines });
  return extents.get(key);
}

/** The share of a text's width that lies to the left of its anchor. */
export const ALIGNMENTS = { left: 0, center: 0.5, right: 1 };

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} markup
 * @param {Font} font
 * @param {number} x
 * @param {number} baseline of the first line
 * @param {keyof ALIGNMENTS} align
 */
export function write(context, markup, font, x, baseline, align) {
  context.fillStyle = font.color;
  for (const line of measure(markup, font).lines) {
    let left = x - ALIGNMENTS[align] * line.width;
    for (const span of line.spans) {
      context.font = span.font;
      context.fillText(span.words, left, baseline + span.drop);
      left += span.width;
    }
  }
}

/** Run `draw` with the origin at a point, and turned upright if asked. @param {CanvasRenderingContext2D} context */
export function around(context, x, y, isUpright, draw) {
  context.save();
  context.translate(x, y);
  if (isUpright) context.rotate(-Math.PI / 2);
  draw();
  context.restore();
}
