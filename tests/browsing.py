"""Driving the dashboard as a visitor does, and reading what is plotted."""

import os
import shutil
from importlib.resources import files
from urllib.parse import parse_qsl, urlsplit

from dash.testing import wait
from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver import ActionChains, Keys

PATIENCE = 30  # seconds; a wait ends as soon as its condition holds
NO_BROWSER = "No browser could be started"
# Where the thumb of a control's slider is, or would be at a position.
THUMB = """(name, position) => {
    const slider = document.querySelector(`[data-control=${name}] [type=range]`);
    const { left, top, width, height } = slider.getBoundingClientRect();
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const thumb = rem * parseFloat(getComputedStyle(slider).getPropertyValue("--thumb"));
    const share = ((position ?? slider.value) - slider.min) / (slider.max - slider.min);
    return { x: left + thumb / 2 + share * (width - thumb), y: top + height / 2 };
}"""
PLOTS = "[...document.querySelectorAll('.graph')].filter((graph) => graph.offsetParent)"
SETTLED = f"""(() => {{
    const {{ settled, last, held }} = window.powerparts?.gate?.state() ?? {{}};
    const surface = held ? "canvas" : "plotly";
    const plotted = (graph) => graph.parentElement.dataset.surface === surface;
    const isShown = settled && document.body.dataset.page === last.page;
    return isShown && location.search === last.query && {PLOTS}.every(plotted);
}})()"""
FLAGS = [
    "--headless=new",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--disable-quic",
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup",  # a second of work at each start
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
]


def browser_options():
    os.environ["SE_AVOID_STATS"] = "true"
    if driver := shutil.which("chromedriver"):  # otherwise Selenium fetches one
        os.environ.update(SE_CHROMEDRIVER=driver, SE_OFFLINE="true")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or shutil.which("chromium-browser") or ""
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in [*FLAGS, "--no-sandbox"] if as_root else FLAGS:
        options.add_argument(flag)
    return options


def why_no_browser():
    try:
        webdriver.Chrome(options=browser_options()).quit()
    except WebDriverException as error:
        return f"{NO_BROWSER}: {error.msg}"
    return None


