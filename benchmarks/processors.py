"""The sampler as compiled for narrower vector units: AVX2 (`haswell`), and SSE2 alone (`generic`)."""

import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.sampler import against_uniform

PROCESSORS = ("haswell", "generic")
TARGETS = [(2, 1e7, 50), (1, 1e15, 50), (2, 1e15, 1e4), (1, 6e7, 1e4)]


def rows() -> Iterator[str]:
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return
    for processor in PROCESSORS:
        with tempfile.TemporaryDirectory() as kernels:
            # Unless the features are emptied, numba keeps this machine's beside the name.
            chosen = {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": "", "NUMBA_CACHE_DIR": kernels}
            printed = subprocess.check_output(
                [sys.executable, "-X", "utf8", "-m", __name__], env=os.environ | chosen, encoding="utf-8"
            )
        yield from printed.splitlines()


if __name__ == "__main__":
    for row in map(against_uniform, TARGETS):
        print(replace(row, what=f"On `{os.environ['NUMBA_CPU_NAME']}`, a{row.what[1:]}"))
