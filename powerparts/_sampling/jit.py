"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any

import numba


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile without the GIL, so that plain threads run in parallel.

    numba's own `parallel=True` can abort the process under concurrent requests.
    """
    try:
        return numba.njit(function, nogil=True, error_model="numpy", cache=True)
    except RuntimeError:  # nowhere to write the cache: compile at each start instead
        return numba.njit(function, nogil=True, error_model="numpy")
