"""The server as an administrator runs it: several workers, Redis, nginx, and hostile requests."""

import gzip
import json
import os
import pickle
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.request import urlopen

import psutil
import pytest
import redis
from browsing import Dashboard
from daemons import free_port, nginx, running
from frames import finished
from serving import ask, serving

import powerparts as pp

pytestmark = pytest.mark.skipif(os.name == "nt", reason="gunicorn needs a Unix")
LINK = "/distributions?N=12500&M=5&size=50000"
HOSTED = {"POWERPARTS_WORKERS": "2", "NUMBA_THREADING_LAYER": "workqueue"}


def final(address, link):
    reply = ask(address, link, stage=9)
    return reply["figures"], reply["text"]


@pytest.fixture(scope="module")
def replicas(tmp_path_factory):
    """Two servers under a prefix, which share a Redis."""
    port = free_port()
    words = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", tmp_path_factory.mktemp("redis")]
    shared = {
        "CACHE_URL": f"redis://127.0.0.1:{port}",
        "CACHE_SECRET": "s" * 16,
        "URL_PREFIX": "partitions",
        "WORKERS": "1",
    }
    environment = os.environ | {f"POWERPARTS_{name}": value for name, value in shared.items()}
    with (
        running("redis-server", *words, port=port) as store,
        serving(env=environment) as one,
        serving(env=environment) as other,
    ):
        yield one.address, other.address, redis.Redis("127.0.0.1", port), store


def test_everything_works_under_a_prefix_behind_nginx(replicas, dash_duo, tmp_path):
    servers = "".join(f"server {address.split('/')[2]};" for address in replicas[:2])
    with nginx(tmp_path, "both", upstream=f"upstream both {{ {servers} }}") as proxy:
        dashboard = Dashboard(dash_duo.driver, f"{proxy}/partitions")
        with urlopen(f"{proxy}/Partitions/Shape?q=3") as page:
            assert page.url == f"{dashboard.address}/shape?q=3"
        dashboard.open("")
        dashboard.find("[data-unfolds=examples]").click()
        dashboard.click("a[href*='N=12500']")
        dashboard.click("nav a[href*='/extremes']")
        dashboard.find("header [data-action=share]").click()
        dashboard.until(lambda: dashboard.find("#program").text)
        assert dashboard.find("#shared-link").text.startswith(f"{dashboard.address}/extremes?q=2&N=12500")
        with urlopen(dashboard.find("[data-export='sample.csv']").get_property("href")) as download:
            assert len(download.readlines()) == 100_002
        assert dash_duo.get_logs() == []


@pytest.mark.slow
@pytest.mark.usefixtures("in_app")
def test_answers_stay_right_whatever_happens_to_redis(replicas, tmp_path):
    one, other, store, process = replicas

    def check(address, seed):
        expected = finished(f"{LINK}&seed={seed}")
        assert final(address, f"{LINK}&seed={seed}") == (expected["figures"], expected["text"])

    store.flushall()
    check(one, 1)
    misses = store.info("stats")["keyspace_misses"]
    check(other, 1)
    assert store.info("stats")["keyspace_misses"] == misses

    class Planted:
        def __reduce__(self):
            return Path.touch, (tmp_path / "opened",)

    keys = store.keys()
    entries = store.mget(keys)
    forgeries = [
        [b"!" + pickle.dumps(Planted())] * len(keys),
        [entry[:-9] for entry in entries],
        entries[1:] + entries[:1],
    ]
    for forged in forgeries:
        store.mset(dict(zip(keys, forged, strict=True)))
        check(other, 1)
    assert not (tmp_path / "opened").exists()

    store.config_set("maxmemory", 1)  # full, and so unwritable
    check(one, 2)
    process.kill()
    check(other, 3)


