// A finger on a slider may mean to scroll. The browser moves the thumb at once, so that move waits until it is clear.
const DRAG_PIXELS = 6;

/**
 * @param {HTMLInputElement} slider
 * @param {() => void} moved is called for each move that the visitor means
 * @param {() => void} restored is called once the thumb is back, after a move that they did not mean
 */
export function onMeantMoves(slider, moved, restored) {
  let touch = null; // while it is not yet a drag

  function confirm() {
    if (!touch || touch.isScrolling) return;
    const hasMoved = touch.value !== slider.value;
    touch = null;
    if (hasMoved) moved();
  }

  function restore() {
    slider.value = touch.value;
    restored();
  }

  slider.addEventListener("pointerdown", ({ pointerType, clientX }) => {
    touch = pointerType === "touch" ? { value: slider.value, x: clientX, isScrolling: false } : null;
  });
  slider.addEventListener("pointermove", ({ clientX }) => touch && Math.abs(clientX - touch.x) > DRAG_PIXELS && confirm());
  slider.addEventListener("pointerup", confirm);
  slider.addEventListener("pointercancel", () => {
    if (!touch) return;
    touch.isScrolling = true;
    restore();
  });
  for (const end of ["touchend", "touchcancel"]) slider.addEventListener(end, () => (touch = null));
  slider.addEventListener("input", () => {
    if (!touch) moved();
    else if (touch.isScrolling) restore();
  });
}
