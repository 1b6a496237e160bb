// Putting a frame on screen. Text and states go straight into the page, since a Dash update for each of
// them would cost more than the plots do. Text is only ever set as text.
window.powerparts = window.powerparts || {};

powerparts.paint = (() => {
  const all = (selector) => document.querySelectorAll(selector);
  let controls = {};
  let chipsShown = "";

  function fields(reply) {
    for (const button of all("button[data-control]")) {
      button.inert = reply.idle.includes(button.dataset.control);
      button.ariaDisabled = button.inert || null;
    }
    powerparts.fillFields(reply);
  }

  function chips(list) {
    if (chipsShown === JSON.stringify(list)) return;
    chipsShown = JSON.stringify(list);
    const buttons = list.map(({ label, name, reset }) => {
      const button = Object.assign(document.createElement("button"), { textContent: label, ariaLabel: `${label}. Reset it` });
      Object.assign(button.dataset, { action: "chip", resets: name, to: reset, tip: "Not the default. Click to reset it." });
      return button;
    });
    document.querySelector(".chips").replaceChildren(...buttons);
  }

  const isVisible = (layer) => powerparts.showsLayer(layer, controls[layer]?.value !== "0");

  function teaching() {
    for (const kind of ["pin", "lock"]) {
      const link = controls[kind].value;
      document.querySelector(`[data-action=${kind}]`).ariaPressed = Boolean(link);
      powerparts.plots.refer(kind, link && `${link}&tab=${controls.tab.value}&scaling=${controls.scaling.value}`);
    }
  }

  function frame(reply, motion) {
    powerparts.showNotice(reply);
    if (!reply.controls) return;
    const isNewView = controls.tab?.value !== reply.controls.tab.value;
    controls = reply.controls;
    for (const name of ["panel", "tab", "present", "embed", "scene", "hide", "withheld"]) {
      if (document.body.dataset[name] !== controls[name].value) document.body.dataset[name] = controls[name].value;
    }
    teaching();
    if (reply.figures) {
      document.body.dataset.limits = reply.limits;
      powerparts.fillSlots(reply.text);
      const bar = document.querySelector("progress");
      bar.value = reply.finished ? 1 : reply.drawn / reply.goal;
      bar.hidden = bar.value === 1;
    }
    for (const part of all("[data-when]")) {
      part.hidden = !part.dataset.values.split(" ").includes(controls[part.dataset.when].value);
    }
    for (const part of all("[data-needs]")) part.hidden = !part.dataset.needs.split(" ").some((name) => reply.shown.includes(name));
    chips(reply.chips);
    fields(reply);
    for (const part of all(".notranslate:not([translate])")) part.translate = false; // Dash cannot set it
    for (const part of all(".shell, .page")) part.dataset.painted = "";
    document.dispatchEvent(new CustomEvent("powerparts:frame", { detail: reply }));
    powerparts.plots.show(reply.figures, isVisible, isNewView ? undefined : motion);
  }

  return {
    frame: (reply, motion) => powerparts.onItsPage(reply, () => frame(reply, motion)),
    glimpse: (figures) => powerparts.onItsPage({}, () => powerparts.plots.show(figures, isVisible, { kind: "drag", isGlimpse: true })),
    playing(on) {
      const button = document.querySelector("[data-action=play]");
      if (button) button.textContent = on ? "Pause" : "Play";
    },
  };
})();
