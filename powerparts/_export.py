"""Samples as CSV or JSON text, produced piece by piece so that memory stays flat."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields

import numpy as np

from powerparts._boltzmann import Boltzmann
from powerparts._sampling.sampler import Sample, key_of
from powerparts._version import __version__

FORMAT_VERSION = 1
_STATISTICS = [field.name for field in fields(Sample)]
_DRAWS_AT_ONCE = 2**16


@dataclass(frozen=True)
class Export:
    """The draws of `model.sample(size, rng=seed, method=method)`, with their parts if asked."""

    model: Boltzmann
    size: int
    seed: int
    method: str = "fast"
    workers: int = 1
    with_parts: bool = False

    def csv(self) -> Iterator[str]:
        yield ",".join(_STATISTICS + ["parts"] * self.with_parts) + "\n"
        for statistics, parts in self._draws():
            listing = "" if parts is None else "," + " ".join(map(str, parts))
            yield ",".join(map(str, statistics)) + listing + "\n"

    def json(self) -> Iterator[str]:
        model = self.model
        settings = {
            "q": model.q,
            "mean_weight": model.mean_weight,
            "mean_length": model.mean_length,
            "max_multiplicity": model.max_multiplicity,
            "delta": model.delta,
            "calibration": model.calibration,
            "cutoff_rule": model.cutoff_rule,
            "use_lower_cutoff": bool(model.use_lower_cutoff),
            "method": self.method,
            "size": self.size,
            "seed": self.seed,
        }
        head = {"format_version": FORMAT_VERSION, "powerparts_version": __version__, "settings": settings}
        yield json.dumps(head).removesuffix("}") + ', "draws": ['
        for index, (statistics, parts) in enumerate(self._draws()):
            draw = dict(zip(_STATISTICS, statistics, strict=True)) | (
                {} if parts is None else {"parts": parts}
            )
            yield (",\n" if index else "\n") + json.dumps(draw)
        yield "\n]}\n"

    def _draws(self) -> Iterator[tuple[list[int], list[int] | None]]:
        sampler, key = self.model._sampler(self.method), key_of(self.seed)
        for start in range(0, self.size, _DRAWS_AT_ONCE):
            draws = range(start, min(start + _DRAWS_AT_ONCE, self.size))
            sample = sampler.sample(key, draws, self.workers)
            rows = np.column_stack([getattr(sample, name) for name in _STATISTICS]).tolist()
            listings: Iterable[list[int] | None] = [None] * len(draws)
            if self.with_parts:
                listings = (parts.tolist() for parts in sampler.partitions(key, draws))
            yield from zip(rows, listings, strict=True)
