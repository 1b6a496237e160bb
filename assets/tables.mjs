// Saving the plotted points as a table.
const BYTE_ORDER_MARK = "\ufeff"; // without it Excel reads UTF-8 as a legacy code page, and α as Î±
const HEADER = "plot,curve,x,y,z";

/** @typedef {{ name: string, x: any[], y?: any[], z?: any[], visible: boolean }} Trace */
/** @typedef {{ id: string, data: Trace[] }} Graph */
/** @typedef {Record<string, Record<string, string[]>>} Counts the digits of y, by plot and curve */

/** @param {string} text */
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

/**
 * @param {Trace} trace
 * @param {string[] | undefined} digits
 */
function pointsOf({ x, y, z }, digits) {
  if (Array.isArray(z?.[0])) return z.flatMap((row, j) => row.map((value, i) => [x[i], y?.[j] ?? j, value]));
  return x.map((at, i) => [at, digits?.[i] ?? y[i], z?.[i]]);
}

/**
 * @param {Graph[]} graphs
 * @param {Counts} counts
 */
function linesOf(graphs, counts) {
  const lines = [HEADER];
  for (const { id, data } of graphs) {
    for (const trace of data.filter(({ visible }) => visible)) {
      for (const point of pointsOf(trace, counts[id]?.[trace.name])) {
        if (point[0] !== null) lines.push([id, quoted(trace.name), ...point].join());
      }
    }
  }
  return `${lines.join("\n")}\n`;
}

powerparts.tables = {
  /** @type {(graphs: Graph[], counts: Counts) => string} */
  plain: (graphs, counts) => BYTE_ORDER_MARK + linesOf(graphs, counts),
  /** @type {(graphs: Graph[], counts: Counts, link: string) => string} */
  commented: (graphs, counts, link) => `# ${link}\n${linesOf(graphs, counts)}`,
};
