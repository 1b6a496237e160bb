// Putting a frame on screen. Text and states go straight into the page, since a Dash update for each of
// them would cost more than the plots do. Text is only ever set as text.
window.powerparts = window.powerparts || {};

powerparts.paint = (() => {
  const LIMIT_LAYERS = ["limit", "normal", "meangamma", "band"];
  const TELL_MS = 300;
  const all = (selector) => document.querySelectorAll(selector);
  const known = new Map(); // what each slider and box holds, to tell our own updates from the user's
  const untold = new Map(); // the text of boxes that Dash does not know of yet
  let tellTimer = null;
  let controls = {};
  let chipsShown = "";

  function setText(element, words) {
    const text = element.matches(".answer") ? words.replace(/ ([=≈]) /g, "\u00a0$1\u00a0") : words; // "M = 4" stays on one line
    if (element.textContent === text) return;
    element.textContent = text;
    if (text) powerparts.markSymbols?.(element);
  }

  function setField(role, name, value) {
    if (known.get(`${role} ${name}`) === value) return;
    known.set(`${role} ${name}`, value);
    dash_clientside.set_props({ role, name }, { value });
  }

  // An update through Dash takes a sixth of a frame, so during a drag a box is written first and told later.
  function setBox(input, name, text, dragging) {
    if (text === (untold.get(name) ?? known.get(`box ${name}`))) return;
    untold.set(name, text);
    input.value = text;
    if (!dragging) return tellDash();
    clearTimeout(tellTimer);
    tellTimer = setTimeout(tellDash, TELL_MS);
  }

  function tellDash() {
    for (const [name, text] of untold) setField("box", name, text);
    untold.clear();
  }
  addEventListener("focusin", tellDash);

  // Dash loads its sliders late, so a thumb may not be there yet.
  function labelThumb(element, name) {
    const thumb = element.querySelector("[role=slider]");
    if (thumb) Object.assign(thumb, { ariaLabel: [...element.querySelector(".name").children].map((part) => part.textContent).join(" "), ariaValueText: controls[name].box });
    else if (element.isConnected) setTimeout(labelThumb, 50, element, name);
  }

  function fields(reply, [editedName, editedValue] = [], superseded) {
    for (const element of all("[data-control]")) {
      const name = element.dataset.control;
      element.inert = reply.idle.includes(name);
      element.ariaDisabled = element.inert || null;
      if (!(name in controls) || element.matches("button")) continue;
      const { box, slider } = controls[name];
      // Leave alone the thumb under the user's finger, and typed text that is refused or not yet answered.
      const dragged = name === editedName && typeof editedValue === "number";
      const typed = name === editedName && !dragged;
      const refused = typed && reply.invalid.includes(name);
      const input = element.querySelector("input");
      if (!refused && !(typed && superseded)) setBox(input, name, box, typeof editedValue === "number");
      if (slider !== undefined && !dragged) setField("slider", name, slider);
      Object.assign(input, { ariaInvalid: refused, placeholder: reply.text?.[`auto-${name}`] ?? "" });
      if (slider !== undefined) labelThumb(element, name);
    }
    if (superseded) return;
    for (const button of all("button[data-name]")) {
      button.ariaPressed = controls[button.dataset.name].value.split(",").includes(button.dataset.value);
    }
  }

  function notice({ stale, notice: message, offers = [] }) {
    document.body.classList.toggle("stale", stale);
    document.body.classList.toggle("noticing", Boolean(message));
    setText(document.querySelector(".notice p"), message);
    const buttons = offers.map(({ label, query }) => {
      const button = Object.assign(document.createElement("button"), { textContent: label });
      Object.assign(button.dataset, { action: "offer", query });
      return button;
    });
    document.querySelector(".offers").replaceChildren(...buttons);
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

  function isVisible(layer) {
    return controls[layer]?.value !== "0" && !(document.body.dataset.limits === "none" && LIMIT_LAYERS.includes(layer));
  }

  function without(query, name) {
    return query.replace(new RegExp(`&${name}=[^&]*`), "");
  }

  function teaching({ tour, query }) {
    for (const part of all("[data-tour]")) {
      const value = tour[part.dataset.tour];
      if (!part.matches("a")) setText(part, value);
      else if (!value) part.removeAttribute("href");
      else if (part.getAttribute("href") !== value) part.href = value;
    }
    document.querySelector("[data-link=whole]").href = location.pathname + without(query, "embed");
    for (const kind of ["pin", "lock"]) {
      const link = controls[kind].value;
      document.querySelector(`[data-action=${kind}]`).ariaPressed = Boolean(link);
      powerparts.plots.refer(kind, link && `${link}&tab=${controls.tab.value}`);
    }
  }

  function frame(reply, latestEdit, superseded) {
    notice(reply);
    if (!reply.controls) return;
    controls = reply.controls;
    for (const name of ["panel", "tab", "present", "embed", "scene"]) {
      if (document.body.dataset[name] !== controls[name].value) document.body.dataset[name] = controls[name].value;
    }
    teaching(reply);
    if (reply.figures) {
      document.body.dataset.limits = reply.limits;
      for (const slot of all("[data-text]")) setText(slot, reply.text[slot.dataset.text] ?? "");
      const bar = document.querySelector("progress");
      bar.value = reply.finished ? 1 : reply.drawn / reply.goal;
      bar.hidden = bar.value === 1;
    }
    for (const part of all("[data-when]")) {
      part.hidden = !part.dataset.values.split(" ").includes(controls[part.dataset.when].value);
    }
    for (const part of all("[data-needs]")) part.hidden = !part.dataset.needs.split(" ").some((name) => reply.shown.includes(name));
    chips(reply.chips);
    fields(reply, latestEdit, superseded);
    for (const link of all("[data-link=keep]")) {
      link.search = reply.onward;
      link.ariaCurrent = link.pathname === location.pathname.replace(/(.)\/$/, "$1") ? "page" : null;
    }
    for (const part of all(".shell, .page")) part.dataset.painted = "";
    document.dispatchEvent(new Event("powerparts:frame"));
    powerparts.plots.show(reply.figures, isVisible);
  }

  return {
    frame,
    notice,
    forget() {
      powerparts.plots.clear();
      tellDash();
      known.clear();
    },
    playing(on) {
      const button = document.querySelector("[data-action=play]");
      if (button) button.textContent = on ? "Pause" : "Play";
    },
    // True if this value comes from the user rather than from a frame.
    isNews(role, name, value) {
      const key = `${role} ${name}`;
      const news = value != null && known.has(key) && known.get(key) !== value;
      if (news) known.set(key, value);
      return news;
    },
  };
})();
