"""How requests reach an app and its responses reach clients, with a stand-in whose work the tests control."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from http.client import IncompleteRead
from pathlib import Path

import psutil
import pytest
from clients import HALF_A_BODY, HALF_A_HEAD, HUNG, Clients, is_closed_by_the_server, response_on
from dash.testing.wait import until
from serving import serving, with_files

STAND_IN = (sys.executable, Path(__file__).with_name("stand_in.py"))
needs_unix = pytest.mark.skipif(os.name == "nt", reason="it needs a Unix's signals and limits")


@contextmanager
def stand_in(command=STAND_IN, **variables):
    with (
        serving(command=command, env=os.environ | variables, stderr=subprocess.PIPE) as server,
        Clients(server.address) as clients,
    ):
        yield server, clients


@pytest.fixture(scope="module")
def shared():
    with stand_in() as (_, clients):
        yield clients


def counted(clients, name):
    connection = clients.ask("/counts")
    counts = json.load(connection.getresponse())
    connection.close()
    return counts.get(name, 0)


def test_the_app_gets_the_request_as_it_was_sent(shared):
    head = (
        "POST /echo/%CE%B4%20a?x=%CE%B8&y= HTTP/1.1\r\nHost: hall:1\r\nX-Tag: a\r\nX-Tag: b\r\nX_Tag: c\r\n"
    )
    client = shared.connect(f"{head}Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n".encode())
    client.sendall(b"1\r\nc\r\n0\r\n\r\n")
    assert json.load(response_on(client)) == {
        "path": "δ a",
        "query": {"x": "θ", "y": ""},
        "body": "abc",
        "from": "127.0.0.1",
        "url": "http://hall:1/",
        "tag": "a,b",
    }


def test_a_body_that_is_too_long_is_refused_before_its_end(shared):
    client = shared.connect(b"POST /echo/a HTTP/1.1\r\nHost: hall\r\nContent-Length: 999999999\r\n\r\n")
    client.sendall(bytes(1001))
    assert response_on(client).status == 413
    assert shared.get("/echo/a", "POST", body=bytes(1000)).status == 200


def test_head_computes_no_body_and_keeps_the_connection(shared):
    blocks, length = counted(shared, "blocks"), len(shared.get("/echo/a").read())
    connection = shared.ask("/_export/endless", "HEAD")
    assert connection.getresponse().read() == b""
    first = connection.sock
    connection.request("HEAD", "/echo/a")
    assert connection.getresponse().headers["Content-Length"] == str(length)
    assert (connection.sock, counted(shared, "blocks")) == (first, blocks)


def test_only_what_never_changes_is_answered_from_memory(shared):
    def file(query="", **headers):
        return shared.get(f"/file{query}", headers=headers).read()

    plain, packed = file(), file(**{"Accept-Encoding": "gzip"})
    assert (plain.split()[1], packed.split()[1]) == (b"identity", b"gzip")
    assert (file(), file(**{"Accept-Encoding": "gzip"})) == (plain, packed)
    assert plain not in (file("?m=2"), file(Range="bytes=0-1"), file(**{"If-None-Match": "a"}))
    assert file("?cache=no-cache") != file("?cache=no-cache")
    for more in range(4):
        file(f"?padding={10**7 + more}")
    assert plain != file() == file()  # the memory was full, and has begun anew


def test_a_download_that_fails_does_not_pass_for_whole(shared):
    with pytest.raises(IncompleteRead):
        shared.get("/_export/broken").read()


@pytest.mark.slow
def test_pages_pass_busy_frames_and_downloads_and_abandoned_work_is_not_begun():
    with stand_in() as (_, clients):
        waiting = [clients.ask("/work", "POST") for _ in range(12)]
        waiting += [clients.ask("/_export/work") for _ in range(4)]
        until(lambda: counted(clients, "begun") == 8 + 2, HUNG)  # every thread of theirs
        abandoned = clients.connect(b"POST /work HTTP/1.1\r\nHost: hall\r\n\r\n")
        counted(clients, "begun")
        abandoned.shutdown(socket.SHUT_WR)
        assert is_closed_by_the_server(abandoned)
        assert clients.get("/release").read() == b"released"
        assert {connection.getresponse().read() for connection in waiting} == {b"done"}
        assert counted(clients, "begun") == len(waiting)


@pytest.mark.slow
def test_a_download_is_computed_only_as_it_is_read_and_ends_with_its_client():
    with stand_in() as (server, clients):
        stalled, reading = clients.get("/_export/endless"), clients.get("/_export/endless")
        for _ in range(1000):
            assert len(reading.read(2**18)) == 2**18
        assert counted(clients, "blocks") < 1000 + 200  # the system's buffers hold some megabytes
        assert len(stalled.read(2**25)) == 2**25
        with Clients(server.address) as leaving:
            leaving.get("/_export/endless")
        until(lambda: counted(clients, "closed") == 1, HUNG)


@pytest.mark.slow
def test_patience_with_a_client_ends_and_that_with_the_servers_own_work_does_not():
    with stand_in(PATIENCE="1") as (_, clients):
        working = clients.ask("/work", "POST")
        clients.get("/_export/endless")
        for client in [clients.connect(sent) for sent in (b"", HALF_A_HEAD, HALF_A_BODY)]:
            assert is_closed_by_the_server(client)
        until(lambda: counted(clients, "closed") == 1, HUNG)
        clients.get("/release")
        assert working.getresponse().read() == b"done"


@needs_unix
@pytest.mark.slow
def test_a_full_table_closes_those_that_waited_longest_and_never_one_at_work():
    with stand_in(with_files(256, 256, STAND_IN)) as (_, clients):
        working = [clients.ask("/work", "POST") for _ in range(100)]
        idle = [clients.connect() for _ in range(300)]
        assert is_closed_by_the_server(idle[0])
        idle[-1].sendall(b"GET /release HTTP/1.1\r\nHost: hall\r\n\r\n")
        assert response_on(idle[-1]).read() == b"released"
        assert {connection.getresponse().read() for connection in working} == {b"done"}


@needs_unix
@pytest.mark.slow
def test_a_low_soft_limit_is_raised_so_that_no_connection_is_closed():
    with stand_in(with_files(256, command=STAND_IN)) as (_, clients):
        for client in reversed([clients.connect() for _ in range(400)]):
            client.sendall(b"GET /counts HTTP/1.1\r\nHost: hall\r\n\r\n")
            assert response_on(client).status == 200


@needs_unix
@pytest.mark.slow
@pytest.mark.parametrize("variables", [{}, {"WORKER": "1"}], ids=["alone", "worker"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["Ctrl-C", "SIGTERM"])
def test_the_server_stops_quietly_whatever_is_under_way(stop, variables):
    with stand_in(**variables) as (server, clients):
        for sent in (b"", HALF_A_HEAD, HALF_A_BODY, b"\x16\x03\x01 not HTTP\r\n\r\n"):
            clients.connect(sent)
        clients.get("/_export/endless")
        clients.ask("/work", "POST")
        until(lambda: counted(clients, "begun") == 1, HUNG)
        server.send_signal(stop)
        output, errors = server.communicate(timeout=HUNG)
        assert (server.returncode, errors) == (0, "")
        assert [line for line in output.splitlines() if "[INFO]" not in line] == []


@needs_unix
@pytest.mark.slow
def test_sigterm_lets_a_request_finish():
    with stand_in() as (server, clients):
        napping = clients.ask("/nap", "POST")
        until(lambda: counted(clients, "begun") == 1, HUNG)
        server.terminate()
        assert napping.getresponse().read() == b"done"
        assert server.wait(HUNG) == 0


@needs_unix
@pytest.mark.slow
def test_a_worker_does_not_outlive_its_supervisor():
    with stand_in(WORKER="1") as (server, clients):
        idle = clients.ask("/counts")
        idle.getresponse().read()
        assert len(psutil.Process(server.pid).children()) == 1
        server.kill()
        assert is_closed_by_the_server(idle.sock)
