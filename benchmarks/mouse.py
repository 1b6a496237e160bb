"""A mouse that, like a real one, does not wait for the page."""

import time
from typing import Any

from tests.browsing import THUMB

MOVES_A_SECOND = 60


def sweep(page: Any, remote: Any, slider: str, position: float, seconds: float) -> None:
    """Drag a thumb evenly to a position. It stays held."""
    start, end = (page.js(f"({THUMB})(...arguments)", slider, at) for at in (None, position))
    held = {"button": "left", "buttons": 1, "clickCount": 1, "y": start["y"]}
    remote.call("Input.dispatchMouseEvent", type="mousePressed", x=start["x"], **held)
    moves, began = round(seconds * MOVES_A_SECOND), time.perf_counter()
    for move in range(1, moves + 1):
        time.sleep(max(began + move / MOVES_A_SECOND - time.perf_counter(), 0))
        x = start["x"] + (end["x"] - start["x"]) * move / moves
        remote.send("Input.dispatchMouseEvent", type="mouseMoved", x=x, **held)
    page.pointer = end
