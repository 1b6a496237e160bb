// Drawing figures with plotly.js, in the colours of the theme and at the size of their boxes.
window.powerparts = window.powerparts || {};

powerparts.plots = (() => {
  const PANEL_WIDTH = 250; // the least that a panel of a grid needs, in pixels
  const CONFIG = {
    displaylogo: false,
    showSendToCloud: false,
    typesetMath: false,
    modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d", "resetCameraLastSave3d"],
  };
  const drawn = new Map(); // the figure of each element
  const fingerprints = new WeakMap(); // a late frame often changes the text alone
  let isVisible = () => true;

  function themed(json) {
    const style = getComputedStyle(document.documentElement);
    const resolve = (_, name) => JSON.stringify(style.getPropertyValue(name).trim());
    return JSON.parse(json.replace(/"var\((--[a-z-]+)\)"/g, resolve));
  }

  // Panels share their scales, so only those on the edge of the grid keep their titles.
  function reflow(layout, width) {
    const panels = layout.meta.panels;
    const most = Math.max(panels > 3 ? 2 : 1, Math.floor(width / PANEL_WIDTH));
    const rows = Math.ceil(panels / most);
    const columns = Math.ceil(panels / rows);
    layout.grid = { rows, columns, pattern: "independent", xgap: 0.14, ygap: 0.18 };
    for (let index = 0; index < panels; index++) {
      const number = index ? index + 1 : "";
      if (index + columns < panels) layout[`xaxis${number}`].title.text = "";
      if (index % columns) layout[`yaxis${number}`].title.text = "";
    }
    return rows;
  }

  function draw(element) {
    if (!window.Plotly || !element.clientWidth) return;
    const figure = drawn.get(element);
    const json = JSON.stringify(figure);
    const layers = figure.data.map((trace) => isVisible(trace.meta));
    const fingerprint = [json, layers, document.documentElement.dataset.theme, element.clientWidth, element.clientHeight].join();
    if (fingerprints.get(element) === fingerprint) return;
    fingerprints.set(element, fingerprint);

    const { data, layout } = themed(json);
    data.forEach((trace, index) => (trace.visible = layers[index]));
    for (const note of layout.annotations ?? []) note.visible = isVisible(note.name);
    if (layout.meta?.panels) element.parentElement.style.setProperty("--rows", reflow(layout, element.clientWidth));
    Plotly.react(element, data, { ...layout, width: element.clientWidth, height: element.clientHeight }, CONFIG);
  }

  const resizing = new ResizeObserver((entries) => {
    requestAnimationFrame(() => entries.forEach(({ target }) => drawn.has(target) && draw(target)));
  });

  const redraw = () => [...drawn.keys()].forEach(draw);
  document.getElementById("plotly").addEventListener("load", redraw);

  return {
    redraw,
    // Without figures, those on screen stay.
    show(figures, layerIsVisible) {
      isVisible = layerIsVisible;
      for (const [id, figure] of Object.entries(figures ?? {})) {
        const element = document.getElementById(id);
        if (!drawn.has(element)) resizing.observe(element);
        drawn.set(element, figure);
      }
      redraw();
    },
    clear() {
      for (const element of drawn.keys()) {
        window.Plotly?.purge(element);
        fingerprints.delete(element);
      }
      drawn.clear();
      resizing.disconnect();
    },
  };
})();
