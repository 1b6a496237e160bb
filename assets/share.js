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
      link.href = powerparts.gate.address(`_export/${link.dataset.export}${last.sampled}`);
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
    Object.assign(document.createElement("a"), { href, download: name }).click();
  }

  async function savePlots(format) {
    say("Preparing…");
    const graphs = await powerparts.plots.atRest();
    for (const graph of graphs) save(`powerparts-${graph.id}.${format}`, await powerparts.plots.image(graph, format));
    say(graphs.length ? `Saved ${graphs.length} ${format.toUpperCase()}.` : "This view has no plot.");
  }

  async function saveNumbers(isPlain) {
    say("Preparing…");
    const graphs = await powerparts.plots.atRest();
    const { path, last } = powerparts.gate.state();
    if (!graphs.length) return say("This view has no plot.");
    if (last.stale) return say("The plots are not those of these settings. Mend the settings first.");
    const counts = await powerparts.gate.post("_counts", { path, query: last.query }).catch(() => null);
    if (!counts) return say("The server is not answering. Try again in a moment.");
    const table = powerparts.tables[isPlain ? "plain" : "commented"](graphs, counts, fullLink());
    save(isPlain ? `${last.file}.csv` : "powerparts-plotted.csv", URL.createObjectURL(new Blob([table], { type: "text/csv" })));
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
    "save-table": () => saveNumbers(true),
    "save-csv": () => saveNumbers(false),
  };
})();
