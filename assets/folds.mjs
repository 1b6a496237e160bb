// What is folded away. A fold stays as the visitor left it, from page to page and after a reload.
const KEY = "powerparts-folds";
const open = new Set(stored());

/** Storage may be blocked; the folds then last until the next reload. */
function stored() {
  try {
    return sessionStorage.getItem(KEY)?.split(" ") ?? [];
  } catch {
    return [];
  }
}

function store() {
  try {
    sessionStorage.setItem(KEY, [...open].join(" "));
  } catch {
    // as above
  }
}

function apply() {
  for (const button of document.querySelectorAll("[data-unfolds]")) {
    button.setAttribute("aria-expanded", open.has(button.dataset.unfolds));
  }
  for (const fold of document.querySelectorAll("[data-fold]")) fold.hidden = !open.has(fold.dataset.fold);
}

/** @param {string} name */
function toggle(name) {
  if (!open.delete(name)) open.add(name);
  store();
  apply();
  const shown = [...document.querySelectorAll(`.page [data-fold="${name}"]`)].find((fold) => fold.offsetParent);
  shown?.scrollIntoView({ block: "nearest" });
}

/** On a phone the controls are a sheet below the plots, which its handle puts away. @param {HTMLElement} handle */
function toggleSheet(handle) {
  handle.setAttribute("aria-expanded", handle.getAttribute("aria-expanded") !== "true");
}

const menu = () => document.querySelector("details.menu");

document.addEventListener("powerparts:frame", apply);
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-unfolds]");
  if (button) toggle(button.dataset.unfolds);
  if (target.matches(".handle")) toggleSheet(target);
  if (!target.closest(".menu summary")) menu()?.removeAttribute("open");
});
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape" || !menu()?.open) return;
  menu().open = false;
  menu().querySelector("summary").focus();
});
