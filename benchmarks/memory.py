"""The server's peak memory over its heaviest settings, against the same server when just started."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait

import psutil

from benchmarks.timing import Row
from tests.serving import ask, serving

LINKS = [
    "/distributions?size=1e7",
    "/joint?size=1e7&N=1e15&M=0.5",
    "/joint?size=1e7&N=12500&M=5",
    "/distributions?q=1&N=1e15&M=1e4&size=2e5",
    "/distributions?q=1&N=50005001&M=1e4&size=1e5",
    "/shape?q=1&N=1e15&M=1e4&diagrams=100&compare=1,2,3,4,5,6,7,8,9,10",
    "/shape?q=1&N=6e7&M=1e4&diagrams=100&compare=2",
    "/distributions?q=7&N=1e15&M=5&given=1&tab=convergence",
    "/extremes?fixed=both&size=1e4",
]
MOST_PRIMES = "/extremes?q=1&source=primes&N=2.5e8&fixed=both&size=1e4"
# The first keeps the primes and their sums, and the second then needs a large Fourier integral.
ONE_AFTER_ANOTHER = [
    "/shape?tab=convergence&q=2&source=primes&repeats=10&N=1e15&M=5",
    "/shape?tab=height&q=1.1&repeats=10&N=1000&fixed=1&size=1000",
]
TENFOLD = [("a size of 1e7", "size=1e7", "size=1e6"), ("⟨M⟩ = 1e4", "N=1e15&M=1e4", "N=1e15&M=1e3")]


def finish(address: str, link: str) -> None:
    reply, stage = ask(address, link), 1
    while reply["drawn"] < reply["goal"] or reply["pending"]:
        if "busy" in (later := ask(address, link, reply["drawn"], stage)):
            time.sleep(0.1)
        else:
            reply, stage = later, stage + 1


def peak_over(*links: str, at_once: bool = True) -> tuple[float, float]:
    """The megabytes of a new server when idle, and at most while it draws these links."""
    with serving() as server, ThreadPoolExecutor(len(links) if at_once else 1) as visitors:
        process = psutil.Process(server.pid)
        idle = peak = process.memory_info().rss / 1e6
        visits = [visitors.submit(finish, server.address, link) for link in links]
        while wait(visits, timeout=0.005).not_done:
            peak = max(peak, process.memory_info().rss / 1e6)
        for visit in visits:
            visit.result()
    return idle, peak


def rows() -> Iterator[Row]:
    with serving():
        pass  # fills the kernels' cache, so that the compiler's memory is not taken for the baseline
    idle, peak = peak_over(*LINKS)
    what = f"Peak memory with {len(LINKS)} of the heaviest links at once, against an idle server"
    yield Row(what, peak, idle, unit="MB")
    idle, peak = peak_over(MOST_PRIMES)
    yield Row("Peak memory with the primes at their limit, against an idle server", peak, idle, unit="MB")
    idle, peak = peak_over(*ONE_AFTER_ANOTHER, at_once=False)
    yield Row("Peak memory with their squares and then a fixed law, against the same", peak, idle, unit="MB")
    for what, large, small in TENFOLD:
        (_, ours), (_, theirs) = (peak_over(f"/distributions?{query}") for query in (large, small))
        yield Row(f"Peak memory at {what}, against a tenth of it", ours, theirs, unit="MB")
