// Asks for a frame without the large pieces that the last one brought. `_web/hosting/packing.py` is the other half.

/** @typedef {Map<string, unknown>} Held each piece under its digest */

/** @param {unknown} packed @param {Held} held @param {Held} found gets every piece of this reply */
function restored(packed, held, found) {
  if (packed === null || typeof packed !== "object") return packed;
  if (Array.isArray(packed)) return packed.map((item) => restored(item, held, found));
  if ("piece" in packed) {
    found.set(packed.piece, packed.value ?? held.get(packed.piece));
    return found.get(packed.piece);
  }
  return Object.fromEntries(Object.entries(packed).map(([name, item]) => [name, restored(item, held, found)]));
}

/**
 * @param {(request: object, isWanted?: () => boolean) => Promise<object>} post
 * @returns {(request: object, isWanted?: () => boolean) => Promise<object>} like `post`. Replies share their pieces, so they must not be changed.
 */
export function inPieces(post) {
  let latest = new Map();
  return async (request, isWanted) => {
    const [held, found] = [latest, new Map()]; // another reply may come while this one is awaited
    const reply = restored(await post({ ...request, known: [...held.keys()] }, isWanted), held, found);
    if (reply.figures) latest = found;
    return reply;
  };
}

(globalThis.powerparts ??= {}).inPieces = inPieces;
