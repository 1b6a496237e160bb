"""Release 0.1.0 as a baseline. It is taken from the repository's history."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

FIRST_RELEASE = "c064aa2"


@contextmanager
def first_release() -> Iterator[dict[str, Any]]:
    """The options with which a new process imports it."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=Path(__file__).parent.parent)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        yield {"cwd": folder, "env": os.environ | {"PYTHONPATH": folder}}
