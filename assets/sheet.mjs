// On a phone the controls are a sheet below the plots, which a handle puts away and brings back.
document.addEventListener("click", ({ target }) => {
  const handle = target.closest(".handle");
  if (!handle) return;
  const isShown = handle.getAttribute("aria-expanded") !== "true";
  handle.setAttribute("aria-expanded", isShown);
  handle.textContent = isShown ? "Hide the controls" : "Show the controls";
});
