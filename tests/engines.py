"""Firefox, and any browser that Selenium drives, behind the same few methods."""

import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager

from browsing import PATIENCE
from dash.testing.wait import until
from node import require
from remote import Remote
from selenium import webdriver


class Firefox:
    """It is driven over WebDriver BiDi, and so needs no driver."""

    def __init__(self, remote):
        self.remote = remote
        remote.call("session.new", capabilities={})
        remote.call("session.subscribe", events=["log.entryAdded"])
        self.context = remote.call("browsingContext.create", type="tab")["context"]
        self.do("browsingContext.setViewport", viewport={"width": 1366, "height": 768})

    def do(self, command, **options):
        return self.remote.call(command, context=self.context, **options)

    def go(self, address):
        self.do("browsingContext.navigate", url=address, wait="complete")

    def js(self, expression):
        target = {"context": self.context}
        code = f"JSON.stringify({expression}) ?? 'null'"
        reply = self.remote.call("script.evaluate", expression=code, target=target, awaitPromise=False)
        return json.loads(reply["result"]["value"])

    def mouse(self, *actions):
        self.do("input.performActions", actions=[{"type": "pointer", "id": "mouse", "actions": actions}])

    def keys(self, *actions):
        self.do("input.performActions", actions=[{"type": "key", "id": "keys", "actions": actions}])

    def wait_for(self, surface, plot="length"):
        shown = f"document.querySelector('.plot-{plot} [data-surface={surface}]')"
        ready = "powerparts.gate.state().settled && location.search === powerparts.gate.state().last.query"
        until(lambda: self.js(f"Boolean({shown}) && {ready}"), PATIENCE, poll=0.05)


class Driven:
    def __init__(self, driver):
        self.driver = driver

    def go(self, address):
        self.driver.get(address)

    def js(self, expression):
        return json.loads(self.driver.execute_script(f"return JSON.stringify({expression}) ?? 'null'"))

    def mouse(self, *actions):
        self.driver.execute("actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]})

    def keys(self, *actions):
        self.driver.execute("actions", {"actions": [{"type": "key", "id": "keys", "actions": actions}]})


@contextmanager
def running_firefox(profile):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    require(program, "Firefox")
    (profile / "user.js").write_text('user_pref("network.dns.disabled", true);')  # it stays on loopback
    words = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        try:
            addresses = (re.search(r"listening on (ws://\S+)", line) for line in process.stderr)
            yield Firefox(Remote(f"{next(filter(None, addresses))[1]}/session"))
        finally:
            process.terminate()


@contextmanager
def running_webkit():
    """WebKitGTK, which has Safari's engine. It has no headless mode, so it gets a screen in memory."""
    program = shutil.which("WebKitWebDriver")
    require(program and shutil.which("Xvfb"), "WebKitGTK's driver or Xvfb")
    words = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x900x24"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            environment = os.environ | {"DISPLAY": f":{screen.stdout.readline().strip()}"}
            service = webdriver.WebKitGTKService(program, env=environment)
            with webdriver.WebKitGTK(options=webdriver.WebKitGTKOptions(), service=service) as driver:
                driver.set_window_size(1366, 800)
                yield Driven(driver)
        finally:
            screen.terminate()
