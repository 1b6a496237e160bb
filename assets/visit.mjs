// What one visit consists of, for the other modules and for the plain scripts, which cannot import.
import { Address } from "./address.mjs";
import { Connection } from "./connection.mjs";
import { Settings } from "./settings.mjs";

const HOME = document.querySelector("link[rel=home]").href;

export const address = new Address(HOME, window);
export const settings = new Settings(address);
export const connection = new Connection(HOME, fetch.bind(window), () => document.dispatchEvent(new Event("powerparts:trouble")));

addEventListener("popstate", () => settings.open());
addEventListener("pointerdown", () => powerparts.gate.state().playing || settings.endGesture(), true);
addEventListener("pointerup", () => address.flush(), true);
addEventListener("beforeunload", () => address.flush());

Object.assign(powerparts, { settings, connection });
