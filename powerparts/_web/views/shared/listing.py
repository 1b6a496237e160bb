"""How many partitions a space holds and, if they are few, all of them."""

from dataclasses import dataclass

from powerparts._counting.count import list_if_quick, size_if_quick
from powerparts._counting.space import Space
from powerparts._family.powers import whole_root
from powerparts._numbers import typeset, typeset_sum
from powerparts._search.proposal import Partition
from powerparts._web.frames import Run
from powerparts._wording import counted

_MOST_LISTED = 500
_MOST_LISTED_PARTS = 20_000
_LONGEST_COUNT = 10**18  # that a sentence spells out
_TOO_SLOW = "Counting them is too slow for this page. The command powerparts count goes further."


@dataclass(frozen=True)
class Listing:
    size: int | None  # None if the count is slow
    partitions: list[Partition] | None

    @property
    def words(self) -> str:
        """Such as "exactly 2,548 partitions"."""
        assert self.size is not None
        if self.size < _LONGEST_COUNT:
            return f"exactly {counted(self.size, 'partition')}"
        return f"about {typeset(self.size)} partitions"


def count_and_list(run: Run, space: Space, seconds: float) -> Listing | None:
    """None until a later frame."""

    def take() -> Listing:
        size = size_if_quick(space, seconds)
        if not size:
            return Listing(size, None if size is None else [])
        is_small = size <= _MOST_LISTED and size * space.lengths[-1] <= _MOST_LISTED_PARTS
        return Listing(size, list_if_quick(space, seconds) if is_small and space.cap == 1 else None)

    return run.deferred(f"{space} listing {seconds}", take)


def listing_text(found: Listing | None, space: Space) -> dict[str, str]:
    """The slots of the fold that lists a space."""
    if found is None:
        return {"listing-note": "Counting…"}
    if found.size is None:
        return {"listing-note": _TOO_SLOW}
    note = f"The exact count is {found.size:,}."
    if found.partitions is None:
        if space.cap > 1:
            return {"listing-note": f"{note} Only partitions into distinct parts can be listed."}
        return {"listing-note": f"{note} This page lists up to {_MOST_LISTED}, if that is quick."}
    lines = [typeset_sum(parts, space.q, most=len(parts)) for parts in found.partitions]
    plain = [plain_sum(parts, space.q) for parts in found.partitions]
    return {"listing-note": note, "listing": "\n".join(lines), "plain-listing": "\n".join(plain)}


def plain_sum(parts: Partition, q: int) -> str:
    """For the clipboard.

    >>> plain_sum((1728, 1), 3)
    '1729 = 12^3 + 1^3'
    """
    terms = [str(part) if q == 1 else f"{whole_root(part, q)}^{q}" for part in parts]
    return f"{sum(parts)} = {' + '.join(terms) or 0}"
