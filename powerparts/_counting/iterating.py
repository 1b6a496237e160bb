"""A space's partitions one after another, as tuples."""

import struct
from collections.abc import Iterator
from itertools import chain, repeat

import numpy as np

from powerparts._counting.normal_form import normal
from powerparts._counting.space import Lengths, Space, Window, space_of
from powerparts._counting.tallies import walk_through
from powerparts._counting.trials import SLICE
from powerparts._counting.walk import LONGEST
from powerparts._family.family import Family
from powerparts._family.reading import SourceArgument
from powerparts._family.reading_copies import MultiplicitiesArgument
from powerparts._support.arrays import Integers
from powerparts._support.errors import ParameterError
from powerparts._support.offers import with_offers_confirmed_by

Partition = tuple[int, ...]


@with_offers_confirmed_by(space_of)
def iter_partitions(
    n: int,
    m: Lengths = None,
    *,
    q: float = 1,
    source: SourceArgument = "all",
    max_multiplicity: int | None = 1,
    max_part: int | None = None,
    multiplicities: MultiplicitiesArgument = None,
    min_part: int | None = None,
    theta: Window = 1,
) -> Iterator[Partition]:
    """The partitions of `list_partitions` in its order, one at a time and in constant memory.

    There is no limit on their number or on the time. Where they are rare, the next may be long in coming.

    Parameters
    ----------
    n, m, q, source, max_multiplicity, max_part, multiplicities, min_part, theta
        As for `list_partitions`.

    Raises
    ------
    ParameterError
        At once for a bad argument, and later if the next partition would have over 1e6 parts.

    Examples
    --------
    >>> import powerparts as pp
    >>> partitions = pp.iter_partitions(10**12, 3)
    >>> next(partitions), next(partitions)
    ((999999999997, 2, 1), (999999999996, 3, 1))
    """
    space = Space.of(n, m, Family.of(q, source, max_multiplicity, max_part, multiplicities, min_part), theta)
    return chain.from_iterable(map(tuples_of, _blocks(space)))


def tuples_of(rows: Integers) -> Iterator[Partition]:
    """Return the rows as tuples. `struct` makes each in one step, with no list on the way."""
    if not rows.size:
        return repeat((), len(rows))
    return struct.iter_unpack(f"{rows.shape[1]}q", np.ascontiguousarray(rows).data)


def too_long() -> ParameterError:
    return ParameterError("n", "a partition may have over 1e6 parts, too many to list; lower n or m")


def _blocks(asked: Space) -> Iterator[Integers]:
    """Yield the partitions in blocks of a few megabytes at most, a row each."""
    if asked.why_empty():
        return
    space, factor = normal(asked).fully_halved()
    if space.why_empty():
        return
    walk = walk_through(space)
    while not walk.done:
        if walk.length > LONGEST:
            raise too_long()
        rows = walk.rows(SLICE)
        yield rows if factor == 1 else factor * rows
