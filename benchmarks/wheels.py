"""Check that an install from wheels alone resolves on each platform and Python that the README names.

It asks the package index through uv, so it is no part of the tests: `python -m benchmarks.wheels`.
"""

import re
import subprocess
import sys
from pathlib import Path

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
CLAIMED = {
    "x86_64-manylinux_2_28": PYTHONS,
    "aarch64-manylinux_2_28": PYTHONS,
    "aarch64-apple-darwin": PYTHONS,
    "x86_64-apple-darwin": PYTHONS[:-1],
    "x86_64-pc-windows-msvc": PYTHONS,
    "aarch64-pc-windows-msvc": PYTHONS[1:],
}
PROJECT = Path(__file__).parents[1] / "pyproject.toml"


def resolves(platform: str, python: str) -> bool:
    command = [sys.executable, "-m", "uv", "pip", "compile", str(PROJECT), "--only-binary", ":all:"]
    command += [
        "--extra",
        "host",
        "--extra",
        "dask",
        "--python-platform",
        platform,
        "--python-version",
        python,
    ]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    numba = re.search(r"^numba==\S+", result.stdout, re.MULTILINE)
    print(platform, python, numba[0] if numba else result.stderr.strip())
    return result.returncode == 0


if __name__ == "__main__":
    outcomes = [resolves(platform, python) for platform, pythons in CLAIMED.items() for python in pythons]
    sys.exit(not all(outcomes))
