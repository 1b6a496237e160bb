"""Comparing two screenshots of a plot."""

import base64
import io

import numpy as np
from PIL import Image
from scipy import ndimage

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
    near = (2 * ratio + 1, 2 * ratio + 1, 1)

    def beyond(own, theirs):
        lightest, darkest = ndimage.maximum_filter(theirs, near), ndimage.minimum_filter(theirs, near)
        return np.maximum(own - lightest, darkest - own).max(axis=2) > _NOTICEABLE

    return np.count_nonzero(beyond(one, other) | beyond(other, one)) / ratio**2
