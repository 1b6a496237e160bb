import os
import subprocess

import pytest
from browsing import NO_BROWSER, Dashboard, browser_options, why_no_browser
from dash.testing.composite import DashComposite
from engines import running_firefox, running_webkit
from frames import the_app
from hypothesis import settings
from serving import POWERPARTS, serving

from powerparts._web.hosting.server import ready_app

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    ready_app()  # compiles the kernels once, and not in each process


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Every browser test takes seconds, so only those that are marked as quick stay in `make test`."""
    for item in items:
        if {"chromium", "firefox", "webkit"} & set(
            getattr(item, "fixturenames", ())
        ) and not item.get_closest_marker("quick"):
            item.add_marker(pytest.mark.slow)


def pytest_terminal_summary(terminalreporter):
    reasons = (
        report.longrepr[-1].removeprefix("Skipped: ") for report in terminalreporter.stats.get("skipped", [])
    )
    if reason := next((each for each in reasons if each.startswith(NO_BROWSER)), None):
        terminalreporter.section("THE BROWSER TESTS DID NOT RUN", "!", red=True, bold=True)
        terminalreporter.line(f"{reason}\nInstall Chrome, or Chromium and its driver, and run them again.")


@pytest.fixture(scope="session")
def app():
    return the_app()


@pytest.fixture
def in_app(app):
    with app.server.app_context():
        yield


@pytest.fixture(scope="session")
def browser_found():
    if reason := why_no_browser():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def server():
    with serving() as process:
        yield process


@pytest.fixture(scope="session")
def address(server):
    return server.address


@pytest.fixture(scope="session")
def chromium(browser_found, tmp_path_factory):
    own = {"options": [browser_options()], "download_path": str(tmp_path_factory.mktemp("downloads"))}
    with DashComposite(server=None, browser="chrome", percy_run=False, **own) as browser:
        yield browser


@pytest.fixture
def dash_duo(chromium):
    """Dash's own would start a browser for each test, and parse plotly.js anew. A new tab is as clean."""
    yield chromium
    driver = chromium.driver
    if driver.current_url.startswith("http"):
        driver.execute_script("localStorage.clear()")
    used = driver.current_window_handle
    driver.switch_to.new_window("tab")
    fresh = driver.current_window_handle
    driver.switch_to.window(used)
    driver.close()
    driver.switch_to.window(fresh)
    driver.set_network_conditions(latency=0, throughput=-1)
    chromium.get_logs()  # reading them empties them


@pytest.fixture
def dashboard(address, dash_duo):
    """The production server in a real browser. The console must stay clean."""
    yield Dashboard(dash_duo.driver, address)
    assert dash_duo.get_logs() == []


@pytest.fixture
def firefox(tmp_path):
    with running_firefox(tmp_path) as browser:
        yield browser


@pytest.fixture
def webkit():
    with running_webkit() as browser:
        yield browser


@pytest.fixture(scope="session")
def tour_page(tmp_path_factory, worker_id):
    """The tour as one file. It takes half a minute, so the processes of a run share it."""
    own = tmp_path_factory.getbasetemp()
    page = (own if worker_id == "master" else own.parent) / "tour.html"
    if not page.exists():
        subprocess.run([*POWERPARTS, "lesson", "--out", own / "new.html"], check=True)
        (own / "new.html").replace(page)
    return page
