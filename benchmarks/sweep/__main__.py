"""Print each fault that the sweep finds, and then a summary."""

import argparse
import json
import sys
from collections import Counter
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path

from benchmarks.sweep.supervisor import Sweep

parser = argparse.ArgumentParser(prog="python -m benchmarks.sweep")
parser.add_argument("kind", choices=("calls", "links"))
parser.add_argument("cases", nargs="*", help="calls or links to run in place of random ones")
parser.add_argument("--first", type=int, default=0, help="the number of the first random case")
parser.add_argument("--count", type=int, default=200)
parser.add_argument("--patience", type=float, default=3, help="seconds after which a case is left")
parser.add_argument("--max-seconds", type=float, default=1, help="the server's POWERPARTS_MAX_SECONDS")
parser.add_argument("--log", type=Path, help="a file for every outcome, as lines of JSON")
options = parser.parse_intermixed_args()

sweep = Sweep(options.kind, options.patience, options.max_seconds)
outcomes, faulty = [], 0
with options.log.open("w") if options.log else nullcontext() as log:
    for outcome in sweep.outcomes(options.cases or range(options.first, options.first + options.count)):
        outcomes.append(outcome)
        if log:
            print(json.dumps(asdict(outcome)), file=log, flush=True)
        if faults := sweep.faults(outcome):
            faulty += 1
            print(outcome.case, *faults, sep="\n    ", flush=True)

statuses = Counter(outcome.status for outcome in outcomes)
print(f"{len(outcomes)} {options.kind}, {faulty} with a fault: {dict(statuses)}")
for figure in ("longest_frame", "unheeded", "megabytes"):
    print(f"Largest {figure}: {max(getattr(outcome, figure) for outcome in outcomes):.2f}")
sys.exit(bool(faulty))
