// The notice over the plots: what the last reply had to say, or that the server cannot be reached.
import { connection, settings } from "./visit.mjs";

let said = { stale: false, notice: "", offers: [] };
let offersShown = "[]";

/** A button that was rebuilt between press and release would lose its click. */
function showOffers(offers) {
  if (offersShown === JSON.stringify(offers)) return;
  offersShown = JSON.stringify(offers);
  const buttons = offers.map(({ label, changes }) => {
    const button = Object.assign(document.createElement("button"), { textContent: label });
    Object.assign(button.dataset, { action: "offer", changes });
    return button;
  });
  document.querySelector(".offers").replaceChildren(...buttons);
}

function show() {
  const { trouble } = connection;
  const message = trouble || said.notice;
  const states = {
    stale: said.stale || (Boolean(trouble) && !settings.isAnswered),
    noticing: Boolean(message),
    troubled: Boolean(trouble),
    waiting: !settings.isAnswered && settings.lastEdit?.gesture.kind !== "drag",
  };
  for (const [name, isOn] of Object.entries(states)) document.body.classList.toggle(name, isOn);
  for (const place of document.querySelectorAll(".notice p, #share-notice, #hall-notice")) {
    if (place.textContent !== message) place.textContent = message;
  }
  if (document.querySelector(".offers")) showOffers(trouble ? [] : said.offers);
}

settings.listen((edit) => (edit?.gesture.kind !== "drag" || connection.trouble) && show());
document.addEventListener("powerparts:trouble", show);

/** @param {{ stale: boolean, notice: string, offers?: { label: string, changes: string }[] }} reply */
powerparts.showNotice = ({ stale, notice, offers = [] }) => {
  said = { stale, notice, offers };
  show();
};
