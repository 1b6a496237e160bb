// Text with formulas is typeset when it first shows. Most visits never unfold any, and so never load MathJax.
import { connection } from "./visit.mjs";

let reachable = null; // Dash fetches MathJax once only, so an outage at that moment would leave the formulas out for good

/** @param {HTMLElement} prose */
async function typeset(prose) {
  await (reachable ??= connection.whenReachable());
  const props = { children: prose.dataset.prose, mathjax: true };
  const markdown = { namespace: "dash_core_components", type: "Markdown", props };
  if (prose.isConnected) dash_clientside.set_props(prose.id, { children: markdown });
}

const showing = new ResizeObserver((entries) => {
  for (const { target } of entries.filter(({ contentRect }) => contentRect.height)) {
    showing.unobserve(target);
    // After the next paint, so that a fold which was left open does not hold up the first picture.
    requestAnimationFrame(() => setTimeout(() => typeset(target)));
  }
});

document.addEventListener("powerparts:frame", () => {
  for (const prose of document.querySelectorAll("[data-prose]:empty")) showing.observe(prose);
});
