"""A lecture hall on loopback: each visitor moves a slider every five seconds, against a lone visitor."""

import http.client
import json
import os
import random
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import psutil

from benchmarks.timing import Row
from tests.serving import serving

VISITORS, PAUSE, DURATION = 100, 5.0, 120.0
PAGES = ["/", "/distributions", "/shape", "/joint", "/extremes"]
HEAVIEST_SEARCH = "?tab=attempts&q=5&n=999999999999997&m=7&rounds=2500&seed="


class Visitor:
    """Asks as `assets/gate.js` does, on a connection of its own."""

    def __init__(self, address: str) -> None:
        self._connection = http.client.HTTPConnection(address.removeprefix("http://"), timeout=30)
        self.waits: list[float] = []
        self.finished = 0

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        self._connection.request("POST", "/_frame", json.dumps(request), {"Content-Type": "application/json"})
        reply = json.load(self._connection.getresponse())
        assert not reply.get("stale"), reply["notice"]
        return reply

    def look(self, path: str, query: str, edits: list[Any], until: float) -> None:
        """The first frame, and then the refined ones for as long as there is time."""
        request: dict[str, Any] = {
            "path": path,
            "query": query,
            "edits": edits,
            "shown": 0,
            "stage": 0,
            "blank": False,
        }
        start = time.perf_counter()
        reply = self.ask(request)
        self.waits.append(time.perf_counter() - start)
        time.sleep(0.15)
        while reply.get("busy") or reply["drawn"] < reply["goal"] or reply["pending"]:
            if reply.get("busy"):
                time.sleep(0.3 * (1 + random.random()))
            else:
                request |= {"shown": reply["drawn"], "stage": request["stage"] + 1}
            if time.perf_counter() > until:
                return
            reply = self.ask(request)
        self.finished += 1

    def visit(self, number: int, moves: int, pause: float) -> "Visitor":
        rng = random.Random(number)
        due = time.perf_counter() + rng.uniform(0, pause)
        for move in range(moves):
            time.sleep(max(due - time.perf_counter(), 0))
            due += pause
            query = f"?M={rng.uniform(20, 60):.3f}"  # so that nothing is found in the cache
            self.look(PAGES[(number + move) % len(PAGES)], query, [["N", rng.randrange(135, 180)]], due - 0.1)
        return self


def search_on(address: str, until: float) -> None:
    visitor = Visitor(address)
    while time.perf_counter() < until:
        visitor.look("/search", f"{HEAVIEST_SEARCH}{len(visitor.waits)}", [], until)


def megabytes(pid: int) -> float:
    family = [psutil.Process(pid), *psutil.Process(pid).children()]
    return sum(process.memory_full_info().pss for process in family) / 1e6


def rows() -> Iterator[Row]:
    with serving(env=os.environ | {"POWERPARTS_WORKERS": "2"}) as server:
        lone = np.percentile(Visitor(server.address).visit(-1, 60, 0.5).waits, 95)
        for with_search in (False, True):
            if with_search:
                threading.Thread(
                    target=search_on, args=(server.address, time.perf_counter() + DURATION)
                ).start()
            with ThreadPoolExecutor(VISITORS) as hall:
                moves, first = int(DURATION / PAUSE), VISITORS * with_search
                visits = [
                    hall.submit(Visitor(server.address).visit, first + n, moves, PAUSE)
                    for n in range(VISITORS)
                ]
                time.sleep(DURATION / 2)
                halfway = megabytes(server.pid)
            visitors = [visit.result() for visit in visits]  # any error ends the benchmark
            waits = np.concatenate([visitor.waits for visitor in visitors])
            finished = sum(visitor.finished for visitor in visitors) / len(waits)
            what = (
                f"95th percentile of a first frame for {VISITORS} "
                f"visitors{' and the heaviest search' * with_search}"
            )
            yield Row(
                f"{what} ({finished:.0%} refined in time), against a lone one",
                np.percentile(waits, 95),
                lone,
                at_most=5,
            )
            yield Row(
                "Memory of its processes at the end, against halfway",
                megabytes(server.pid),
                halfway,
                at_most=1.1,
                unit="MB",
            )
