// During a drag, the words around the plots keep their height, so that a line more or less does not shake them.
const AROUND_THE_PLOTS = ".answer, .plot h3, figcaption, .remark, .try";
const REST_MS = 400; // by then the resting picture's words have usually come

/** @type {HTMLElement[] | null} */
let fixed = null;
let timer = null;

function fixHeights() {
  fixed = [...document.querySelectorAll(AROUND_THE_PLOTS)].filter((block) => block.offsetHeight);
  const heights = fixed.map((block) => block.getBoundingClientRect().height);
  fixed.forEach((block, index) => Object.assign(block.style, { height: `${heights[index]}px`, overflowY: "clip" }));
}

function freeHeights() {
  for (const block of fixed) Object.assign(block.style, { height: "", overflowY: "" });
  fixed = null;
}

/** Call it before each move, since a stop that was already seen brings its words at once. */
export function steady() {
  if (!fixed) fixHeights();
  clearTimeout(timer);
  timer = setTimeout(freeHeights, REST_MS);
}

document.addEventListener("input", ({ target }) => target.type === "range" && steady(), { capture: true });
