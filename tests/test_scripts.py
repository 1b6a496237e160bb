"""The scripts' own logic, under Node's test runner."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "script", sorted(Path(__file__).parent.glob("scripts/*.test.mjs")), ids=lambda p: p.stem
)
def test_script(script):
    if not shutil.which("node"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("node is not installed")
    result = subprocess.run(["node", "--test", script], capture_output=True, encoding="utf-8", timeout=120)
    assert result.returncode == 0, result.stdout
