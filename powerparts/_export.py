"""Samples as CSV or JSON text, produced piece by piece so that memory stays flat."""

import json
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, fields

import numpy as np

from powerparts._boltzmann import Boltzmann
from powerparts._sampling.sampler import Sample, key_of
from powerparts._uniform.model import Uniform
from powerparts._version import __version__

_FORMAT_VERSION = 1
_STATISTICS = [field.name for field in fields(Sample)]


def head(settings: dict[str, object]) -> dict[str, object]:
    """What every exported file starts with."""
    return {"format_version": _FORMAT_VERSION, "powerparts_version": __version__, "settings": settings}


@dataclass(frozen=True)
class Export:
    """The draws of `model.sample(size, rng=seed, method=method)`, with their parts if asked."""

    model: Boltzmann | Uniform
    size: int
    seed: int
    method: str = "fast"
    workers: int = 1
    with_parts: bool = False
    executor: Executor | None = None
    advance: Callable[[int], object] = lambda draws: None
    draws_at_once: int | None = None  # in this thread, for a server that holds many exports half read

    def csv(self, *, with_settings: bool = False) -> Iterator[str]:
        if with_settings:
            yield f"# {json.dumps(self._head())}\n"
        columns = [*_STATISTICS, "parts"] if self.with_parts else _STATISTICS
        yield ",".join(columns) + "\n"
        for statistics, parts in self._draws():
            listing = "" if parts is None else "," + " ".join(map(str, parts))
            yield ",".join(map(str, statistics)) + listing + "\n"

    def json(self) -> Iterator[str]:
        yield json.dumps(self._head()).removesuffix("}") + ', "draws": ['
        for index, (statistics, parts) in enumerate(self._draws()):
            draw: dict[str, object] = dict(zip(_STATISTICS, statistics, strict=True))
            if parts is not None:
                draw["parts"] = parts
            yield (",\n" if index else "\n") + json.dumps(draw)
        yield "\n]}\n"

    def _head(self) -> dict[str, object]:
        settings = {each.name: getattr(self.model, each.name) for each in fields(self.model) if each.init}
        if isinstance(self.model, Boltzmann):
            settings["method"] = self.method
        return head(settings | {"size": self.size, "seed": self.seed})

    def _draws(self) -> Iterator[tuple[list[int], list[int] | None]]:
        key = key_of(self.seed)
        model, numbers = self.model, range(self.size)
        sampler = model._sampler(self.method) if isinstance(model, Boltzmann) else model._sampler()
        if isinstance(model, Boltzmann) and not self.draws_at_once:
            pieces = model._in_pieces(self.size, key, self.method, self.workers, self.executor)
        else:
            step = self.draws_at_once
            runs = (numbers[at : at + step] for at in numbers[::step]) if step else sampler.slices(numbers)
            pieces = ((draws, sampler.sample(key, draws)) for draws in runs)
        for draws, sample in pieces:
            rows = np.column_stack(list(sample.to_dict().values())).tolist()
            listings: Iterable[list[int] | None] = [None] * len(draws)
            if self.with_parts:
                listings = (parts.tolist() for parts in sampler.partitions(key, draws))
            yield from zip(rows, listings, strict=True)
            self.advance(len(draws))
