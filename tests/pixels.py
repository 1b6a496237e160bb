"""Comparing two screenshots of a plot."""

import base64
import io
import itertools

import numpy as np
from PIL import Image

_NOTICEABLE = 16  # of 255, in any channel. A grid line differs from its background by 19 or more.
_AROUND_THE_PLOTS = """(() => {
    const frames = [...document.querySelectorAll(".frame")].filter((frame) => frame.offsetParent);
    const ends = (side) => frames.map((frame) => frame.getBoundingClientRect()[side]);
    const [x, y] = [Math.floor(Math.min(...ends("left"))), Math.floor(Math.min(...ends("top")))];
    return { x, y, width: Math.max(...ends("right")) - x, height: Math.max(...ends("bottom")) - y, scale: 1 };
})()"""


def plots_on_screen(dashboard):
    options = {"clip": dashboard.js(_AROUND_THE_PLOTS), "optimizeForSpeed": True}
    shot = dashboard.driver.execute_cdp_cmd("Page.captureScreenshot", options)["data"]
    return np.array(Image.open(io.BytesIO(base64.b64decode(shot))).convert("RGB"), np.int16)


def strays(one, other, ratio=1):
    """The area, in CSS pixels, whose colour the other picture has nowhere within one CSS pixel."""
    rows, columns = np.nonzero((np.abs(one - other) > _NOTICEABLE).any(axis=2))  # no other pixel can stray

    def beyond(own, theirs):
        padded = np.pad(theirs, [(ratio, ratio), (ratio, ratio), (0, 0)], "edge")
        shifts = itertools.product(range(2 * ratio + 1), repeat=2)
        near = np.array([padded[rows + down, columns + right] for down, right in shifts])
        colours = own[rows, columns]
        return np.maximum(colours - near.max(axis=0), near.min(axis=0) - colours).max(axis=1) > _NOTICEABLE

    return np.count_nonzero(beyond(one, other) | beyond(other, one)) / ratio**2
