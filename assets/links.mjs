// The links inside the app. A click is an edit like any other, so it takes along whatever came before it.
import { editFor } from "./lesson/presenting.mjs";
import { showTheTop } from "./pages.mjs";
import { address, settings } from "./visit.mjs";

/** @type {Record<string, (link: HTMLAnchorElement) => [string, string]>} by the link's `data-link` */
const EDITS = {
  keep: (link) => ["page", address.pathOf(link)],
  preset: (link) => ["example", address.pathOf(link) + link.search],
  tour: (link) => (link.dataset.tour === "first" ? editFor(1, "tour") : editFor(link.dataset.tour)),
  further: () => ["further", ""],
};

/** A link's address is that of the last reply, so a new tab has to wait for the next. @param {HTMLAnchorElement} link */
async function openOnceAnswered(link) {
  const tab = open(); // only the click itself may open one
  if (!tab) return;
  tab.opener = null;
  const reply = await settings.answered();
  powerparts.onItsPage(reply, () => tab.location.replace(link.href));
}

/** @param {MouseEvent} event */
function follow(event) {
  const link = event.target.closest("a[data-link]");
  if (!link || event.button > 1) return;
  settings.commit();
  const isForNewTab = link.target || event.button === 1 || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (isForNewTab && settings.isAnswered) return;
  event.preventDefault();
  if (isForNewTab) return openOnceAnswered(link);
  if (!link.href && settings.isAnswered) return; // the lesson has no scene there
  powerparts.gate.play(false);
  settings.edit(...EDITS[link.dataset.link](link));
  if (link.dataset.link !== "keep") showTheTop(); // on a phone the examples lie below the plots that they change
}

/** @param {HTMLAnchorElement} link @param {string} href */
function point(link, href) {
  if (link.getAttribute("href") !== href) link.href = href;
}

document.addEventListener("click", follow);
document.addEventListener("auxclick", follow);
document.addEventListener("powerparts:frame", ({ detail: reply }) => {
  const modes = reply.query.match(/&(present|embed|lesson|scene)=[^&]*/g) ?? [];
  for (const link of document.querySelectorAll("[data-link=preset]")) {
    link.dataset.example ??= link.getAttribute("href");
    point(link, link.dataset.example + modes.join(""));
  }
  for (const link of document.querySelectorAll("[data-link=keep]")) {
    if (link.search !== reply.onward) link.search = reply.onward;
    link.ariaCurrent = address.pathOf(link) === reply.page ? "page" : null;
  }
  for (const link of document.querySelectorAll("[data-link=further]")) {
    link.hidden = !reply.further;
    point(link, address.linkTo({ path: reply.path, query: reply.further ?? "" }));
  }
  const whole = reply.query.replace(/&embed=[^&]*/, "");
  point(document.querySelector("[data-link=whole]"), address.linkTo({ path: reply.path, query: whole }));
});
