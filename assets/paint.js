// Putting a frame on screen. Text and states go straight into the page, since a Dash update for each of
// them would cost more than the plots. Text is only ever set as text.
window.powerparts = window.powerparts || {};

powerparts.paint = (() => {
  const PANEL_WIDTH = 250; // the least that a panel of a grid needs, in pixels
  const all = (selector) => document.querySelectorAll(selector);
  const known = new Map(); // what each slider and box holds, to tell our own updates from the user's
  let figures = {};
  let controls = {};

  function themed(figure) {
    const style = getComputedStyle(document.documentElement);
    const resolve = (_, name) => JSON.stringify(style.getPropertyValue(name).trim());
    return JSON.parse(JSON.stringify(figure).replace(/"var\((--[a-z-]+)\)"/g, resolve));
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

  function plots() {
    for (const [id, plain] of Object.entries(figures)) {
      const element = document.getElementById(id);
      const figure = themed(plain);
      for (const trace of figure.data) trace.visible = controls[trace.meta]?.value !== "0";
      if (element && figure.layout.meta?.panels) {
        element.parentElement.style.setProperty("--rows", reflow(figure.layout, element.clientWidth));
      }
      dash_clientside.set_props(id, { figure });
    }
  }

  function setField(role, name, value) {
    if (known.get(`${role} ${name}`) === value) return;
    known.set(`${role} ${name}`, value);
    dash_clientside.set_props({ role, name }, { value });
  }

  function fields(reply, [editedName, editedValue] = [], superseded) {
    for (const element of all("[data-control]")) {
      const name = element.dataset.control;
      element.inert = reply.idle.includes(name);
      if (!(name in controls)) continue;
      const { box, slider } = controls[name];
      // Leave alone the thumb under the user's finger, and typed text that is refused or not yet answered.
      const dragged = name === editedName && typeof editedValue === "number";
      const typed = name === editedName && !dragged;
      const refused = typed && reply.invalid.includes(name);
      if (!refused && !(typed && superseded)) setField("box", name, box);
      if (slider !== undefined && !dragged) setField("slider", name, slider);
      element.querySelector("input").ariaInvalid = refused;
      const thumb = element.querySelector("[role=slider]");
      if (thumb) Object.assign(thumb, { ariaLabel: element.querySelector("b").textContent, ariaValueText: box });
    }
    if (superseded) return;
    for (const button of all("button[data-name]")) {
      button.ariaPressed = controls[button.dataset.name].value.split(",").includes(button.dataset.value);
    }
  }

  function notice({ stale, notice: message, offers = [] }) {
    document.body.classList.toggle("stale", stale);
    document.body.classList.toggle("noticing", Boolean(message));
    const text = document.querySelector(".notice p");
    if (text.textContent !== message) text.textContent = message;
    const buttons = offers.map(({ label, query }) => {
      const button = Object.assign(document.createElement("button"), { textContent: label });
      Object.assign(button.dataset, { action: "offer", query });
      return button;
    });
    document.querySelector(".offers").replaceChildren(...buttons);
  }

  function frame(reply, latestEdit, superseded) {
    notice(reply);
    if (!reply.controls) return;
    controls = reply.controls;
    if (reply.figures) {
      figures = reply.figures;
      for (const slot of all("[data-text]")) slot.textContent = reply.text[slot.dataset.text] ?? "";
      document.querySelector("progress").value = reply.drawn / reply.total;
    }
    plots();
    fields(reply, latestEdit, superseded);
    for (const link of all("[data-link=keep]")) {
      link.search = reply.query;
      link.ariaCurrent = link.pathname === location.pathname.replace(/(.)\/$/, "$1") ? "page" : null;
    }
    for (const part of all(".shell, .page")) part.dataset.painted = "";
  }

  return {
    frame,
    notice,
    plots,
    forget() {
      figures = {};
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
