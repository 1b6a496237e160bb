"""Long jobs in pieces, here or on an executor, with the same results either way."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import TypeVar

from powerparts._errors import ParameterError, quote

Piece = TypeVar("Piece")
Result = TypeVar("Result")
_IN_FLIGHT = 64  # pieces; `Executor.map` would submit all, and hold all their results


def in_order(
    work: Callable[[Piece], Result], pieces: Iterable[Piece], executor: Executor | None
) -> Iterator[Result]:
    if executor is None:
        yield from map(work, pieces)
        return
    if not callable(getattr(executor, "submit", None)):
        raise ParameterError("executor", f"{quote(executor)} is not a concurrent.futures.Executor")
    pending: deque[Future[Result]] = deque()
    try:
        for piece in pieces:
            pending.append(executor.submit(work, piece))
            if len(pending) == _IN_FLIGHT:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
