"""A socket straight to a browser: Chromium's DevTools protocol and Firefox's WebDriver BiDi look alike."""

import itertools
import json
from urllib.request import urlopen

import websocket

PATIENCE = 60  # seconds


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
