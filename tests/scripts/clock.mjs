// A clock that a test moves by hand, in the place of `setTimeout` and `performance.now`.
const timers = new Map();
let [now, count] = [0, 0];

globalThis.setTimeout = (task, delay = 0) => {
  timers.set(++count, { task, due: now + Math.max(delay, 0) });
  return count;
};
globalThis.clearTimeout = (timer) => timers.delete(timer);
performance.now = () => now;

/** @param {number} milliseconds */
export const after = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/** Run whatever falls due in this time. @param {number} milliseconds */
export async function pass(milliseconds) {
  const end = now + milliseconds;
  for (;;) {
    await new Promise(setImmediate);
    const [next] = [...timers].sort((one, other) => one[1].due - other[1].due);
    if (!next || next[1].due > end) break;
    timers.delete(next[0]);
    now = next[1].due;
    next[1].task();
  }
  now = end;
}