class Dashboard:
    def __init__(self, driver, address):
        self.driver, self.address = driver, address
        driver.set_script_timeout(PATIENCE)
        self.resize(1366, 768)

    def resize(self, width, height, ratio=1):
        metrics = {"width": width, "height": height, "deviceScaleFactor": ratio, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def delay(self, latency, *, offline=False):
        self.driver.set_network_conditions(offline=offline, latency=latency, throughput=-1)

    def prefer(self, feature, value):
        features = [{"name": f"prefers-{feature}", "value": value}]
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def save_into(self, folder):
        behaviour = {"behavior": "allow", "downloadPath": str(folder)}
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)

    def before_each_page(self, script):
        self.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": script})

    def js(self, expression, *arguments):
        return self.driver.execute_script(f"return {expression}", *arguments)

    def until(self, condition):
        return wait.until(condition, PATIENCE, poll=0.03)

    def until_js(self, expression, *arguments):
        """The page watches for itself, since asking it again and again takes a core's time from it."""
        script = f"""const done = arguments[arguments.length - 1];
            const look = () => (({expression}) ? done() : setTimeout(look, 10));
            look();"""
        self.driver.execute_async_script(script, *arguments)

    def settle(self):
        """Wait until the last frame is plotted and its link is in the address bar."""
        self.until_js(SETTLED)
        self.next_paint()  # only now does the canvas take over from the last picture
        self.until_js(SETTLED)

    def next_paint(self):
        self.driver.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0], 60))")

    def open(self, link):
        self.driver.get(self.address + link)
        self.settle()

    def visit(self, link):
        """As a link inside the page does, which is quicker than loading it."""
        go = "(history.pushState(null, '', arguments[0]), dispatchEvent(new PopStateEvent('popstate')))"
        self._until_answered(lambda: self.js(go, link))
        self.until_js("powerparts.gate.state().last.path === arguments[0]", link.partition("?")[0])
        self.settle()

    def act(self, action):
        """Do something that the server answers, and wait for the answer."""
        self._until_answered(action)
        self.settle()

    def _until_answered(self, action):
        before = self.js("powerparts.gate.state().last.id")
        action()
        self.until_js("![arguments[0], undefined].includes(powerparts.gate.state().last?.id)", before)

    def find(self, selector):
        return self.until(lambda: self.driver.find_elements("css selector", selector))[0]

    def reach(self, selector):
        """The first match that shows, after one click on the fold or the menu that holds it, if need be."""

        def shown():
            matches = self.driver.find_elements("css selector", selector)
            return next((each for each in matches if each.is_displayed()), None)

        def is_in(holder):
            return self.js("document.querySelector(arguments[0]).closest(arguments[1])", selector, holder)

        self.find(selector)
        if not (shown() or is_in("dialog")):  # what a dialog does not show yet comes with a reply
            self.find(".menu summary" if is_in("nav") else "[data-unfolds=settings]").click()
        element = self.until(shown)
        self.js("arguments[0].scrollIntoView({ block: 'nearest' })", element)
        return element

    def click(self, selector):
        self.act(self.reach(selector).click)

    def press(self, action):
        self.click(f"[data-action={action}]")

    def choose(self, name, value="1"):
        self.click(f"button[data-name={name}][data-value='{value}']")

    def type(self, name, text):
        box = self.reach(f"[data-control={name}] input")

        def typed():
            self.js("(arguments[0].focus(), arguments[0].select())", box)
            box.send_keys(text)
            self.next_paint()  # a person's Enter also comes after the page has taken the text
            return self.box(name) == text

        self.until(typed)
        self.act(lambda: box.send_keys(Keys.ENTER))

    def keys(self, *keys):
        """To whatever has the focus, without waiting for anything."""
        ActionChains(self.driver).send_keys(*keys).perform()

    def fill(self, name, *keys):
        """Click a box and type, likewise."""
        self.reach(f"[data-control={name}] input").click()
        self.keys(*keys)

    def box(self, name):
        return self.find(f"[data-control={name}] input").get_property("value")

    def mouse(self, event):
        """Selenium's own actions lose the pointer capture between two calls, and so the thumb."""
        held = {"button": "left", "buttons": int(event != "mouseReleased"), "clickCount": 1}
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": event, **self.pointer, **held})

    def grab(self, name):
        self.reach(f"[data-control={name}]")
        self.next_paint()
        self.pointer = self.js(f"({THUMB})(arguments[0])", name)
        self.mouse("mousePressed")

    def pull(self, pixels):
        self.pointer["x"] += pixels
        self.act(lambda: self.mouse("mouseMoved"))

    def release(self):
        self.mouse("mouseReleased")
        self.settle()

    def point_in(self, axes, across, up):
        """The pixel at these shares of the width and the height of the panel that selects along the axes."""
        box = self.js(f"document.querySelector('.brush[data-axes={axes}]').getBoundingClientRect()")
        return {"x": box["left"] + across * box["width"], "y": box["bottom"] - up * box["height"]}

    def zoom(self, graph):
        """As a dragged rectangle does. A browser without a screen has no mouse, and so offers none."""
        self.js("Plotly.relayout(arguments[0], { 'xaxis.range': [0, 1] }).then(() => null)", graph)
        self.next_paint()

    def serious_violations(self):
        """What axe finds against accessibility."""
        if not self.js("window.axe !== undefined"):
            self.driver.execute_script((files("axe_core_python") / "axe.min.js").read_text(encoding="utf-8"))
        found = self.driver.execute_async_script(
            "axe.run({ resultTypes: ['violations'] }).then((result) => arguments[0](result.violations))"
        )
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        return [(each["id"], each["nodes"][0]["html"][:150]) for each in serious]

    def text(self, slot):
        return self.find(f"[data-text='{slot}']").get_property("textContent")

    def trace(self, graph, name):
        traces = self.js(f"powerparts.plots.figureOf(document.getElementById('{graph}')).data")
        return next(trace for trace in traces if trace["name"] == name)

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.driver.current_url).query))

    @property
    def notice(self):
        return self.find(".notice p").text

    @property
    def stale(self):
        return self.js("document.body.classList.contains('stale')")
