/** Seeded numbers from 0 to 1. @param {number} seed a positive integer @returns {() => number} */
export function randomFrom(seed) {
  let state = seed * 7919;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
