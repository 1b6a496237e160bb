// What the user does, turned into calls of the gate.
(() => {
  const gate = () => powerparts.gate;

  window.dash_clientside = window.dash_clientside || {};
  dash_clientside.powerparts = {
    pageArrived([path]) {
      if (path) {
        powerparts.paint.forget();
        gate().open(path);
      }
      throw dash_clientside.PreventUpdate;
    },
  };

  // A second click may come before the first is answered, and must count on from it.
  function unanswered(name) {
    const { settled, edit } = gate().state();
    return !settled && edit?.[0] === name && /^\d+$/.test(edit[1]) ? BigInt(edit[1]) : null;
  }

  function showUpTo(draws) {
    gate().play(false);
    gate().edit("upto", String(draws));
  }

  function snapshot(name, last) {
    const settings = new URLSearchParams(last.query);
    for (const other of ["pin", "lock", "tab", "present", "embed", "scene"]) settings.delete(other);
    gate().edit(name, last.controls[name].value ? "" : String(settings));
  }

  const actions = {
    reset: () => showUpTo(1),
    all: () => showUpTo(""),
    step(_, last) {
      const ahead = unanswered("upto");
      showUpTo(ahead === null ? last.step : (Number(ahead) % last.total) + 1);
    },
    play: () => gate().play(!gate().state().playing),
    resample: (_, last) => gate().edit("seed", String((unanswered("seed") ?? BigInt(last.controls.seed.value)) + 1n)),
    run: (_, last) => gate().edit("rounds", String(last.total)),
    stop: (_, last) => gate().edit("rounds", String(Math.max(last.drawn, 1))),
    offer: (button) => gate().load(button.dataset.query, true),
    chip(button) {
      gate().play(false);
      gate().edit(button.dataset.resets, button.dataset.to);
    },
    pin: (_, last) => snapshot("pin", last),
    lock: (_, last) => snapshot("lock", last),
    "end-tour": () => gate().edit("scene", "0"),
    dismiss: (_, last) => gate().load(last.query),
  };

  function choose(button) {
    const { name, kind } = button.dataset;
    const group = [...button.parentElement.querySelectorAll(`button[data-name="${name}"]`)];
    if (kind === "choice") for (const other of group) other.ariaPressed = other === button;
    else button.ariaPressed = button.ariaPressed !== "true";
    const pressed = group.filter((each) => each.ariaPressed === "true").map((each) => each.dataset.value);
    gate().edit(name, kind === "switch" && !pressed.length ? "0" : pressed.join(","));
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-link]");
    if (link?.href && !link.target && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
      event.preventDefault();
      gate().writeLink();
      history.pushState(null, "", link.href);
      dispatchEvent(new PopStateEvent("popstate"));
    }
    const button = event.target.closest("button");
    const { last } = gate().state();
    if (button?.dataset.name && last) choose(button);
    else if (last) (actions[button?.dataset.action] ?? powerparts.share[button?.dataset.action])?.(button, last);
  });

  // Typing replaces a whole number, since an exponent such as that of 10⁷ cannot be edited in place.
  document.addEventListener("focusin", ({ target }) => target.matches(".box input") && target.select());

  // Single keys act only while presenting, and never where they already mean something.
  const KEYS = {
    s: "[data-action=step]",
    " ": "[data-action=play]",
    r: "[data-action=resample]",
    arrowright: "[data-tour=next]",
    pagedown: "[data-tour=next]",
    arrowleft: "[data-tour=back]",
    pageup: "[data-tour=back]",
    escape: ".corner [data-name=present]",
  };
  document.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const taken = key === " " ? ".box, button, dialog" : /arrow|page/.test(key) ? "input, dialog" : ".box, dialog";
    const meant = event.target.closest(taken)?.getClientRects().length;
    if (document.body.dataset.present !== "1" || !KEYS[key] || meant || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    document.querySelector(KEYS[key]).click();
  });

  // Dash swaps the page when it sees a new address. It never saw the settings that we wrote there, so it
  // may take an address on the same page for the old one; that case is ours.
  let pathname = location.pathname;
  addEventListener("popstate", () => {
    gate().leave();
    if (pathname === location.pathname) gate().load(location.search);
    pathname = location.pathname;
  });
})();
