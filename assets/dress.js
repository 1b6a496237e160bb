// Changes that the browser makes to a figure before it is drawn, and its description in words.
window.powerparts = window.powerparts || {};

powerparts.dress = (() => {
  const PANEL_WIDTH = 250; // the least that a panel of a grid needs, in pixels
  const NARROW = 420;
  const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;
  const axesOf = (layout) => Object.keys(layout).filter((name) => /^[xy]axis/.test(name));

  // Returns the rows.
  function reflow(layout, width) {
    const panels = layout.meta.panels;
    const most = Math.max(panels > 3 ? 2 : 1, Math.floor(width / PANEL_WIDTH));
    const rows = Math.ceil(panels / most);
    const columns = Math.ceil(panels / rows);
    layout.grid = { rows, columns, pattern: "independent", xgap: 0.14, ygap: 0.18 };
    return rows;
  }

  // Set the axes to those of another figure or, with `widen`, to take that one in as well.
  function takeAxes(layout, other, widen) {
    for (const name of axesOf(layout).filter((each) => other[each] && other[each].type === layout[each].type)) {
      const [own, theirs] = [layout[name].range, other[name].range];
      if (!widen) layout[name] = { ...other[name], title: layout[name].title };
      else if (own[0] < own[1]) Object.assign(layout[name], { range: [Math.min(own[0], theirs[0]), Math.max(own[1], theirs[1])], dtick: undefined });
    }
  }

  // The curves of another figure, in grey. Shares in bins are converted to the bins of this one.
  function pinned(figure, other, colour) {
    const factor = (axis) => figure.layout.meta?.bins?.[axis] / other.layout.meta?.bins?.[axis] || 1;
    const converted = (values, axis) => values.map((value) => value && value * factor(axis.replace(/^./, "$&axis")));
    const isCurve = (trace) => trace.type === "scatter" && trace.mode.includes("lines") && trace.line.width >= 2;
    const ghost = ({ name, meta, x, y, line, xaxis, yaxis }) => ({
      ...{ type: "scatter", mode: "lines", name: `${name}, pinned`, meta, xaxis, yaxis, hoverinfo: "skip" },
      x: converted(x, xaxis ?? "x"),
      y: converted(y, yaxis ?? "y"),
      line: { ...line, color: colour, width: 1.5 },
    });
    for (const name of axesOf(other.layout).filter((each) => other.layout[each].type !== "log")) {
      other.layout[name].range = other.layout[name].range.map((end) => end * factor(name));
    }
    return other.data.filter((trace) => isCurve(trace) && figure.layout[trace.xaxis?.replace("x", "xaxis") ?? "xaxis"]).map(ghost);
  }

  // A phone gets smaller type, and words that would run together are turned upright.
  function narrow({ data, layout }, width, isLarge) {
    if (width < NARROW && !isLarge) {
      layout.font.size = 10.5;
      for (const side in layout.margin) layout.margin[side] *= 0.86;
      if (layout.scene) for (const axis in layout.scene.camera.eye) layout.scene.camera.eye[axis] *= 1.45;
    }
    if ((width < NARROW || isLarge) && layout.yaxis?.showticklabels === false) layout.margin.l = 2.5 * layout.font.size;
    if (!(layout.meta.letters * 0.7 * layout.font.size > width - layout.margin.l - layout.margin.r)) return;
    layout.xaxis.tickangle = -90;
    for (const trace of data) if (trace.type === "bar") trace.textangle = -90;
    powerparts.thinOut({ data, layout }, width - layout.margin.l - layout.margin.r);
  }

  function describe({ data, layout }) {
    const [x, y] = [layout.xaxis ?? layout.scene.xaxis, layout.yaxis ?? layout.scene.yaxis];
    const span = ({ range, type }) => range.map((end) => short(type === "log" ? 10 ** end : end)).join(" to ");
    const lines = x.visible === false ? [] : [`Across: ${x.title.text}, ${span(x)}. Up: ${y.title.text}, ${span(y)}.`];
    for (const trace of data.filter((each) => each.visible && x.visible !== false).slice(0, 8)) {
      const [places, values] = trace.orientation === "h" ? [trace.y, trace.x] : [trace.x, trace.y];
      const top = (trace.z ? [] : values).reduce((best, value, at) => (value !== null && (best < 0 || value > values[best]) ? at : best), -1);
      const known = top >= 0 && places[top] !== null;
      lines.push(known ? `${trace.name}: highest at ${short(places[top])}, with ${short(values[top])}.` : `${trace.name}.`);
    }
    const notes = (layout.annotations ?? []).filter((note) => note.visible).map((note) => note.text.replace(/<[^>]*>/g, " "));
    return [...lines, ...notes].join(" ") || "An empty plot.";
  }

  return { reflow, takeAxes, pinned, narrow, describe };
})();
