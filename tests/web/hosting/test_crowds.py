"""The dashboard's own server with a hall's connections, a class's downloads, and very long links."""

import gzip
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from clients import HALF_A_BODY, HALF_A_HEAD, Clients
from daemons import nginx
from serving import ask, serving, with_files

from powerparts._web.hosting.serving.bridge import LONGEST_LINK
from powerparts._web.hosting.serving.connections import claim_places

SAMPLE = "/_export/sample.csv?N=12500&M=5&size=3000"
LARGEST_SAMPLE = "/_export/sample.json?M=5&size=1e7"
needs_unix = pytest.mark.skipif(os.name == "nt", reason="gunicorn and ulimit need a Unix")
SERVERS = {
    "default": pytest.param({}),
    "256 files": pytest.param({"command": with_files(256, 256)}, marks=needs_unix),
    "workers": pytest.param({"env": os.environ | {"POWERPARTS_WORKERS": "2"}}, marks=needs_unix),
    "workers with 256 files": pytest.param(
        {"command": with_files(256, 256), "env": os.environ | {"POWERPARTS_WORKERS": "2"}}, marks=needs_unix
    ),
}


@pytest.fixture
def sample(app):
    with app.server.test_client().get(SAMPLE) as reply:
        return reply.data


@pytest.mark.slow
@pytest.mark.parametrize("options", SERVERS.values(), ids=SERVERS)
def test_a_class_is_served_beside_idle_slow_and_stalled_clients(options, sample):
    claim_places()  # for this process's ends of the connections
    with serving(stderr=subprocess.STDOUT, **options) as server:
        with Clients(server.address) as clients:
            for _ in range(6):
                assert clients.get(LARGEST_SAMPLE).status == 200
            for sent in [HALF_A_HEAD, HALF_A_BODY] * 20 + [b""] * 900:
                clients.connect(sent)
            for _ in range(900):
                assert clients.get("/healthz").read() == b"ok\n"

            page = clients.get("/distributions").read().decode()
            for path in re.findall(r'(?:src|href|"plotly" content)="(/[^"]+)"', page):
                response = clients.get(path)
                assert (response.status, len(response.read())) == (
                    200,
                    int(response.headers["Content-Length"]),
                )
            assert ask(server.address, "/distributions?size=500")["drawn"] == 500

            downloads = [clients.ask(SAMPLE, headers={"Accept-Encoding": "gzip"}) for _ in range(300)]
            assert {gzip.decompress(each.getresponse().read()) for each in downloads} == {sample}
        server.terminate()
        assert [line for line in server.stdout if "[INFO]" not in line] == []


@pytest.mark.slow
def test_large_downloads_under_way_hold_little_memory():
    claim_places()
    with serving() as server, Clients(server.address) as clients:
        process = psutil.Process(server.pid)
        clients.get(SAMPLE).read()
        before = process.memory_info().rss
        downloads = [clients.ask(LARGEST_SAMPLE, headers={"Accept-Encoding": "gzip"}) for _ in range(300)]
        with ThreadPoolExecutor(4) as readers:
            assert set(readers.map(lambda each: len(each.getresponse().read(30_000)), downloads)) == {30_000}
        assert process.memory_info().rss - before < 300 * 0.5e6


def answers_to_long_links(address, prefix=""):
    """Each character of these is three in the mended link."""
    with Clients(address) as clients:

        def answer(page, length):
            response = clients.get(f"{prefix}{page}?note={':' * length}")
            if response.status == 302:
                response = clients.get(response.headers["Location"])
            return response.status if response.status == 200 else (response.status, response.read().decode())

        fitting = [("/Shape", 5400), ("/Shape", LONGEST_LINK // 3 - 20), ("/shape", LONGEST_LINK - 30)]
        too_long = [("/Shape", LONGEST_LINK - 30), ("/shape", LONGEST_LINK), ("/shape", 2 * LONGEST_LINK)]
        return {answer(*link) for link in fitting}, {answer(*link) for link in too_long}


EXPECTED = {200}, {(414, "This link is too long: the server takes 32,000 characters.\n")}


def test_a_long_link_opens_or_is_refused_in_words(address):
    assert answers_to_long_links(address) == EXPECTED


@pytest.mark.slow
def test_nginx_changes_nothing_for_a_long_link(tmp_path):
    with serving(env=os.environ | {"POWERPARTS_URL_PREFIX": "partitions"}) as server:
        upstream = f"upstream app {{ server {server.address.split('/')[2]}; }}"
        with nginx(tmp_path, "app", upstream=upstream) as proxy:
            assert answers_to_long_links(proxy, "/partitions") == EXPECTED
