// The draft on the screen: a card for each scene. A card keeps its place, and takes the words of whichever scene is there.
const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children */
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const field = (tag, name, label) => make(tag, { "data-field": name, "aria-label": label, placeholder: label, dir: "auto" });
const button = (command, label, title) => make("button", { "data-lesson": command, title }, label);

/** @param {number} number of the scene */
function newCard(number) {
  const arrows = Object.entries({ up: "↑", down: "↓" }).map(([way, arrow]) => {
    const arrowButton = button(way, arrow, `Move it ${way}`);
    arrowButton.setAttribute("aria-label", `Move scene ${number} ${way}`);
    return arrowButton;
  });
  const link = Object.assign(field("input", "link", "Link to its view"), { spellcheck: false });
  const hide = button("hide", "Hold the answer back", "Until one press of the clicker, or a tap");
  hide.className = "check";
  const sliders = make("div", { class: "sliders", role: "group" }, make("small", {}, "Sliders in the web page"), make("div", { class: "segments" }));
  const show = button("show", "Show", "Go to this scene");
  const retake = button("retake", "Use this view", "Give this scene the view behind this dialog");
  return make(
    "li",
    { "data-index": number - 1, "aria-label": `Scene ${number}` },
    make("div", {}, make("b", {}, number), field("input", "question", "Question"), ...arrows, button("remove", "Remove", "Undo brings it back")),
    field("textarea", "text", "What to do or to look at"),
    make("div", {}, link, show, retake),
    make("p", { class: "fault" }),
    make("div", {}, hide, sliders),
  );
}

/** A field that has its text already is left alone, so that its caret stays. @param {HTMLElement} holder */
function fillFields(holder, words) {
  for (const each of holder.querySelectorAll("[data-field]")) {
    if (each.value !== words[each.dataset.field]) each.value = words[each.dataset.field];
  }
}

/** @param {HTMLElement} holder @param {{ name: string, label: string, isChosen: boolean }[]} sliders */
function showSliders(holder, sliders) {
  if (String([...holder.children].map(({ value }) => value)) !== String(sliders.map(({ name }) => name))) {
    holder.replaceChildren(...sliders.map(({ name, label }) => make("button", { "data-lesson": "slide", value: name }, label)));
  }
  sliders.forEach(({ isChosen }, index) => holder.children[index].setAttribute("aria-pressed", isChosen));
  holder.parentElement.hidden = !sliders.length;
}

/** @param {import("./markdown.mjs").Words} typed @param {import("./bar.mjs").Lesson} checked the same, as the server reads it */
export function showCards(typed, checked) {
  const [words, list, count] = [byId("lesson-words"), byId("scenes"), typed.scenes.length];
  if (!words.children.length) words.append(field("input", "title", "Title"), field("textarea", "introduction", "Introduction, for the web page"));
  fillFields(words, typed);
  while (list.children.length < count) list.append(newCard(list.children.length + 1));
  while (list.children.length > count) list.lastChild.remove();
  checked.scenes.forEach(({ fault = "", hides, sliders = [] }, index) => {
    const card = list.children[index];
    const command = (name) => card.querySelector(`[data-lesson=${name}]`);
    fillFields(card, typed.scenes[index]);
    card.querySelector(".fault").textContent = fault;
    showSliders(card.querySelector(".segments"), sliders);
    command("hide").setAttribute("aria-pressed", hides);
    [command("up").disabled, command("down").disabled] = [index === 0, index === count - 1];
    command("hide").disabled = !typed.scenes[index].link.trim();
  });
  byId("no-scenes").hidden = count > 0;
}

/** @param {number} index of a scene @param {string} selector of something in its card @returns {HTMLElement | undefined} */
export function focusIn(index, selector) {
  const card = byId("scenes").children[index];
  const element = card?.querySelector(`${selector}:enabled`) ?? card?.querySelector("[data-lesson=show]");
  element?.focus({ preventScroll: true });
  card?.scrollIntoView({ block: "nearest" });
  return element;
}
