// The conversation with the server. One request is in flight at a time and the latest edits go next.
// Refinement and Play go through the same gate, and a slider's moves through `drag.mjs`.
// It uses `fetch`, since a round trip through Dash's store takes as long as drawing the sample.
window.powerparts = window.powerparts || {};

powerparts.gate = (() => {
  const HOME = document.querySelector("link[rel=home]").href;
  const BUSY_MS = 300;
  const CALM_MS = 600; // between two frames of Play, for those who ask for less motion
  const KEEP_THE_DRAWS = ["upto", "size", "rounds", "pin", "lock", "present", "scene", "within"];
  const RETRY_MS = 1000;
  const REST_MS = 150; // more draws and late layers wait for the thumb to rest
  const CROWDED_MS = 150; // at a slower pace than this, a drag ends with one request instead of two
  const EASING = 0.7; // a slow pace is lifted by degrees, since the next reply may come from an idler process
  const LINK_MS = 350; // Safari refuses more than 100 address changes in 30 seconds
  const loaded = new Promise((resume) => addEventListener("DOMContentLoaded", resume)); // the modules have run

  let path = null;
  let openedAt = null; // the address of that page. While another is on its way, nothing is asked for.
  let query = ""; // the link that `edits` apply to
  let edits = [];
  let shown = 0;
  let stage = 0; // frames asked for since the first one of these settings
  let blank = true;
  let last = null; // the latest reply
  let sent = 0;
  let flying = false;
  let idling = false; // that request only refines the picture, and an edit need not wait for it
  let restTimer = null;
  let waiting = false; // something has changed since that request left
  let obsolete = 0; // replies up to this id are for a page or a link that has gone
  let gesture = null; // the control of the drag or the Play under way
  let newEntryAfter = null; // a later reply than this one makes a new entry in the history
  let playing = false;
  let playTimer = null;
  let linkTimer = null;
  let answered = false; // the latest reply is that of all the edits
  let drag = null;
  let dragBase = null; // the request that its positions are added to
  let held = false; // a thumb is under the pointer
  let pace = 40; // the least time between two requests for motion, which each reply sets
  let sentAt = 0;
  let askInPieces = null;

  async function send() {
    clearTimeout(restTimer);
    restTimer = null;
    drag?.pause();
    waiting = flying && !idling;
    if (waiting || location.pathname !== openedAt) return;
    [flying, idling] = [true, stage > 0];
    const id = ++sent;
    if (!idling) sentAt = performance.now();
    const reply = await ask({ path, query, edits, shown, stage, blank });
    if (id !== sent) return;
    flying = false;
    if (reply && id > obsolete) receive({ ...reply, id });
    else if (waiting || (!reply && id > obsolete)) send();
  }

  const address = (route) => HOME + route;
  const sleep = (time) => new Promise((resume) => setTimeout(resume, time));

  async function post(route, body) {
    const options = { method: "POST", headers: { "Content-Type": "application/json" } };
    return (await fetch(address(route), { ...options, body: JSON.stringify(body) })).json();
  }

  // HTML may write a link's & as &#38;. A browser takes all from that # on for a fragment.
  if (/&(amp;)*$/.test(location.search) && /^#x?[\da-f]+;/i.test(location.hash)) {
    history.replaceState(history.state, "", location.pathname + location.search + location.hash.replaceAll("#", "%23"));
  }

  // The first frame is asked for at once, and is made while Dash loads.
  const opening = { path: location.pathname.slice(new URL(HOME).pathname.length - 1), query: location.search, edits, shown, stage, blank };
  let early = post("_frame", opening).catch(() => null);

  async function fetchFrame(request) {
    const first = JSON.stringify(request) === JSON.stringify(opening) && early;
    early = null;
    await loaded;
    askInPieces ??= powerparts.inPieces((body) => post("_frame", body));
    return (await first) || askInPieces(request);
  }

  // Null means: ask again.
  async function ask(request) {
    try {
      const reply = await fetchFrame(request);
      pace = Math.max(reply.pace ?? pace, EASING * pace);
      if (!reply.busy) return reply;
      await sleep(BUSY_MS * (1 + Math.random()));
    } catch {
      powerparts.paint.notice({ stale: true, notice: "The server is not answering. Trying again…" });
      await sleep(RETRY_MS);
    }
    return null;
  }

  // The figures of other settings on this page, outside the conversation.
  async function finishedFigures(link, isWanted) {
    const request = { path, query: link, edits: [], shown: 0, stage: 0, blank: true };
    while (isWanted()) {
      const reply = await ask(request);
      if (reply && (reply.stale || !(reply.drawn < reply.goal || reply.pending))) return reply.figures;
      if (reply) Object.assign(request, { shown: reply.drawn, stage: request.stage + 1 });
    }
  }

  function load(link, isNewEntry = false) {
    [query, edits, shown, stage, obsolete] = [link, [], 0, 0, sent];
    [gesture, newEntryAfter, answered] = [null, isNewEntry ? sent : null, false];
    send();
  }

  function open(pagePath) {
    [path, openedAt, blank, last] = [pagePath, location.pathname, true, null];
    play(false);
    load(location.search);
  }

  // Successive positions of one slider replace each other, so each starts from the same link. Dragging q up
  // and back then restores ⟨N⟩ and ⟨M⟩ exactly, whatever was rounded or clamped on the way.
  function edit(name, value, ends) {
    if (gesture !== name) {
      writeLink();
      newEntryAfter = sent;
    }
    gesture = typeof value === "number" || playing ? name : null;
    const [lastName, lastValue] = edits.at(-1) ?? [];
    if (lastName === name && typeof lastValue === "number" && typeof value === "number") edits = edits.slice(0, -1);
    else if (answered) [query, edits] = [last.query, []];
    edits = [...edits, [name, value]];
    if (!KEEP_THE_DRAWS.includes(name)) shown = 0;
    [stage, answered] = [0, false];
    if (typeof value === "number") slide(name, value, ends);
    else send();
  }

  // A stop is a function of its link alone, so that it can be fetched ahead and shown again: it is always `blank`.
  function slide(name, position, ends) {
    if (location.pathname !== openedAt) return;
    clearTimeout(restTimer);
    clearTimeout(playTimer);
    [restTimer, flying, waiting] = [null, false, false];
    sent++;
    const base = { path, query, edits: edits.slice(0, -1), shown, stage, blank: true };
    const key = JSON.stringify([path, query, base.edits, name]);
    if (dragBase !== key) {
      drag?.pause();
      dragBase = key;
      drag = new powerparts.Drag({
        ask: (at, wordless) => ask({ ...base, edits: [...base.edits, [name, at]], wordless }),
        show: (reply, isAtThumb) => receive({ ...reply, id: ++sent }, !isAtThumb),
        glimpse,
        pace: () => pace,
        ends,
      });
    }
    drag.moveTo(position);
  }

  // The words follow with the refinement, if the thumb rests here.
  function glimpse({ figures }, isAtThumb) {
    blank = true;
    if (isAtThumb) refineIn(REST_MS);
    powerparts.paint.glimpse(figures);
  }

  function hold(on) {
    const isLetGo = held && !on;
    held = on;
    if (!isLetGo) return;
    if (restTimer !== null) refineIn(0);
    else if (drag?.isBehind && !drag.hasAskedForThumb && pace > CROWDED_MS) refineIn(0);
  }

  function receive(reply, isPassing = false) {
    last = reply.query ? reply : last;
    if (reply.figures) blank = reply.stale || reply.pending; // an unfinished picture is not worth keeping
    const superseded = waiting || isPassing;
    if (!superseded) shown = reply.figures ? reply.drawn : 0;
    answered = !superseded && last === reply;
    const dragged = typeof edits.at(-1)?.[1] === "number";
    if (dragged && stage === 0) clearTimeout(linkTimer); // a new address would cost a moving thumb a frame
    if (linkTimer === null || (dragged && stage === 0)) linkTimer = setTimeout(writeLink, LINK_MS);
    if (!superseded && reply.notice) play(false);
    const pause = Math.max(reply.pause, pace, matchMedia("(prefers-reduced-motion)").matches ? CALM_MS : 0);
    const roundTrip = performance.now() - sentAt;
    // The next request leaves before this frame is painted, so that the server works meanwhile.
    if (waiting) send();
    else if (!isPassing && reply.figures && (reply.drawn < reply.goal || reply.pending)) refineIn(dragged && stage === 0 ? REST_MS : 0);
    else if (!isPassing && playing) queuePlay(pause - roundTrip);
    const kind = dragged ? "drag" : playing ? "play" : "step";
    powerparts.paint.frame(reply, edits.at(-1), superseded, { kind, pause: Math.max(pause, roundTrip) });
  }

  function refineIn(pause) {
    clearTimeout(restTimer);
    restTimer = setTimeout(() => {
      stage++;
      send();
    }, pause);
  }

  function writeLink() {
    clearTimeout(linkTimer);
    linkTimer = null;
    if (!last || last.id <= obsolete || last.query === location.search) return;
    const isNew = newEntryAfter !== null && last.id > newEntryAfter;
    history[isNew ? "pushState" : "replaceState"](history.state, "", location.pathname + last.query);
    if (isNew) newEntryAfter = null;
  }

  function leave() {
    obsolete = sent;
    drag?.pause();
    clearTimeout(restTimer);
    play(false);
  }

  function queuePlay(pause) {
    clearTimeout(playTimer);
    playTimer = setTimeout(() => {
      const next = last.play;
      if (next === null) play(false);
      edit("upto", String(next ?? ""));
    }, pause);
  }

  function play(on) {
    playing = on && last !== null;
    clearTimeout(playTimer);
    powerparts.paint.playing(playing);
    if (playing) queuePlay(0);
  }

  addEventListener("pointerdown", () => playing || (gesture = null), true);

  return {
    address,
    post,
    finishedFigures,
    open,
    load,
    edit,
    hold,
    writeLink,
    leave,
    play,
    state: () => ({ path, last, playing, held, edit: edits.at(-1), settled: !flying && !drag?.isBehind && last !== null && restTimer === null }),
  };
})();
