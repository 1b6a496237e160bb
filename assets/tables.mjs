// Saving the plotted points as a table.
const BYTE_ORDER_MARK = "\ufeff"; // without it Excel reads UTF-8 as a legacy code page, and α as Î±
const HEADER = "plot,curve,x,y,z";

/** @typedef {{ name: string, x: any[], y?: any[], z?: any[], text?: any[], xaxis?: string, visible: boolean }} Trace */
/** @typedef {{ id: string, data: Trace[], layout: { meta: { powers?: number[] } } }} Graph */
/** @typedef {Record<string, Record<string, string[]>>} Counts the digits of y, by plot and curve */
/** @typedef {(graph: Graph, trace: Trace, counts: Counts) => any[][]} Rows */

/** @param {string} text */
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

/** @type {Rows} */
function asPlotted({ id }, { name, x, y, z }, counts) {
  const digits = counts[id]?.[name];
  const points = Array.isArray(z?.[0])
    ? z.flatMap((row, j) => row.map((value, i) => [x[i], y?.[j] ?? j, value]))
    : x.map((at, i) => [at, digits?.[i] ?? y[i], z?.[i]]);
  return points.filter(([at]) => at !== null).map((point) => [id, quoted(name), ...point]);
}

/**
 * The same, with what the page says beside the plot: a panel's q, and the weight and answer of a scan's cell.
 * @type {Rows}
 */
function explained(graph, trace, counts) {
  if (Array.isArray(trace.text?.[0])) {
    const cells = trace.text.flat().filter(Boolean).map((label) => label.split(": "));
    return cells.map(([weight, answer]) => [graph.id, quoted(answer), weight.replaceAll(",", ""), "", ""]);
  }
  const rows = asPlotted(graph, trace, counts);
  const { powers = [] } = graph.layout.meta;
  if (powers.length < 2) return rows;
  const panel = Number(trace.xaxis?.slice(1) || 1) - 1;
  return rows.map(([id, ...others]) => [`${id} q=${powers[panel]}`, ...others]);
}

/**
 * @param {Graph[]} graphs
 * @param {Counts} counts
 * @param {Rows} rowsOf
 */
function table(graphs, counts, rowsOf) {
  const rows = graphs.flatMap((graph) => graph.data.filter(({ visible }) => visible).flatMap((trace) => rowsOf(graph, trace, counts)));
  return `${[HEADER, ...rows.map((row) => row.join())].join("\n")}\n`;
}

/** @type {(graphs: Graph[], counts: Counts) => string} */
const plain = (graphs, counts) => BYTE_ORDER_MARK + table(graphs, counts, explained);

/** @type {(graphs: Graph[], counts: Counts, link: string) => string} */
const commented = (graphs, counts, link) => `# ${link}\n${table(graphs, counts, asPlotted)}`;

powerparts.tables = { plain, commented };
