"""Using each kernel and page once. A first start compiles here, and says how far it has got."""

from collections.abc import Callable
from functools import partial

import dash

from powerparts._analysis.draws import sampler_of
from powerparts._boltzmann.model import Boltzmann
from powerparts._counting.count import count, list_partitions
from powerparts._counting.modular import compile_kernels
from powerparts._counting.sieve.exceptions import exceptions
from powerparts._search.api import search
from powerparts._support.jit import on_compiling
from powerparts._uniform.model import Uniform
from powerparts._web.hosting.frame import Request, frame


def warm_up() -> None:
    """Run a small case of everything that has kernels, and name each step that has to compile."""
    strict, repeating = Boltzmann(2, 100, 3), Boltzmann(2, 100, 3, max_multiplicity=None)
    steps: dict[str, Callable[[], object]] = {
        "the sampler's tables": lambda: sampler_of(strict, "fast"),
        "the sampler": lambda: strict.partitions(1),
        "repeated parts": lambda: repeating.partitions(1),
        "the paper's sampler": lambda: [each.partitions(1, method="paper") for each in (strict, repeating)],
        "fractional powers": lambda: Boltzmann(1.5, 100, 3).sample(1),
        "primes and lists": lambda: Boltzmann(1, 1e5, 50, source="primes").sample(1),
        "the exact laws": lambda: (Boltzmann(5, 1e6, 3).exact.weight, strict.exact.kth_largest(2).rvs()),
        "a crowded lowest level": lambda: repeating.exact.weight_given_length(100),
        "counting and search": _count_and_search,
        "sieves and quick searches": _sieve_and_descend,
        "sets of multiplicities": _use_sets,
        "uniform partitions": _draw_uniformly,
        "their laws": _find_uniform_laws,
        "the pages": _draw_each_page,
    }
    for number, (name, step) in enumerate(steps.items(), 1):
        line = f"Compiling for this computer, step {number} of {len(steps)}: {name}"
        with on_compiling(partial(print, line, flush=True)):
            step()


def _count_and_search() -> None:
    compile_kernels()
    count(1729, 2, q=3)
    search(100, 3, method="paper")


def _sieve_and_descend() -> None:
    for up_to, m in ((None, None), (10**4, 3), (10**8, 5)):
        exceptions(up_to, m, q=2)
    search(10**12 + 3, 20, q=4, method="any")


def _use_sets() -> None:
    sets = "2..any; 1:2"
    model = Boltzmann(2, 1000, 6, multiplicities=sets)
    model.partitions(1)
    model.partitions(1, method="paper")
    list_partitions(100, 4, q=2, multiplicities=sets)
    search(100, 4, multiplicities=sets, method="paper")
    Uniform(20_000, 30, q=2, multiplicities=sets).partitions(1)


def _draw_uniformly() -> None:
    """Draw a uniform partition by each scheme that has kernels of its own."""
    for n, m, q in ((10**5, 5, 1), (1000, None, 1), (10**6, 30, 2), (20_000, None, 2)):
        Uniform(n, m, q=q).partitions(1)


def _find_uniform_laws() -> None:
    """Compute a uniform model's laws by tables, by inversion, and in the limit."""
    Uniform(400).exact.kth_largest(2).median()
    fixed = Uniform(10**6, 1000)
    fixed.exact.largest.median()
    fixed.limit.largest.cdf([2000, 10**5])


def _draw_each_page() -> None:
    for page in dash.page_registry.values():
        frame(Request(page["path"], "?size=1&tab=figures", stage=1))  # the paper's tables would be slow
    frame(Request("/counting", "?q=1"))
