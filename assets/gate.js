// The conversation with the server. One request is in flight at a time and the latest edits go next.
// `settings.mjs` owns the edits. Refinement and Play go through the same gate, and a slider's moves through `drag.mjs`.
// It uses `fetch`, since a round trip through Dash's store takes as long as drawing the sample.
window.powerparts = window.powerparts || {};

powerparts.gate = (() => {
  const HOME = document.querySelector("link[rel=home]").href;
  const BUSY_MS = 300;
  const CALM_MS = 600; // between two frames of Play, for those who ask for less motion
  const KEEP_THE_DRAWS = ["upto", "step", "size", "rounds", "pin", "lock", "snapshot", "present", "scene", "hide", "within", "dismiss", "select", "scaling"];
  const RETRY_MS = 1000;
  const EARLY_MS = 1500; // after which the first frame is asked for again, and watched like any other
  const REST_MS = 150; // more draws and late layers wait for the thumb to rest
  const CROWDED_MS = 150; // at a slower pace than this, a drag ends with one request instead of two
  const EASING = 0.7; // a slow pace is lifted by degrees, since the next reply may come from an idler process

  let settings = null; // their owner, once the modules have run
  let shown = 0;
  let stage = 0; // frames asked for since the first one of these settings
  let blank = true;
  let last = null; // the latest reply
  let sent = 0;
  let flying = false;
  let idling = false; // that request only refines the picture, and an edit need not wait for it
  let restTimer = null;
  let playing = false;
  let playTimer = null;
  let drag = null;
  let dragGesture = null;
  let held = false; // a thumb is under the pointer
  let pace = 40; // the least time between two requests for motion, which each reply sets
  let sentAt = 0;
  let askInPieces = null;

  async function send() {
    clearTimeout(restTimer);
    restTimer = null;
    drag?.pause();
    if (flying && !idling) return;
    [flying, idling] = [true, stage > 0];
    const id = ++sent;
    if (!idling) sentAt = performance.now();
    const { edits, request } = settings.question();
    const reply = await ask({ ...request, page: page(), shown, stage, blank }, () => id === sent);
    if (id !== sent) return;
    flying = false;
    if (reply) receive(edits, { ...reply, id });
    else send();
  }

  const page = () => last?.page ?? ""; // whose layout has come
  const sleep = (time) => new Promise((resume) => setTimeout(resume, time));

  // HTML may write a link's & as &#38;. A browser takes all from that # on for a fragment.
  if (/&(amp;)*$/.test(location.search) && /^#x?[\da-f]+;/i.test(location.hash)) {
    history.replaceState(history.state, "", location.pathname + location.search + location.hash.replaceAll("#", "%23"));
  }

  // The first frame is asked for at once, and is made while Dash loads.
  const opening = { path: location.pathname.slice(new URL(HOME).pathname.length - 1), query: location.search, edits: [], page: page(), shown, stage, blank };
  const posting = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(opening) };
  let early = fetch(`${HOME}_frame`, posting).then((response) => response.json()).catch(() => null);

  async function fetchFrame(request, isWanted) {
    const first = JSON.stringify(request) === JSON.stringify(opening) && early;
    early = null;
    return (first && (await Promise.race([first, sleep(EARLY_MS)]))) || askInPieces(request, isWanted);
  }

  // Null means: ask again.
  async function ask(request, isWanted) {
    try {
      const reply = await fetchFrame(request, isWanted);
      pace = Math.max(reply.pace ?? pace, EASING * pace);
      if (!reply.busy) return reply;
      await sleep(BUSY_MS * (1 + Math.random()));
    } catch (error) {
      if (error.isRefusal) return { stale: true, notice: `${error.message} Reload the page.` };
      await sleep(RETRY_MS);
    }
    return null;
  }

  // The figures of other settings on this page, outside the conversation.
  async function finishedFigures(link, isWanted) {
    const request = { path: last.path, query: link, edits: [], shown: 0, stage: 0, blank: true };
    while (isWanted()) {
      const reply = await ask(request, isWanted);
      if (reply && (reply.stale || !(reply.drawn < reply.goal || reply.pending))) return reply.figures;
      if (reply) Object.assign(request, { shown: reply.drawn, stage: request.stage + 1 });
    }
  }

  function changed(edit) {
    clearTimeout(playTimer);
    if (!KEEP_THE_DRAWS.includes(edit?.name)) shown = 0;
    stage = 0;
    if (edit?.gesture.kind === "drag" && settings.question().isWhole) return slide(edit);
    if (!edit) {
      [flying, blank] = [false, true];
      play(false);
    }
    send();
  }

  // A stop is a function of its link alone, so that it can be fetched ahead and shown again: it is always `blank`.
  function slide({ name, value, ends, gesture }) {
    clearTimeout(restTimer);
    [restTimer, flying] = [null, false];
    sent++;
    if (dragGesture !== gesture) {
      const { edits, request } = settings.question();
      const [earlier, base] = [edits.slice(0, -1), { ...request, shown, stage, blank: true }];
      drag?.pause();
      dragGesture = gesture;
      drag = new powerparts.Drag({
        ask: (at, wordless) => ask({ ...base, page: page(), edits: [...base.edits.slice(0, -1), [name, at]], wordless }),
        show: (reply, isAtThumb) => receive(isAtThumb ? [...earlier, settings.lastEdit] : earlier, { ...reply, id: ++sent }, !isAtThumb),
        glimpse,
        pace: () => pace,
        ends,
      });
    }
    drag.moveTo(value);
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

  function receive(edits, reply, isPassing = false) {
    if (reply.query) last = reply;
    if (reply.figures) blank = reply.stale || reply.pending; // an unfinished picture is not worth keeping
    settings.accept(edits, reply);
    const superseded = !settings.isAnswered;
    if (!superseded) shown = reply.figures ? reply.drawn : 0;
    const dragged = settings.lastEdit?.gesture.kind === "drag";
    if (!superseded && reply.stale) play(false);
    const pause = Math.max(reply.pause, pace, matchMedia("(prefers-reduced-motion)").matches ? CALM_MS : 0);
    const roundTrip = performance.now() - sentAt;
    // The next request leaves before this frame is painted, so that the server works meanwhile.
    if (superseded && !isPassing) send();
    else if (!isPassing && reply.figures && (reply.drawn < reply.goal || reply.pending)) refineIn(dragged && stage === 0 ? REST_MS : 0);
    else if (!isPassing && playing) queuePlay(pause - roundTrip);
    const kind = dragged ? "drag" : playing ? "play" : "step";
    powerparts.paint.frame(reply, { kind, pause: Math.max(pause, roundTrip) });
  }

  function refineIn(pause) {
    clearTimeout(restTimer);
    restTimer = setTimeout(() => {
      stage++;
      send();
    }, pause);
  }

  function queuePlay(pause) {
    clearTimeout(playTimer);
    playTimer = setTimeout(() => {
      const next = last.play;
      if (next === null) play(false);
      settings.advance("upto", String(next ?? ""));
    }, pause);
  }

  function play(on) {
    playing = on && last !== null;
    clearTimeout(playTimer);
    powerparts.paint.playing(playing);
    if (playing && settings.isAnswered) queuePlay(0);
  }

  addEventListener("DOMContentLoaded", () => {
    askInPieces = powerparts.inPieces((body, isWanted) => powerparts.connection.post("_frame", body, body.stage ? "long" : "quick", isWanted));
    ({ settings } = powerparts);
    settings.listen(changed);
    settings.open();
  });

  return {
    finishedFigures,
    hold,
    play,
    state: () => ({ last, playing, held, settled: !flying && !drag?.isBehind && restTimer === null && Boolean(settings?.isAnswered) }),
  };
})();
