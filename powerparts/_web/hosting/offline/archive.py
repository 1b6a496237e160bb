"""A scene's frames in few bytes. `assets/offline/archive.mjs` reads them.

The archive is a zlib stream of JSON lines. A long list of numbers stands in a line of its own, once, and
frames name it by its number. The points of a curve are rounded to a small share of their axis, and stored
as whole differences. Bars, heat maps and all words stay as they are.
"""

import base64
import math
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from powerparts._web.hosting.packing import encode
from powerparts._web.schema import FigureDict, Trace

STEPS_ALONG_AN_AXIS = 4096  # at least; so a point is off by an eighth of a pixel on an axis of 1,000
_SHORTEST_SHARED = 12  # numbers; a shorter list takes less room than its name
_ONLY_FOR_HOVER = ("customdata", "hovertemplate", "hoverinfo", "hovertext")


class Archive:
    """An archive that is being written."""

    def __init__(self) -> None:
        self._compressor = zlib.compressobj(zlib.Z_DEFAULT_COMPRESSION)
        self._written = b""
        self._lists: dict[bytes, int] = {}  # the number of each one that is stored

    @property
    def size(self) -> int:
        """Return the bytes so far, but for the few that the compressor still holds."""
        return len(self._written)

    def add(self, records: list[dict[str, Any]], most_bytes: float = math.inf) -> bool:
        """Store all the records and return True, or none of them if the archive would grow too large."""
        lists = dict(self._lists)
        lines = [encode(_with_lists_named(record, lists)) for record in records]
        new_lists = list(lists)[len(self._lists) :]
        compressor = self._compressor.copy()
        written = self._written + compressor.compress(b"\n".join([*new_lists, *lines, b""]))
        if len(written) + len(compressor.copy().flush()) > most_bytes:
            return False
        self._compressor, self._written, self._lists = compressor, written, lists
        return True

    def as_text(self) -> str:
        return base64.b64encode(self._written + self._compressor.copy().flush()).decode()


def _with_lists_named(record: dict[str, Any], lists: dict[bytes, int]) -> dict[str, Any]:
    """Return a record whose figures name their long lists, which are added to `lists` if they are new."""

    def shrunk(trace: Trace, layout: Mapping[str, Any]) -> Trace:
        kept = {name: value for name, value in trace.items() if name not in _ONLY_FOR_HOVER}
        for name in ("x", "y", "z"):
            if len(values := trace.get(name, ())) >= _SHORTEST_SHARED:
                packed = _packed(values, _axis_of(trace, name, layout))
                kept[name] = {"list": lists.setdefault(encode(packed), len(lists))}
        return kept

    def smaller(figure: FigureDict) -> FigureDict:
        return figure | {"data": [shrunk(trace, figure["layout"]) for trace in figure["data"]]}

    return record | {"figures": {name: smaller(each) for name, each in record.get("figures", {}).items()}}


def _axis_of(trace: Trace, name: str, layout: Mapping[str, Any]) -> Mapping[str, Any] | None:
    """Return the axis to which a trace's coordinate may be rounded, or None if it must stay exact."""
    if trace["type"] != "scatter":
        return None
    return layout.get(f"{name}axis{trace.get(f'{name}axis', name)[1:]}")


def _packed(values: Any, axis: Mapping[str, Any] | None) -> dict[str, Any]:
    """Return a list as it is, or as differences in whole steps along its axis, with null for a gap."""
    if axis is None:
        return {"values": values}
    units = np.array(values, dtype=float)
    is_log = axis.get("type") == "log"
    if is_log and np.any(units <= 0):
        return {"values": values}
    units = np.log10(units) if is_log else units
    low, high = axis["range"]
    step = 2.0 ** math.floor(math.log2(abs(high - low) / STEPS_ALONG_AN_AXIS))
    is_point = np.isfinite(units)
    steps = np.rint(units[is_point] / step)
    if np.any(np.abs(steps) > 2**50):  # their sums would not be exact
        return {"values": values}
    differences = np.full(len(units), None)
    differences[is_point] = np.diff(steps.astype(np.int64), prepend=0).tolist()
    return {"step": step, "log": is_log, "differences": differences.tolist()}
