// The share dialog: the link, its QR code, and the exports.
window.powerparts = window.powerparts || {};

powerparts.share = (() => {
  const byId = (id) => document.getElementById(id);
  const say = (text) => (byId("share-status").textContent = text);
  const fullLink = () => location.origin + location.pathname + powerparts.gate.state().last.query;

  async function open() {
    const { path, last } = powerparts.gate.state();
    byId("shared-link").textContent = fullLink();
    byId("shared-code").removeAttribute("src");
    byId("program").textContent = "";
    for (const link of document.querySelectorAll("[data-export]")) {
      link.href = powerparts.gate.address(`_export/sample.${link.dataset.export}${last.query}`);
    }
    say("");
    byId("share").showModal();
    try {
      const { code, program } = await powerparts.gate.post("_share", { link: fullLink(), path });
      byId("shared-code").src = code;
      byId("program").textContent = program;
    } catch {
      say("There is no QR code or program just now. Mend the settings, or wait for the server.");
    }
  }

  async function copy(text) {
    say((await powerparts.copy(text)) ? "Copied." : "The browser would not copy. Select the text instead.");
  }

  function copyEmbed() {
    const link = new URL(fullLink());
    link.searchParams.set("embed", "1");
    const frame = Object.assign(document.createElement("iframe"), { src: link, title: "powerparts", width: "100%", height: 720 });
    copy(frame.outerHTML);
  }

  function save(name, href) {
    Object.assign(document.createElement("a"), { href, download: `powerparts-${name}` }).click();
  }

  async function savePlots(format) {
    say("Preparing…");
    const graphs = await powerparts.plots.atRest();
    for (const graph of graphs) save(`${graph.id}.${format}`, await powerparts.plots.image(graph, format));
    say(graphs.length ? `Saved ${graphs.length} ${format.toUpperCase()}.` : "This view has no plot.");
  }

  async function saveNumbers() {
    say("Preparing…");
    const quoted = (text) => `"${String(text).replaceAll('"', '""')}"`;
    const rows = [`# ${fullLink()}`, "plot,curve,x,y,z"];
    for (const graph of await powerparts.plots.atRest()) {
      for (const { name, x, y, z } of graph.data.filter((trace) => trace.visible)) {
        const grid = Array.isArray(z?.[0]);
        const points = grid ? z.flatMap((row, j) => row.map((value, i) => [x[i], y?.[j] ?? j, value])) : x.map((at, i) => [at, y[i], z?.[i]]);
        for (const point of points) if (point[0] !== null) rows.push([graph.id, quoted(name), ...point].join());
      }
    }
    save("plotted.csv", URL.createObjectURL(new Blob([`${rows.join("\n")}\n`], { type: "text/csv" })));
    say("Saved the plotted numbers.");
  }

  return {
    share: open,
    glossary: () => byId("glossary").showModal(),
    close: (button) => button.closest("dialog").close(),
    "copy-link": () => copy(fullLink()),
    "copy-embed": copyEmbed,
    "copy-program": () => copy(byId("program").textContent),
    "save-svg": () => savePlots("svg"),
    "save-png": () => savePlots("png"),
    "save-csv": saveNumbers,
  };
})();
