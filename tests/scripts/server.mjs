// A server whose picture is its settings. Its edits depend on their order, so a lost or a doubled one shows.
import { after, pass } from "./clock.mjs";
import { arriveAt } from "./visitor.mjs";

export const ENDS = [0, 300];

// `tests/web/test_schema.py` holds these replies to the real server's schema. No test looks at the fields below.
const memory = { typed: [], kappa: null, length: null, moved: {}, refused: {} };
const UNUSED = {
  ...{ total: 100, step: 1, play: null, pending: false, finished: false, text: {}, limits: "" },
  ...{ onward: "", further: null, sampled: "", file: "", caption: "", shown: [], moved: {}, chips: [] },
  ...{ stale: false, notice: "", offers: [], idle: [] },
};

/** @param {{ path: string, query: string }} place @param {[string, string | number]} edit */
export function edited({ path, query }, [name, value]) {
  const values = new URLSearchParams(query);
  if (name === "resample" || name === "step") values.set(name, Number(values.get(name)) + 1);
  else if (name !== "page") values.set(name, value);
  if (name === "M") values.set("N", Number(values.get("N")) + 1); // as ⟨N⟩ moves with ⟨M⟩
  return { path: name === "page" ? value : path, query: `?${values}`, memory };
}

/** @param {object} request @param {number} pace @param {boolean} [isBusy] */
export function answer(request, pace, isBusy = false) {
  if (isBusy) return { busy: true, pace };
  const trail = [{ path: request.path, query: request.query, memory }];
  for (const edit of request.edits) trail.push(edited(trail.at(-1), edit));
  const { path, query } = trail.at(-1);
  const values = Object.fromEntries(new URLSearchParams(query));
  const figures = { settings: { data: [], layout: { meta: values } } };
  if (request.wordless) return { figures, wordless: true, pace };
  const controls = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  const isDrag = !request.stage && typeof request.edits.at(-1)?.[1] === "number"; // then it has 10 of the 100 draws
  return { ...UNUSED, figures, controls, path, page: path, query, trail, drawn: isDrag ? 10 : 100, goal: 100, pause: 60, pace };
}

/** A page that has opened. The network's `state` may be set to "down", to "hung", or to "lossy", which swallows requests. */
export async function setUp({ latency = () => 10, pace = 40, isBusy = () => false } = {}) {
  const [requests, shown, troubles] = [[], [], []];
  const network = { state: "up", load: 0, mostLoad: 0 };
  async function send(request) {
    if (request) requests.push({ ...request, time: performance.now() });
    if (network.state === "lossy") await new Promise(() => {});
    network.mostLoad = Math.max(network.mostLoad, ++network.load);
    await after(latency(request));
    while (network.state === "hung") await after(50);
    network.load--;
    if (network.state === "down") throw new Error("Failed to fetch");
    if (!request) return {};
    return answer(request, pace, request.edits.length > 0 && isBusy());
  }
  function show({ settings: plot }, more) {
    const figures = plot.layout.meta;
    shown.push({ figures, N: Number(figures.N), time: performance.now(), ...more });
  }
  const paint = {
    frame: ({ figures, drawn, path }) => show(figures, { drawn, path }),
    glimpse: show,
    trouble: (words) => troubles.push({ words, time: performance.now() }),
  };
  const location = new URL("http://localhost/?N=0&M=0&seed=1");
  const visit = arriveAt(location, send, paint);
  await pass(1000);
  requests.length = shown.length = 0;
  async function sweep(from, to) {
    visit.gate.hold(true);
    for (let position = from; position !== to; await pass(1000 / 60)) visit.settings.slide("N", (position += Math.sign(to - from)), ENDS);
  }
  return { ...visit, location, requests, shown, troubles, network, sweep };
}
