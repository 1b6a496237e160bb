"""What hosting platforms put into the environment, the image's health check, and replicas that move."""

import os
import runpy
import socket
import socketserver
import struct
import subprocess
import sys
import threading
import tomllib
from contextlib import contextmanager, nullcontext
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

import flask
import pytest
from daemons import free_port, nginx
from dash.testing.wait import until
from packaging.requirements import Requirement

from powerparts._cli import main
from powerparts._web.frames import cache
from powerparts._web.hosting import processes
from powerparts._web.state import config

ROOT = Path(__file__).parents[3]
HEALTH = ROOT / "deploy/health.py"
KUBERNETES = "tcp://192.0.2.1:8050"


@pytest.fixture
def environment(monkeypatch):
    for name in ("PORT", "POWERPARTS_PORT", "POWERPARTS_HOST"):
        monkeypatch.delenv(name, raising=False)
    return lambda variables: [monkeypatch.setenv(name, value) for name, value in variables.items()]


@pytest.mark.parametrize(
    ("variables", "port"),
    [
        ({}, 8050),
        ({"PORT": "8080"}, 8080),
        ({"PORT": "8080", "POWERPARTS_PORT": "9000\n"}, 9000),
        ({"PORT": "8080", "POWERPARTS_PORT": ""}, 8080),
        ({"POWERPARTS_PORT": KUBERNETES}, 8050),
        ({"POWERPARTS_PORT": KUBERNETES, "PORT": "8080"}, 8080),
    ],
)
def test_the_server_and_the_health_check_choose_the_same_port(environment, monkeypatch, variables, port):
    asked = []

    def refuse(address, *_, **__):
        asked.append(address)
        raise ConnectionRefusedError(0, "no socket is opened here")

    environment(variables)
    monkeypatch.setattr(socket, "create_server", refuse)
    monkeypatch.setattr(socket, "create_connection", refuse)
    assert main([]) == main(["--port", "1234"]) == 1
    with pytest.raises(SystemExit, match=f"No answer on port {port}"):
        runpy.run_path(str(HEALTH), run_name="__main__")
    assert asked == [("127.0.0.1", port), ("127.0.0.1", 1234), ("127.0.0.1", port)]


def test_the_image_leaves_the_port_to_the_platform():
    assert "PORT=" not in (ROOT / "Dockerfile").read_text()


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"PORT": "http"}, "PORT: 'http' is not a number"),
        ({"POWERPARTS_PORT": "99999", "PORT": "1"}, "POWERPARTS_PORT: 99,999 is out of range"),
        ({"POWERPARTS_HOST": "ä..b"}, "POWERPARTS_HOST: 'ä..b' is not an address"),
    ],
)
def test_a_bad_address_is_blamed_on_its_variable(environment, capsys, variables, message):
    environment(variables)
    assert main([]) == 2
    assert capsys.readouterr().err.startswith(f"powerparts: {message}")


def test_a_busy_port_is_blamed_on_its_variable(environment, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        environment({"PORT": str(taken.getsockname()[1])})
        assert main([]) == 1
    assert capsys.readouterr().err.endswith("Try another PORT.\n")


def test_the_health_check_asks_no_proxy(address):
    with socket.socket() as dead_proxy:
        dead_proxy.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{dead_proxy.getsockname()[1]}"
        variables = {"HTTP_PROXY": proxy, "http_proxy": proxy, "no_proxy": "", "POWERPARTS_HOST": "0.0.0.0"}
        variables["POWERPARTS_PORT"] = address.rpartition(":")[2]
        assert subprocess.run([sys.executable, "-I", HEALTH], env=os.environ | variables).returncode == 0


@pytest.mark.parametrize(
    "url",
    [
        "redis://127.0.0.1:port/0",
        "redis://127.0.0.1:99999",
        "redis://:hunter/2@127.0.0.1:1",
        "redis://[::1",
        "redis://127.0.0.1:1?db=first",
        "redis://127.0.0.1:1?colour=red",
    ],
)
def test_a_bad_cache_address_is_named_without_its_password(environment, monkeypatch, url):
    environment({"POWERPARTS_CACHE_URL": url, "POWERPARTS_CACHE_SECRET": "s" * 16})
    monkeypatch.setattr(cache, "config", config.config.__wrapped__)
    with pytest.raises(ValueError, match=r"^POWERPARTS_CACHE_URL: its host, port or options") as caught:
        cache.SealedCache().connect(flask.Flask("host"))
    assert "hunter" not in str(caught.value)


@pytest.mark.skipif(os.name == "nt", reason="gunicorn needs a Unix")
def test_workers_without_a_temporary_folder_use_shared_memory_or_say_so(monkeypatch):
    writable = ["/dev/shm"]

    def temporary_file(dir):
        if dir not in writable:
            raise OSError("Read-only file system")
        return nullcontext()

    monkeypatch.setattr(processes.tempfile, "TemporaryFile", temporary_file)
    assert processes._heartbeat_folder() == "/dev/shm"
    writable.clear()
    with pytest.raises(ValueError, match=r"^POWERPARTS_WORKERS: .* mount one at /tmp"):
        processes.check_possible()


def test_the_next_major_dash_is_kept_out():
    needs = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    (dash,) = (need.specifier for need in needs if need.name == "dash")
    assert ("4.9" in dash, "5.0" in dash) == (True, False)


class Resolver(socketserver.BaseRequestHandler):
    """Answers every DNS question with the server's `replicas`, for ten minutes as Docker does."""

    def handle(self):
        question, sender = self.request
        head = question[:2] + struct.pack(">5H", 0x8180, 1, len(self.server.replicas), 0, 0)
        record = struct.pack(">HHHIH", 0xC00C, 1, 1, 600, 4)
        answers = b"".join(record + socket.inet_aton(replica) for replica in self.server.replicas)
        sender.sendto(head + question[12:] + answers, self.client_address)


class Replica(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(f"{self.server.server_address[0]} {self.path}".encode())


@contextmanager
def in_a_thread(server):
    with server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it needs several loopback addresses")
def test_nginx_follows_replicas_that_are_recreated(tmp_path):
    port = free_port()

    def answer():
        try:
            with urlopen(f"{proxy}/Partitions/shape?q=3&pin=q%3D1") as reply:
                return reply.read().decode()
        except HTTPError as error:
            return error.code

    with in_a_thread(socketserver.UDPServer(("127.0.0.1", 0), Resolver)) as resolver:
        resolver.replicas = ["127.0.0.2", "127.0.0.3"]  # the second is down
        with nginx(tmp_path, f"app:{port}", resolver_port=resolver.server_address[1]) as proxy:
            with in_a_thread(HTTPServer(("127.0.0.2", port), Replica)):
                assert {answer() for _ in range(8)} == {"127.0.0.2 /Partitions/shape?q=3&pin=q%3D1"}
            assert answer() == 502
            resolver.replicas = ["127.0.0.4"]
            with in_a_thread(HTTPServer(("127.0.0.4", port), Replica)):
                until(lambda: answer() != 502, 30)
                assert answer().startswith("127.0.0.4 ")
