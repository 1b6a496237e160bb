"""Record the animation at the top of the README, in real time: python -m benchmarks.record"""

import base64
import io
import math
import threading
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

from PIL import Image
from selenium import webdriver

from benchmarks.mouse import drag_through, sweep
from powerparts._web.state.controls import LENGTH, SCALING
from tests.browsing import Dashboard, browser_options
from tests.remote import Remote
from tests.serving import serving

TARGET = Path(__file__).parent.parent / "docs" / "drag.webp"
LINK = "/overview?q=2&N=5100&M=4"
LAST_LENGTH = 50
# The shares of the cloud's panel through which the mouse goes, and in how many seconds: it draws, then moves.
SELECTING = [([(0.2, 0.17), (0.36, 0.38)], 0.6), ([(0.28, 0.28), (0.52, 0.5), (0.8, 0.62)], 1.6)]
SWEEP_SECONDS = 2.2
REST_SECONDS = 1.0
SCREEN, WIDTH = (1366, 768), 1024
SHORTEST_PICTURE = 0.035  # seconds
MOST_BYTES = 2_000_000


def film(camera: Any, pictures: list[tuple[float, str]], stop: threading.Event) -> None:
    """Gather each picture of the screen, with its time."""
    while not stop.is_set():
        message = camera.receive()
        if message.get("method") == "Page.screencastFrame":
            shot = message["params"]
            camera.send("Page.screencastFrameAck", sessionId=shot["sessionId"])
            pictures.append((shot["metadata"]["timestamp"], shot["data"]))


def perform(page: Any, mouse: Any) -> None:
    """Drag ⟨M⟩, select light draws and then heavy ones, and scale their diagrams by their own N and M."""
    time.sleep(REST_SECONDS)
    sweep(page, mouse, LENGTH.name, LENGTH.position(LAST_LENGTH), SWEEP_SECONDS)
    page.release()
    for shares, seconds in SELECTING:
        time.sleep(REST_SECONDS / 2)
        drag_through(page, mouse, [page.point_in("xy", *each) for each in shares], seconds)
        page.release()
    time.sleep(REST_SECONDS)
    page.choose(SCALING.name, "own")


def record() -> list[tuple[float, str]]:
    pictures: list[tuple[float, str]] = []
    with serving() as server, webdriver.Chrome(options=browser_options()) as driver:
        driver.set_window_size(SCREEN[0], SCREEN[1] + 200)
        page = Dashboard(driver, server.address)
        page.open(LINK)
        mouse, camera = Remote.to_page_of(driver), Remote.to_page_of(driver)
        camera.send("Page.startScreencast", format="jpeg", quality=95)
        stop = threading.Event()
        filming = threading.Thread(target=film, args=(camera, pictures, stop))
        filming.start()
        perform(page, mouse)
        stop.set()
        camera.send("Page.stopScreencast")  # its answer wakes the thread
        filming.join()
    return pictures


def save(pictures: list[tuple[float, str]]) -> None:
    kept = pictures[:1]
    for picture, following in zip(pictures[1:], [*pictures[2:], (math.inf, "")], strict=True):
        rests = following[0] - picture[0] > 3 * SHORTEST_PICTURE
        if rests or picture[0] - kept[-1][0] >= SHORTEST_PICTURE:
            kept.append(picture)
    times = [seconds for seconds, _ in kept]
    durations = [
        round(1000 * (end - start)) for start, end in pairwise([*times, times[-1] + 2 * REST_SECONDS])
    ]
    size = WIDTH, round(WIDTH * SCREEN[1] / SCREEN[0])
    images = [
        Image.open(io.BytesIO(base64.b64decode(data))).resize(size, Image.Resampling.LANCZOS)
        for _, data in kept
    ]
    images[0].save(TARGET, save_all=True, append_images=images[1:], duration=durations, quality=45, method=6)
    print(f"{TARGET.name}: {len(images)} pictures, {TARGET.stat().st_size:,} bytes")
    if TARGET.stat().st_size > MOST_BYTES:
        raise SystemExit("That is too large. Shorten the drags, or lower the quality.")


if __name__ == "__main__":
    save(record())
