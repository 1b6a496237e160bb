// What one visit consists of, for the other modules and for the plain scripts, which cannot import.
import { Address } from "./address.mjs";
import { Connection } from "./connection.mjs";
import { Settings } from "./settings.mjs";

const HOME = document.querySelector("link[rel=home]").href;
const LEFT_AT = "powerparts-left-at";

export const address = new Address(HOME, window);
export const settings = new Settings(address);
export const connection = new Connection(HOME, fetch.bind(window), () => document.dispatchEvent(new Event("powerparts:trouble")));

addEventListener("popstate", () => settings.open());
addEventListener("pointerdown", () => powerparts.gate.state().playing || settings.endGesture(), true);
addEventListener("pointerup", () => address.flush(), true);

/** A reload fetches the address as it was when the reload began, and may drop what was written since. */
function bridgeReloads() {
  const [{ type }] = performance.getEntriesByType("navigation");
  const left = JSON.parse(sessionStorage.getItem(LEFT_AT));
  sessionStorage.removeItem(LEFT_AT);
  if (type === "reload" && left?.links.includes(location.href)) history.replaceState(left.state, "");
  addEventListener("pagehide", () => sessionStorage.setItem(LEFT_AT, JSON.stringify(address.lately)));
}

try {
  if (window === top) bridgeReloads(); // several frames in one page would share the storage
} catch {
  // Storage may be blocked; the entry of the history then has to do.
}

Object.assign(powerparts, { settings, connection });
