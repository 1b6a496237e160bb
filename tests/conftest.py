import os

import pytest
from browsing import Dashboard, browser_options, why_no_browser
from hypothesis import settings
from serving import serving

from powerparts._web.app import create_app

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")

NO_BROWSER = pytest.StashKey[str]()


def pytest_setup_options():
    return browser_options()


def pytest_terminal_summary(terminalreporter, config):
    if reason := config.stash.get(NO_BROWSER, None):
        terminalreporter.section("THE BROWSER TESTS DID NOT RUN", "!", red=True, bold=True)
        terminalreporter.line(f"{reason}\nInstall Chrome, or Chromium and its driver, and run them again.")


@pytest.fixture(scope="session")
def app():
    return create_app()


@pytest.fixture
def in_app(app):
    with app.server.app_context():
        yield


@pytest.fixture(scope="session")
def browser_found(pytestconfig):
    if reason := why_no_browser():
        pytestconfig.stash[NO_BROWSER] = reason
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def address():
    with serving() as server:
        yield server.address


@pytest.fixture
def dashboard(browser_found, address, dash_duo):
    """The production server in a real browser. The console must stay clean."""
    yield Dashboard(dash_duo.driver, address)
    assert dash_duo.get_logs() == []
