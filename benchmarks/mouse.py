"""A mouse that, like a real one, does not wait for the page."""

import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from tests.browsing import THUMB

MOVES_A_SECOND = 60

Point = dict[str, float]  # "x" and "y", in the pixels of the page


def sweep(page: Any, remote: Any, slider: str, position: float, seconds: float) -> None:
    """Drag a thumb evenly to a position. It stays held."""
    drag_through(
        page, remote, [page.js(f"({THUMB})(...arguments)", slider, at) for at in (None, position)], seconds
    )


def drag_through(page: Any, remote: Any, points: Sequence[Point], seconds: float) -> None:
    """Press on the first point, and go through the others at even times. The button stays held."""
    held = {"button": "left", "buttons": 1, "clickCount": 1}
    remote.call("Input.dispatchMouseEvent", type="mousePressed", **points[0], **held)
    moves, began = round(seconds * MOVES_A_SECOND), time.perf_counter()
    times = np.linspace(0, moves, len(points))
    for move in range(1, moves + 1):
        time.sleep(max(began + move / MOVES_A_SECOND - time.perf_counter(), 0))
        place = {axis: float(np.interp(move, times, [point[axis] for point in points])) for axis in "xy"}
        remote.send("Input.dispatchMouseEvent", type="mouseMoved", **place, **held)
    page.pointer = points[-1]
