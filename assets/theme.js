// Light or dark: the system's choice until the visitor makes one.
(() => {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const KEY = "powerparts-theme";
  let chosen = null;
  try {
    chosen = localStorage.getItem(KEY);
  } catch {} // storage may be blocked; the choice then lasts for this visit

  function apply() {
    document.documentElement.dataset.theme = chosen ?? (system.matches ? "dark" : "light");
    powerparts.plots.redraw();
  }

  document.addEventListener("click", (event) => {
    if (!event.target.closest("[data-action=theme]")) return;
    chosen = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
    apply();
    try {
      localStorage.setItem(KEY, chosen);
    } catch {}
  });
  system.addEventListener("change", apply);
  apply();
})();
