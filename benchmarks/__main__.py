"""Print the table of measurements as Markdown."""

import argparse
import importlib
import os
import platform

GROUPS = ("sampler", "search", "drag", "memory", "load")

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("groups", nargs="*", metavar="group", help=f"any of {', '.join(GROUPS)} (default: all)")
groups = parser.parse_args().groups or GROUPS
if unknown := set(groups) - set(GROUPS):
    parser.error(f"no group is called {unknown.pop()}; choose from {', '.join(GROUPS)}")

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| What | powerparts | Baseline | Ratio | Aim |\n|---|---|---|---|---|")
for group in groups:
    for row in importlib.import_module(f"benchmarks.{group}").rows():
        print(row, flush=True)
