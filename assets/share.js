// The share dialog: the link, its QR code, and the exports.
window.powerparts = window.powerparts || {};

powerparts.share = (() => {
  const byId = (id) => document.getElementById(id);
  const sharing = () => powerparts.sharing;
  const reported = (task) => () => sharing().report(task);

  async function copy(text) {
    return (await powerparts.copy(text)) ? "Copied." : "The browser would not copy. Try again, or select the text.";
  }

  async function copyEmbed() {
    const link = new URL(await sharing().link());
    link.searchParams.set("embed", "1");
    const frame = Object.assign(document.createElement("iframe"), { src: link, title: "powerparts", width: "100%", height: 720 });
    return copy(frame.outerHTML);
  }

  async function saveNumbers(isPlain) {
    const { graphs, reply, link } = await sharing().picture();
    const plotted = graphs.map(({ id, data, layout }) => ({ id, data, layout }));
    const counts = await powerparts.connection.post("_counts", { path: reply.path, query: reply.query }, "long");
    const table = powerparts.tables[isPlain ? "plain" : "commented"](plotted, counts, link);
    sharing().save(isPlain ? `${reply.file}.csv` : "powerparts-plotted.csv", new Blob([table], { type: "text/csv" }));
    return "Saved the plotted numbers.";
  }

  return {
    share: () => sharing().open(),
    glossary: () => byId("glossary").showModal(),
    close: (button) => button.closest("dialog").close(),
    "copy-link": reported(async () => copy(await sharing().link())),
    "copy-embed": reported(copyEmbed),
    "copy-program": reported(async () => copy(await sharing().program())),
    "save-svg": reported(() => powerparts.handout.savePlots("svg")),
    "save-png": reported(() => powerparts.handout.savePlots("png")),
    print: reported(() => powerparts.handout.printPage()),
    "save-table": reported(() => saveNumbers(true)),
    "save-csv": reported(() => saveNumbers(false)),
  };
})();
