"""A socket straight to a browser: Chromium's DevTools protocol and Firefox's WebDriver BiDi look alike."""

import itertools
import json
import time
from urllib.request import urlopen

import websocket

from tests.browsing import PATIENCE, THUMB

MOVES_A_SECOND = 60


class Remote:
    def __init__(self, address):
        self._socket = websocket.create_connection(
            address, PATIENCE, suppress_origin=True, http_no_proxy=["*"], skip_utf8_validation=True
        )
        self._numbers = itertools.count(1)
        self.events = []

    @classmethod
    def to_page_of(cls, driver):
        """Beside Selenium, whose every command waits for its answer."""
        address = driver.capabilities["goog:chromeOptions"]["debuggerAddress"]
        with urlopen(f"http://{address}/json") as reply:
            pages = [target for target in json.load(reply) if target["id"] == driver.current_window_handle]
        return cls(pages[0]["webSocketDebuggerUrl"])

    def send(self, method, **params):
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        return number

    def receive(self):
        message = json.loads(self._socket.recv())
        assert "error" not in message, message
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        number = self.send(method, **params)
        while (message := self.receive()).get("id") != number:
            pass
        return message["result"]

    def close(self):
        self._socket.close()


def sweep(dashboard, remote, name, position, seconds):
    """Drag a thumb evenly to a position, without waiting for the page, as a mouse does. It stays held."""
    start, end = (dashboard.js(f"({THUMB})(...arguments)", name, at) for at in (None, position))
    held = {"button": "left", "buttons": 1, "clickCount": 1, "y": start["y"]}
    remote.call("Input.dispatchMouseEvent", type="mousePressed", x=start["x"], **held)
    moves, began = round(seconds * MOVES_A_SECOND), time.perf_counter()
    for move in range(1, moves + 1):
        time.sleep(max(began + move / MOVES_A_SECOND - time.perf_counter(), 0))
        x = start["x"] + (end["x"] - start["x"]) * move / moves
        remote.send("Input.dispatchMouseEvent", type="mouseMoved", x=x, **held)
    dashboard.pointer = end
