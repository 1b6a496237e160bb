"""The command that writes the weights without a partition."""

import argparse
import sys
from typing import Any

from powerparts._cli import common
from powerparts._cli.console import remark
from powerparts._counting.sieve.bits import summary
from powerparts._counting.sieve.exceptions import UP_TO, exceptions_of

_LINES_AT_ONCE = 2**16


def add_commands(commands: Any) -> None:
    parser = common.add_command(commands, "exceptions", "write the weights that have no partition", _write)
    common.add_family(parser)
    bound = "the greatest weight (default: any, which lists them all where that can be proved)"
    parser.add_argument("--up-to", default="any", metavar="N", help=bound)
    common.add_lengths(parser)
    parser.add_argument("--summary", action="store_true", help="write only their number and the last")


def _write(options: argparse.Namespace) -> None:
    up_to = UP_TO.parse_or_any(options.up_to)
    found = exceptions_of(up_to, common.lengths_of(options), common.family_of(options))
    if options.summary:
        size, last = summary(found.marks)
        print(f"{size} exception{'s' * (size != 1)}" + (f", the last {last}" if size else ""))
    else:
        for weights in (marks.weights() for marks in found.marks):
            for start in range(0, len(weights), _LINES_AT_ONCE):
                some = weights[start : start + _LINES_AT_ONCE].tolist()
                sys.stdout.write("%d\n" * len(some) % tuple(some))
    if found.induction and up_to is None:
        sys.stdout.flush()
        remark(f"there are no more, since {found.induction.words}.")
