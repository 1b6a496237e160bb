// Drawing figures, in the colours of the theme and at the size of their boxes.
window.powerparts = window.powerparts || {};

powerparts.plots = (() => {
  const hasMouse = matchMedia("(pointer: fine)").matches; // a finger must be able to scroll past a plot
  const drawn = new Map(); // the figure of each element
  const plots = new Map();
  const fingerprints = new WeakMap(); // a late frame often changes the text alone
  const references = { pin: {}, lock: {} }; // the link of each, and its figures once they have come
  let isVisible = () => true;

  const root = document.documentElement;
  const palettes = { light: {}, dark: {} }; // asking the browser would make it restyle the page each time
  const colour = (name) => (palettes[root.dataset.theme][name] ??= getComputedStyle(root).getPropertyValue(name).trim());

  // A copy in the theme's colours. Lists of numbers are shared, since they are most of a figure.
  function themed(value) {
    if (typeof value === "string") return value.startsWith("var(--") ? colour(value.slice(4, -1)) : value;
    if (value === null || typeof value !== "object") return value;
    if (Array.isArray(value)) return value.at(-1) === null || typeof value.at(-1) === "number" ? value : value.map(themed);
    const copy = {};
    for (const name in value) copy[name] = themed(value[name]);
    return copy;
  }

  const referred = (element) => [references.pin, references.lock].map(({ figures }) => figures?.[element.id]);

  function dressed(element) {
    const { dress } = powerparts;
    const [pin, lock] = referred(element);
    const figure = themed(drawn.get(element));
    const { data, layout } = figure;
    if (pin) {
      const other = themed(pin);
      data.push(...dress.pinned(figure, other, colour("--muted")));
      dress.takeAxes(layout, other.layout, true);
    }
    if (lock) dress.takeAxes(layout, themed(lock).layout, false);
    for (const trace of data) trace.visible = isVisible(trace.meta);
    for (const note of (layout.scene ?? layout).annotations ?? []) note.visible = isVisible(note.name);
    return figure;
  }

  function draw(element, motion = { kind: "none" }) {
    if (!element.clientWidth) return;
    const { dress } = powerparts;
    const layers = drawn.get(element).data.map((trace) => isVisible(trace.meta));
    const large = powerparts.scaleToPresent(element, Boolean(drawn.get(element).layout.scene));
    const size = { width: element.clientWidth, height: element.clientHeight };
    const fingerprint = motion.isGlimpse ? null : JSON.stringify([drawn.get(element), referred(element), layers, large, root.dataset.theme, size, document.body.dataset.hide]);
    if (fingerprint && fingerprints.get(element) === fingerprint) return;
    fingerprints.set(element, fingerprint);

    const figure = dressed(element);
    const { layout } = figure;
    if (large) powerparts.forBackRow(figure, large);
    if (!motion.isGlimpse) Object.assign(element, { role: "img", ariaLabel: dress.describe(figure) });
    if (layout.meta?.panels) element.parentElement.style.setProperty("--rows", dress.reflow(layout, size.width / (large ?? 1)));
    size.height = element.clientHeight; // the rows may have changed it
    dress.narrow(figure, size.width, Boolean(large));
    Object.assign(layout, size, { dragmode: hasMouse && "zoom" });
    if (!plots.has(element)) plots.set(element, new powerparts.Plot(element, colour));
    plots.get(element).show(figure, motion);
  }

  const resizing = new ResizeObserver((entries) => {
    const motion = { kind: powerparts.gate.state().held ? "drag" : "none" };
    requestAnimationFrame(() => entries.forEach(({ target }) => drawn.has(target) && draw(target, motion)));
  });

  const redraw = (motion) => [...drawn.keys()].forEach((element) => draw(element, motion));
  const visible = () => [...plots.keys()].filter((element) => element.clientWidth && element.data);

  return {
    redraw,
    visible,
    dressed,
    colour,
    figureOf: (element) => plots.get(element)?.figure,
    async atRest() {
      await Promise.all(Object.values(references).map(({ drawing }) => drawing));
      await Promise.all([...plots].filter(([element]) => element.clientWidth).map(([, plot]) => plot.rest()));
      return visible();
    },
    // Without figures, those on screen stay.
    show(figures, layerIsVisible, motion) {
      isVisible = layerIsVisible;
      for (const [id, figure] of Object.entries(figures ?? {})) {
        const element = document.getElementById(id);
        if (!drawn.has(element)) resizing.observe(element);
        drawn.set(element, figure);
      }
      redraw(motion);
    },
    // Pin the curves of a link, or lock the axes to its own. An empty link lets go.
    refer(kind, link) {
      if (references[kind].link === link) return;
      const reference = (references[kind] = { link });
      if (!link) return;
      reference.drawing = powerparts.gate.finishedFigures(link, () => references[kind] === reference).then((figures) => {
        reference.figures = figures;
        redraw();
      });
    },
    clear() {
      for (const element of drawn.keys()) {
        plots.get(element)?.clear();
        fingerprints.delete(element);
      }
      drawn.clear();
      plots.clear();
      resizing.disconnect();
      Object.assign(references, { pin: {}, lock: {} });
    },
  };
})();
