"""Samples as CSV or JSON text, produced piece by piece so that memory stays flat."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import KW_ONLY, dataclass, field, fields

import numpy as np

from powerparts._analysis.selection import Selection
from powerparts._boltzmann.model import Boltzmann
from powerparts._support.draws import Sample, Sampler
from powerparts._support.streams import key_of
from powerparts._uniform.model import Uniform
from powerparts._version import __version__

_FORMAT_VERSION = 1
_DRAWS_IN_A_SMALL_PIECE = 1024
_STATISTICS = [each.name for each in fields(Sample)]


def head(settings: dict[str, object]) -> dict[str, object]:
    """Return what every exported file starts with: the versions, and the settings that made it."""
    return {"format_version": _FORMAT_VERSION, "powerparts_version": __version__, "settings": settings}


@dataclass(frozen=True)
class Export(ABC):
    """The draws of `model.sample(size, rng=seed)` as the text of a file, with their parts if asked.

    It has only those that lie in the `selection`.
    """

    model: Boltzmann | Uniform
    size: int
    seed: int
    _: KW_ONLY
    with_parts: bool = False
    selection: Selection = field(default_factory=Selection)
    advance: Callable[[int], object] = lambda draws: None  # is told the number of draws in each piece

    def csv(self, *, with_settings: bool = False) -> Iterator[str]:
        if with_settings:
            yield f"# {json.dumps(self._head())}\n"
        columns = [*_STATISTICS, "parts"] if self.with_parts else _STATISTICS
        yield ",".join(columns) + "\n"
        yield from self._draws(",".join("%s" for _ in columns) + "\n", between_parts=" ")

    def json(self) -> Iterator[str]:
        yield json.dumps(self._head()).removesuffix("}") + ', "draws": ['
        members = [f'"{name}": %s' for name in _STATISTICS] + (['"parts": [%s]'] if self.with_parts else [])
        is_first = True
        for text in self._draws(",\n{" + ", ".join(members) + "}", between_parts=", "):
            yield text.removeprefix(",") if is_first else text
            is_first = is_first and not text  # a piece may have no selected draw
        yield "\n]}\n"

    @abstractmethod
    def _sampler(self) -> Sampler:
        """Return the sampler behind `model.sample`."""

    def _arguments(self) -> dict[str, object]:
        """Return the arguments, but for the size and the seed, that repeat these draws."""
        return {each.name: getattr(self.model, each.name) for each in fields(self.model)}

    def _pieces(self, sampler: Sampler, key: np.uint64) -> Iterable[tuple[range, Sample]]:
        """Yield runs of draws with their statistics. Each takes a few milliseconds, and 100 kB as text."""
        for start in range(0, self.size, _DRAWS_IN_A_SMALL_PIECE):
            for draws in sampler.slices(range(start, min(start + _DRAWS_IN_A_SMALL_PIECE, self.size))):
                yield draws, sampler.sample(key, draws)

    def _head(self) -> dict[str, object]:
        selected = {} if self.selection.is_everything else {"select": self.selection._asdict()}
        return head(self._arguments() | {"size": self.size, "seed": self.seed}) | selected

    def _draws(self, template: str, between_parts: str) -> Iterator[str]:
        """Yield the template filled in for each draw."""
        key, sampler = key_of(self.seed), self._sampler()
        for draws, sample in self._pieces(sampler, key):
            rows = np.flatnonzero(self.selection.holds(sample.weight, sample.length))
            table = np.column_stack(list(sample.to_dict().values()))[rows]
            if self.with_parts:
                partitions = sampler.partitions(key, draws.start + rows)
                for row, parts in zip(table.tolist(), partitions, strict=True):
                    yield template % (*row, between_parts.join(map(str, parts.tolist())))
            else:  # a whole piece at once is far quicker
                yield (template * len(rows)) % tuple(table.ravel().tolist())
            self.advance(len(draws))


@dataclass(frozen=True)
class BoltzmannExport(Export):
    """An export from the Boltzmann model, which has a choice of samplers and can draw in parallel."""

    model: Boltzmann
    _: KW_ONLY
    method: str = "fast"
    workers: int = 1
    executor: Executor | None = None
    in_small_pieces: bool = False  # and in this thread, for a server that holds many exports half read

    def _sampler(self) -> Sampler:
        return self.model._sampler(self.method)

    def _arguments(self) -> dict[str, object]:
        return super()._arguments() | {"method": self.method}

    def _pieces(self, sampler: Sampler, key: np.uint64) -> Iterable[tuple[range, Sample]]:
        if self.in_small_pieces:
            return super()._pieces(sampler, key)
        return self.model._in_pieces(self.size, key, self.method, self.workers, self.executor)


@dataclass(frozen=True)
class UniformExport(Export):
    """An export from the uniform model."""

    model: Uniform

    def _sampler(self) -> Sampler:
        return self.model._sampler()