def test_a_fresh_server_takes_eight_tabs_survives_a_lost_worker_and_stops_cleanly(dash_duo):
    def open_tab(address):
        with urlopen(f"{address}/distributions") as page:
            files = re.findall(r'(?:src|href)="(/[^"]+)"', page.read().decode())
        for path in [*files, "/_dash-layout", "/_dash-dependencies", "/healthz"]:
            urlopen(address + path).close()
        return ask(address, LINK)["drawn"]

    with serving(env=os.environ | HOSTED) as server:
        assert "Compiling" not in server.greeting
        with ThreadPoolExecutor(8) as tabs:
            assert list(tabs.map(open_tab, [server.address] * 8)) == [50_000] * 8
        dashboard = Dashboard(dash_duo.driver, server.address)
        dashboard.open("/distributions?size=300")
        whole = dashboard.trace("weight", "Sample")
        dashboard.open("/distributions?size=300&upto=100")
        dashboard.find("[data-action=play]").click()
        for worker in psutil.Process(server.pid).children():
            worker.kill()
        dashboard.until(lambda: dashboard.text("progress") == "300 draws")
        dashboard.settle()
        assert dashboard.trace("weight", "Sample") == whole
        server.send_signal(signal.SIGTERM)
        assert server.wait(9) == 0
        assert "Booting worker" in server.stdout.read()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value"),
    [("WORKERS", "many"), ("MAX_SIZE", "0"), ("URL_PREFIX", '/a"b'), ("CACHE_URL", "redis://127.0.0.1:1")],
)
def test_a_bad_variable_is_named(name, value):
    words, environment = (
        [sys.executable, "-m", "powerparts", "--port", "0"],
        os.environ | {f"POWERPARTS_{name}": value},
    )
    result = subprocess.run(words, env=environment, capture_output=True, text=True, timeout=60)
    assert (result.returncode, result.stderr[:23]) == (2, "powerparts: POWERPARTS_")


@pytest.fixture
def client(app):
    return app.server.test_client()


def test_headers_and_compression(client):
    page = client.get("/?q=<script>alert(1)</script>")
    assert "alert(1)</script>" not in page.text
    assert (page.headers["Cache-Control"], page.headers["X-Content-Type-Options"]) == ("no-cache", "nosniff")
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    for path in re.findall(r'src="(/[^"]+)"', page.text):
        plain, packed = client.get(path), client.get(path, headers={"Accept-Encoding": "gzip"})
        assert "immutable" in plain.headers["Cache-Control"]
        assert "assets" in path or gzip.decompress(packed.data) == plain.data
    requests = [
        {"path": "/", "query": f"seed={seed}", "edits": [], "shown": 0, "stage": 0, "blank": True}
        for seed in (1, 2)
    ]
    replies = [
        client.post("/_frame", json=request, headers={"Accept-Encoding": "gzip"}) for request in requests
    ]
    assert [json.loads(gzip.decompress(reply.data))["controls"]["seed"]["value"] for reply in replies] == [
        "1",
        "2",
    ]


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("POST", "/_frame", json.dumps("x" * 10**6), 413),
        ("POST", "/_share", "[]", 400),
        ("POST", "/_dash-update-component", '{"output": "nothing"}', 400),
        ("GET", "/_export/sample.csv?size=1e12", None, 400),
        ("GET", "/_export/sample.csv?q=<b>", None, 400),
        ("GET", "/_export/sample.csv?q=1&N=1e15&M=1e4&size=1e7", None, 400),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_hostile_request_gets_a_plain_answer(client, method, path, body, status):
    reply = client.open(path, method=method, data=body, content_type="application/json")
    assert (reply.status_code, reply.mimetype) == (status, "text/plain")
    assert len(reply.text) < 200


def test_what_a_request_claims_does_not_lift_a_limit(client):
    claims = {
        "path": "/joint",
        "query": "size=9",
        "edits": [["size", "1e12"], ["N", 1e300]],
        "shown": 10**30,
        "stage": 10**30,
        "blank": True,
    }
    reply = client.post("/_frame", json=claims).json
    assert (reply["drawn"], reply["controls"]["N"]["value"]) == (9, "1e15")


def test_exports_are_streamed_with_their_settings_and_exact_integers(client):
    query = "?q=1&N=1e15&M=0.5&size=9000&seed=9007199254740993"
    weights = pp.Boltzmann(1, 1e15, 0.5).sample(9000, rng=9007199254740993).weight.tolist()
    assert max(weights) > 2**53
    with client.get(f"/_export/sample.json{query}") as reply:
        assert reply.is_streamed
        exported = reply.json
    assert (exported["settings"]["seed"], exported["powerparts_version"]) == (
        9007199254740993,
        pp.__version__,
    )
    assert [draw["weight"] for draw in exported["draws"]] == weights
    with client.get(f"/_export/sample.csv{query}") as reply:
        head, _, *rows = reply.text.splitlines()
    assert json.loads(head[2:])["settings"] == exported["settings"]
    assert [int(row.split(",")[0]) for row in rows] == weights
