// The conversation with the server. One request is in flight at a time and the latest edits go next, so a
// drag redraws as fast as frames arrive. Refinement and Play go through the same gate.
window.powerparts = window.powerparts || {};

powerparts.gate = (() => {
  const RETRY_MS = 1000;
  const LINK_MS = 350; // Safari refuses more than 100 address changes in 30 seconds

  let path = null;
  let query = ""; // the link that `edits` apply to
  let edits = [];
  let shown = 0;
  let blank = true;
  let last = null; // the latest reply
  let sent = 0;
  let flying = null; // the id of the request in flight
  let waiting = false; // something has changed since that request left
  let obsolete = 0; // replies up to this id are for a page or a link that has gone
  let playing = false;
  let playTimer = null;
  let linkTimer = null;

  function send() {
    waiting = flying !== null;
    if (waiting || path === null) return;
    flying = ++sent;
    dash_clientside.set_props("request", { data: { id: flying, path, query, edits, shown, blank } });
  }

  function load(link) {
    [query, edits, shown, obsolete] = [link, [], 0, sent];
    send();
  }

  function open(pagePath) {
    [path, blank, last] = [pagePath, true, null];
    play(false);
    load(location.search);
  }

  // Successive edits of one control replace each other, so each starts from the same link. Dragging q up
  // and back then restores ⟨N⟩ and ⟨M⟩ exactly, whatever was rounded or clamped on the way.
  function edit(name, value) {
    if (edits.at(-1)?.[0] === name) edits = edits.slice(0, -1);
    else if (flying === null && last) [query, edits] = [last.query, []];
    edits = [...edits, [name, value]];
    if (name !== "upto" && name !== "size") shown = 0;
    send();
  }

  function receive(reply) {
    if (!reply || reply.id !== flying) return;
    flying = null;
    if (reply.id > obsolete) {
      last = reply.query ? reply : last;
      blank = blank && !reply.figures;
      if (!waiting) shown = reply.stale ? 0 : reply.drawn;
      powerparts.paint.frame(reply, edits.at(-1), waiting);
      linkTimer ??= setTimeout(writeLink, LINK_MS);
      if (!waiting && reply.notice) play(false);
      if (!reply.stale && reply.drawn < reply.goal) waiting = true;
      else if (playing && !waiting) queuePlay(reply.pause);
    }
    if (waiting) send();
  }

  // Dash reports the end of a request even when it fails. One that brought no reply is sent again.
  function ended() {
    const id = flying;
    setTimeout(() => {
      if (id === null || id !== flying) return;
      powerparts.paint.notice({ stale: true, notice: "The server is not answering. Trying again…" });
      flying = null;
      send();
    }, RETRY_MS);
  }

  function writeLink() {
    clearTimeout(linkTimer);
    linkTimer = null;
    if (last && last.id > obsolete) history.replaceState(history.state, "", location.pathname + last.query);
  }

  function leave() {
    obsolete = sent;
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

  return {
    open,
    load,
    edit,
    receive,
    ended,
    writeLink,
    leave,
    play,
    state: () => ({ path, last, playing, edit: edits.at(-1), settled: flying === null && !blank }),
  };
})();
