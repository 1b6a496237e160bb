// Copying text, and the buttons that copy a slot of the page.
import { finishedReply } from "./sharing.mjs";

const CONFIRM_MS = 1500;

/**
 * The clipboard interface needs HTTPS, which a lecturer's own server may not have.
 * @param {string} text
 * @returns {Promise<boolean>} whether the browser copied it
 */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const field = Object.assign(document.createElement("textarea"), { value: text });
    (document.querySelector("dialog[open]") ?? document.body).append(field);
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    return copied;
  }
}

/** @param {HTMLElement} button */
const textOf = (button) => document.querySelector(`[data-text="${button.dataset.copies}"]`).textContent;

document.addEventListener("powerparts:frame", () => {
  for (const button of document.querySelectorAll("[data-copies]")) button.hidden = !textOf(button);
});

document.addEventListener("click", async ({ target }) => {
  const button = target.closest("[data-copies]");
  if (!button) return;
  button.dataset.label ??= button.textContent;
  const text = await finishedReply().then(() => textOf(button), () => "");
  if (!text) button.textContent = "Nothing to copy";
  else button.textContent = (await copy(text)) ? "Copied" : "The browser would not copy";
  setTimeout(() => (button.textContent = button.dataset.label), CONFIRM_MS);
});

powerparts.copy = copy;
