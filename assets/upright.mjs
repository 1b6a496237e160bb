// The words over and under a row of bars, once they stand upright. Where they still do not fit, some are left out.

/**
 * The bars of later traces keep their words first.
 * @param {import("./painter/arrange.mjs").Figure} figure
 * @param {number} width of its panel
 */
function thinOut({ data, layout: { xaxis, font } }, width) {
  const bars = data.filter(({ type, text }) => type === "bar" && text);
  const gap = (font.size * (xaxis.range[1] - xaxis.range[0])) / width; // the type's height, along the axis
  const named = [];
  for (const place of [...[...bars].reverse().flatMap(({ x }) => x), ...xaxis.tickvals]) {
    if (named.every((other) => Math.abs(other - place) >= gap)) named.push(place);
  }
  for (const trace of bars) trace.text = trace.text.map((words, index) => (named.includes(trace.x[index]) ? words.replace("<br>", " ") : ""));
  xaxis.ticktext = xaxis.ticktext.filter((_, index) => named.includes(xaxis.tickvals[index]));
  xaxis.tickvals = xaxis.tickvals.filter((place) => named.includes(place));
}

powerparts.thinOut = thinOut;
