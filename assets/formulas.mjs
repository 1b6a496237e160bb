// Text with formulas is typeset when it first shows. Most visits never unfold any, and so never load MathJax.
const watched = new WeakSet();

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
  const page = document.querySelector(".page");
  if (!page || watched.has(page)) return;
  watched.add(page);
  showing.disconnect();
  for (const prose of page.querySelectorAll("[data-prose]")) showing.observe(prose);
});
