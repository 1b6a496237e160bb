"""How kernels are compiled."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

# numba renews a cached kernel only when its own file changes, not when one that it calls does. So the name
# that a kernel is cached under carries a checksum of the packages whose kernels are called from elsewhere.
_CALLED = sorted(
    path for name in ("_model", "_sampling") for path in Path(__file__).parent.glob(f"{name}/*.py")
)
_CHECKSUM = zlib.crc32(b"".join(path.read_bytes() for path in _CALLED))


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile without the GIL, so that plain threads run in parallel.

    numba's own `parallel=True` can abort the process under concurrent requests.
    """
    function.__qualname__ += f"_{_CHECKSUM:08x}"
    try:
        return numba.njit(function, nogil=True, error_model="numpy", cache=True)
    except RuntimeError:  # nowhere to write the cache: compile at each start instead
        return numba.njit(function, nogil=True, error_model="numpy")
