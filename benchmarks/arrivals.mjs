// A class opens one link within some seconds, beside clients that stall. Then all download the sample at once.
// Usage: node arrivals.mjs ADDRESS BROWSERS SECONDS. It prints what it saw as JSON, in seconds.
import { createHash } from "node:crypto";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

import { randomFrom } from "../tests/scripts/random.mjs";
import { Browser, secondsSince } from "./browser.mjs";

const [address, ...counts] = process.argv.slice(2);
const [browsers, seconds] = counts.map(Number);
const QUERY = "?q=2&N=12500&M=5";
const STALLS = [
  { clients: 20, bytes: "GET / HTTP/1.1\r\nHost: hall\r\nAccept" },
  { clients: 20, bytes: 'POST /_frame HTTP/1.1\r\nHost: hall\r\nContent-Length: 99\r\n\r\n{"path"' },
  { clients: 4, bytes: "GET /_export/sample.json?size=1e7&M=5 HTTP/1.1\r\nHost: hall\r\n\r\n" },
];
const LONGEST_MS = 1000 * seconds + 300_000; // of the whole run
const errors = [];

function stall({ clients, bytes }) {
  const { hostname, port } = new URL(address);
  for (let client = 0; client < clients; client++) connect(port, hostname).on("error", () => {}).pause().write(bytes);
}

async function arrive() {
  const [browser, began] = [new Browser(address, errors), performance.now()];
  await browser.open(`/distributions${QUERY}`);
  const page = secondsSince(began);
  await browser.completion();
  const picture = secondsSince(began);
  await browser.plotly;
  return { browser, page, picture };
}

async function download({ browser }) {
  const { bytes } = await browser.fetch(`/_export/table.csv${QUERY}`);
  return createHash("sha256").update(bytes).digest("hex");
}

const waits = (visits) => ({ pages: visits.map(({ page }) => page), pictures: visits.map(({ picture }) => picture) });

setTimeout(() => {
  throw new Error("The class is still waiting.");
}, LONGEST_MS);
STALLS.forEach(stall);
const random = randomFrom(1);
const students = await Promise.all(Array.from({ length: browsers }, () => sleep(1000 * seconds * random()).then(arrive)));

const [began, latecomers] = [performance.now(), []];
const arriving = setInterval(() => latecomers.push(arrive()), 2000);
if (new Set(await Promise.all(students.map(download))).size > 1) errors.push("The downloads differ.");
const downloads = secondsSince(began);
clearInterval(arriving);

const seen = { ...waits(students), downloads, latecomers: waits(await Promise.all(latecomers)), errors };
process.stdout.write(JSON.stringify(seen), () => process.exit());
