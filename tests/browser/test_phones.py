"""What Share gives to a class: a link that their phones can open, its QR code, and an iframe."""

import os
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import segno
from browsing import Dashboard
from selenium.webdriver import Keys
from serving import serving

TWO_NETWORKS = """const ownFetch = fetch;
window.fetch = (link, options) => (String(link).endsWith("_homes") ? Promise.resolve(Response.json({
    classroom: true,
    homes: [
        { home: "http://10.0.0.5:8050/", network: "wlan0" },
        { home: "http://10.8.0.2:8050/", network: "tun0" },
    ],
})) : ownFetch(link, options));"""


def code_of(link):
    return segno.make_qr(link, error="L").svg_data_uri(scale=4, light="white")


def share(dashboard):
    dashboard.reach("[data-action=share]").click()
    dashboard.until(lambda: dashboard.find("#program").text)
    dashboard.until_js("document.querySelector('#shared-code:is([src], [hidden])')")
    return dashboard.find("#shared-link").get_property("textContent")


def copied(dashboard, action):
    dashboard.js(
        "(window.copied = '', navigator.clipboard.writeText = async (text) => (window.copied = text))"
    )
    dashboard.find(f"[data-action={action}]").click()
    return dashboard.until(lambda: dashboard.js("copied"))


def test_a_private_link_says_so_and_a_students_link_does_not_present(dashboard):
    dashboard.open("/shape?diagrams=1&scene=6&present=1")
    link = share(dashboard)
    assert link == dashboard.driver.current_url.replace("&present=1", "") == copied(dashboard, "copy-link")
    assert dashboard.find("#shared-code").get_attribute("src") == code_of(link)
    assert "present" not in copied(dashboard, "copy-embed")
    assert "works on this computer only" in dashboard.find("#share").text
    assert "powerparts serve --classroom" in dashboard.find("#share").text


def test_a_public_address_is_in_all_that_is_handed_out(dash_duo):
    public = "https://maths.example.org/lab/"
    with serving(env=os.environ | {"POWERPARTS_PUBLIC_URL": public}) as server:
        dashboard = Dashboard(dash_duo.driver, server.address)
        dashboard.resize(1024, 768)
        dashboard.open("/shape?diagrams=1&present=1")
        link = share(dashboard)
        assert link.startswith(f"{public}shape?q=2")
        assert f'src="{public}shape?q=2' in copied(dashboard, "copy-embed")
        assert "this computer only" not in dashboard.find("#share").text

        dashboard.keys("q")
        code = dashboard.find("#hall-code img")
        dashboard.until(lambda: code.get_attribute("src") == code_of(link))
        assert min(code.rect["width"], code.rect["height"]) > 0.85 * 768
        assert dashboard.find("#hall-address").text == "Or start at maths.example.org/lab"
        dashboard.keys("q")
        assert not code.is_displayed()


def test_the_lecturer_chooses_among_networks_once(dashboard):
    dashboard.before_each_page(TWO_NETWORKS)
    dashboard.open("/")
    assert share(dashboard).startswith("http://10.0.0.5:8050/?q=2")
    dashboard.find("#homes button:last-child").click()
    link = dashboard.driver.current_url.replace(dashboard.address, "http://10.8.0.2:8050")
    dashboard.until(lambda: dashboard.find("#shared-code").get_attribute("src") == code_of(link))
    dashboard.open("/")
    assert share(dashboard) == link
    assert dashboard.find("#homes [aria-pressed=true]").text == "tun0: 10.8.0.2"


def test_the_address_is_looked_up_again_after_a_lost_request(dashboard):
    dashboard.before_each_page(TWO_NETWORKS)
    dashboard.before_each_page("""let isLost = true;
        const sound = fetch;
        window.fetch = (link, options) => {
            if (!(isLost && String(link).endsWith("_homes"))) return sound(link, options);
            isLost = false;
            return Promise.reject(new TypeError("lost"));
        };""")
    dashboard.open("/")
    assert share(dashboard).startswith("http://10.0.0.5:8050/?q=2")


def test_a_link_too_long_for_a_code_gets_a_sentence(dashboard):
    dashboard.open(f"/?N=3000&M=4&present=1&source={','.join(map(str, range(1, 600, 3)))}")
    link = share(dashboard)
    assert not dashboard.find("#shared-code").is_displayed()
    assert "too long for a QR code" in dashboard.find("#share").text
    assert copied(dashboard, "copy-link") == link
    dashboard.keys("q")
    dashboard.until(lambda: "too long for a QR code" in dashboard.find("#hall-code").text)
    assert not dashboard.find("#hall-code img").is_displayed()


def test_share_says_that_a_zoom_is_not_in_the_link(dashboard):
    dashboard.open("/shape?diagrams=1")
    share(dashboard)
    assert "zoom" not in dashboard.find("#share").text
    dashboard.keys(Keys.ESCAPE)
    dashboard.zoom("shapes")
    share(dashboard)
    assert "the link opens without it" in dashboard.find("#share").text


@pytest.fixture
def course_page(address):
    class Page(BaseHTTPRequestHandler):
        def do_GET(self):
            frame = f'<iframe src="{address}/shape?diagrams=1&embed=1" width="1200" height="720"></iframe>'
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(frame.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Page) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_an_iframe_adds_no_step_to_the_course_pages_back(dashboard, course_page):
    dashboard.driver.get(course_page)
    steps = dashboard.js("history.length")
    dashboard.driver.switch_to.frame(0)
    dashboard.settle()
    dashboard.press("resample")
    dashboard.type("M", "20")
    dashboard.choose("tab", "fluctuations")
    dashboard.click("a.next")
    assert (dashboard.js("location.pathname"), dashboard.box("M")) == ("/joint", "20")
    dashboard.driver.switch_to.default_content()
    assert dashboard.js("history.length") == steps
