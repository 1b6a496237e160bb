// What the user does, turned into edits of the settings.
(() => {
  const gate = () => powerparts.gate;
  const edit = (name, value) => powerparts.settings.edit(name, value);

  function editPaused(name, value) {
    gate().play(false);
    edit(name, value);
  }

  const actions = {
    reset: () => editPaused("upto", "1"),
    all: () => editPaused("upto", ""),
    step: () => editPaused("step"),
    play() {
      powerparts.settings.commit();
      gate().play(!gate().state().playing);
    },
    resample: () => edit("resample"),
    run: (_, last) => edit("rounds", String(last.total)),
    stop: (_, last) => edit("rounds", String(Math.max(last.drawn, 1))),
    offer: (button) => edit("offer", button.dataset.changes),
    chip: (button) => editPaused(button.dataset.resets, button.dataset.to),
    pin: () => edit("snapshot", "pin"),
    lock: () => edit("snapshot", "lock"),
    leave: () => edit("present", "0"),
    "end-tour": () => edit("scene", "0"),
    reveal: () => edit("hide", "0"),
    dismiss: () => edit("dismiss"),
  };

  function choose(button) {
    const { name, kind } = button.dataset;
    const group = [...button.parentElement.querySelectorAll(`button[data-name="${name}"]`)];
    if (kind === "choice") for (const other of group) other.ariaPressed = other === button;
    else button.ariaPressed = button.ariaPressed !== "true";
    const pressed = group.filter((each) => each.ariaPressed === "true").map((each) => each.dataset.value);
    edit(name, kind === "switch" && !pressed.length ? "0" : pressed.join(","));
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    const { last } = gate().state();
    if (button?.dataset.name) choose(button);
    else (actions[button?.dataset.action] ?? powerparts.share[button?.dataset.action])?.(button, last);
  });

  // Typing replaces a whole number, since an exponent such as that of 10⁷ cannot be edited in place.
  document.addEventListener("focusin", ({ target }) => target.matches(".box input") && target.select());
})();
