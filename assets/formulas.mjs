// Text with formulas is typeset when it first shows. Most visits never unfold any, and so never load MathJax.
const showing = new ResizeObserver((entries) => {
  for (const { target } of entries.filter(({ contentRect }) => contentRect.height)) {
    showing.unobserve(target);
    const props = { children: target.dataset.prose, mathjax: true };
    const markdown = { namespace: "dash_core_components", type: "Markdown", props };
    // After the next paint, so that a fold which was left open does not hold up the first picture.
    requestAnimationFrame(() => setTimeout(() => target.isConnected && dash_clientside.set_props(target.id, { children: markdown })));
  }
});

document.addEventListener("powerparts:frame", () => {
  for (const prose of document.querySelectorAll("[data-prose]:empty")) showing.observe(prose);
});
