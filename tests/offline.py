"""A lesson's own page: writing it, reading what it stores, and looking at it in a browser."""

import base64
import json
import re
import zlib

import numpy as np

from powerparts._cli import main

# The scene is on the screen, and every plot has been painted.
IS_PAINTED = """(() => {
    const frames = [...document.querySelectorAll(".frame")].filter((frame) => frame.offsetParent);
    const isPainted = (frame) => frame.dataset.surface === "canvas";
    return Boolean(window.powerparts?.gate?.state().picture) && frames.length > 0 && frames.every(isPainted);
})()"""
LINK_SHOWN = "powerparts.gate.state().picture.frame.link"
COLOURS = """((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(data.buffer)).size;
})(document.querySelector(".frame > canvas"))"""


def write_page(folder, lesson):
    (folder / "lesson.md").write_text(lesson, encoding="utf-8")
    assert main(["lesson", str(folder / "lesson.md"), "--out", str(folder / "page.html")]) == 0
    return folder / "page.html"


def stored_scenes(html):
    """Each scene's description, with its `frames`, read without the page's own script."""
    return [_scene(archive) for archive in re.findall(r'<data id="scene-\d+" value="([^"]*)"', html)]


def _scene(archive):
    lines = [json.loads(line) for line in zlib.decompress(base64.b64decode(archive)).splitlines()]
    lists = [_numbers(line) for line in lines if "values" in line or "step" in line]
    frames = [line for line in lines if "at" in line]
    for frame in frames:
        for trace in (trace for figure in frame["figures"].values() for trace in figure["data"]):
            trace |= {name: lists[trace[name]["list"]] for name in "xyz" if isinstance(trace.get(name), dict)}
    return lines[-1]["scene"] | {"frames": frames}


def _numbers(line):
    if "values" in line:
        return line["values"]
    differences = np.array(line["differences"], dtype=float)
    units = np.where(np.isnan(differences), np.nan, np.nancumsum(differences)) * line["step"]
    return 10**units if line["log"] else units
