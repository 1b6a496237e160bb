// The places for a picture's words. Text is only ever set as text.

/** @param {Record<string, string>} text by the name of the slot; a slot that is not named is emptied */
export function fillSlots(text) {
  for (const slot of document.querySelectorAll("[data-text]")) {
    let words = text[slot.dataset.text] ?? "";
    if (slot.matches(".answer, [data-text=selection], [data-text=caption]")) {
      words = words.replace(/ ([=≈≤≥]) /g, "\u00a0$1\u00a0").replaceAll("(≈ ", "(≈\u00a0"); // "M = 4" stays on one line
    }
    if (slot.textContent === words) continue;
    slot.textContent = words;
    if (words) powerparts.markSymbols?.(slot);
  }
}

powerparts.fillSlots = fillSlots;
