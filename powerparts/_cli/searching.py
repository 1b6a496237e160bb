"""The commands that count, search, scan and sample a space of partitions."""

import argparse
import json
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from powerparts._analysis.export import head
from powerparts._boltzmann.measure import ranges
from powerparts._cli import common
from powerparts._cli.console import remark, say
from powerparts._counting import space
from powerparts._counting.count import count
from powerparts._counting.iterating import iter_partitions
from powerparts._search import api
from powerparts._search.job import SearchResult
from powerparts._search.task import METHODS, Task
from powerparts._search.thresholds import THRESHOLDS
from powerparts._support.budget import BUDGET
from powerparts._support.draws import SIZE
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import typeset_power
from powerparts._uniform.model import sample_uniform


def add_commands(commands: Any) -> None:
    counting = common.add_command(commands, "count", "count the partitions of n into m parts", _count)
    _add_target(counting, weight="their sum, up to 1e15; or a range such as 0..1000, for a line each")
    _add_theta(counting, "1")
    kind = counting.add_mutually_exclusive_group()
    kind.add_argument("--cumulative", action="store_true", help="count all weights up to n")
    kind.add_argument("--list", action="store_true", help="write the partitions instead, one a line")

    uniform = common.add_command(commands, "uniform", "write uniform partitions, one a line", _uniform)
    _add_window(uniform, "1")
    uniform.add_argument("--size", default="1", help="how many (default: 1)")

    search = common.add_command(commands, "search", "find a partition, or rule one out", _search)
    _add_window(search, "1", weight_needed=False)
    search.add_argument("--mean-weight", metavar="N", help="instead of --n: any weight, with this mean")
    scan = common.add_command(commands, "scan", "decide every weight of a window", _search)
    _add_window(scan, "1.1")
    common.add_scheduler(scan)
    for parser, formats in ((search, ("text", "json")), (scan, ("csv", "json"))):
        parser.set_defaults(scan=parser is scan, mean_weight=None, scheduler=None)
        parser.add_argument("--delta", default="0.001", help="the chance of a false VOID (default: 0.001)")
        parser.add_argument(
            "--method",
            choices=METHODS,
            default="fast",
            help="paper is Algorithm 2; any is quickest, and not uniform",
        )
        parser.add_argument("--threshold", choices=THRESHOLDS, default="guaranteed", help="for Algorithm 2")
        parser.add_argument("--format", choices=formats, default=formats[0], help="(default: %(default)s)")


def _add_target(
    parser: argparse.ArgumentParser, weight_needed: bool = True, weight: str = "their sum; up to 1e15"
) -> None:
    """Add the flags for the family, the weight and the length."""
    common.add_family(parser)
    parser.add_argument("--n", required=weight_needed, help=weight)
    common.add_lengths(parser)


def _add_theta(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--theta", default=default, help="weights from n to theta*n, or as in 0.9..1.1 (default: %(default)s)"
    )


def _add_window(parser: argparse.ArgumentParser, theta: str, weight_needed: bool = True) -> None:
    """Add the flags of a target with a window of weights, a budget and a seed. `theta` is the default."""
    _add_target(parser, weight_needed)
    _add_theta(parser, theta)
    parser.add_argument("--budget", default="30", help="the most seconds to search for (default: 30)")
    common.add_seed(parser)


def _target(
    options: argparse.Namespace, read_weight: Callable[[str], Any] = space.WEIGHT.parse
) -> dict[str, Any]:
    """Return the library's arguments n, m and theta."""
    n = None if options.n is None else read_weight(options.n)
    return {"n": n, "m": common.lengths_of(options), "theta": space.THETA.parse_span(options.theta)}


def _weight_or_range(text: str) -> int | range:
    ends = space.WEIGHT.parse_span(text)
    if not isinstance(ends, tuple):
        return ends
    if ends[0] > ends[1]:
        raise ParameterError("n", f"{ends[0]:,} is above {ends[1]:,}; swap them")
    return range(ends[0], ends[1] + 1)


def _count(options: argparse.Namespace) -> None:
    arguments = _target(options, _weight_or_range) | common.family_of(options).arguments
    is_range = isinstance(weights := arguments["n"], range)
    if options.list:
        for weight in weights if is_range else [weights]:
            _write(iter_partitions(**arguments | {"n": weight}))
    elif is_range:
        for weight, size in zip(weights, count(**arguments, cumulative=options.cumulative), strict=True):
            print(weight, _all_digits(size))
    else:
        print(_all_digits(count(**arguments, cumulative=options.cumulative)))


def _uniform(options: argparse.Namespace) -> None:
    arguments = _target(options) | common.family_of(options).arguments
    size, budget = int(SIZE.parse(options.size)), BUDGET.parse(options.budget)
    _write(sample_uniform(**arguments, size=size, rng=common.seed_of(options), budget=budget))


def _search(options: argparse.Namespace) -> None:
    """Run a search or a scan, and print its results in the chosen format."""
    settings: dict[str, Any] = _target(options) | {
        "delta": ranges.DELTA.parse(options.delta),
        "method": options.method,
        "threshold": options.threshold,
        "mean_weight": None if options.mean_weight is None else ranges.MEAN_WEIGHT.parse(options.mean_weight),
    }
    family, budget = common.family_of(options), BUDGET.parse(options.budget)
    task = Task(**settings, family=family, scan=options.scan)
    if options.method == "paper" and (forecast := task.forecast()):
        remark(forecast)
    seed = common.seed_of(options)
    with _interruptible() as progress, common.executor_of(options) as executor:
        results: Mapping[Any, SearchResult]
        if options.scan:
            results = api.run_scan(task, seed, budget, progress, executor)
        else:
            results = {task.n: api.run(task, seed, budget, progress)}
        if options.format == "json":
            rows = [{"n": weight} | vars(result) for weight, result in results.items()]
            print(
                json.dumps(
                    head(settings | family.arguments | {"budget": budget, "seed": seed}) | {"results": rows}
                )
            )
        elif options.scan:
            print("n,status,heuristic,parts")
            for weight, result in results.items():
                listing = " ".join(map(str, result.partition or ()))
                print(weight, result.status, int(result.heuristic), listing, sep=",")
        else:
            (result,) = results.values()
            say(f"{result.status}: {result.reason}")
            if parts := result.partition:
                say(f"{sum(parts):,} = {' + '.join(typeset_power(part, family.q) for part in parts)}")


def _all_digits(number: int) -> str:
    """Return a number in decimal, however long. Python's own `str` refuses more than 4,300 digits."""
    if number.bit_length() < 10_000:
        return str(number)
    from flint import fmpz

    return str(fmpz(number))


def _write(partitions: Iterable[tuple[int, ...]]) -> None:
    sys.stdout.writelines(" ".join(map(str, parts)) + "\n" for parts in partitions)


@contextmanager
def _interruptible() -> Iterator[api.Progress]:
    """Yield a progress callback through which Ctrl-C ends a search after its present round.

    The block can still write the results so far, and the interrupt is raised when it ends.
    """
    interrupted = threading.Event()
    bar = common.progress_bar(1, bar_format="{l_bar}{bar}| {elapsed}; Ctrl-C keeps the results")

    def progress(share: float) -> None:
        bar.update(share - bar.n)
        if interrupted.is_set():
            raise StopIteration

    previous = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield progress
    finally:
        bar.close()
        signal.signal(signal.SIGINT, previous)
    if interrupted.is_set():
        raise KeyboardInterrupt
