"""What the commands share."""

import argparse
import secrets
import sys
from collections.abc import Callable
from typing import Any

from powerparts._sampling.sampler import SEED


def add_command(
    commands: Any, name: str, purpose: str, run: Callable[[argparse.Namespace], None]
) -> argparse.ArgumentParser:
    # Abbreviated flags would become promises that a later flag could break.
    parser = commands.add_parser(
        name, help=purpose, allow_abbrev=False, epilog="Numbers may be written as 1e7, 10^7 or 10,000,000."
    )
    parser.set_defaults(run=run)
    return parser


def add_multiplicity(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--max-multiplicity", default="1", metavar="K", help="repeats of a part, or any (default: 1)"
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", help="a whole number (default: a fresh one, named on standard error)")


def seed_of(options: argparse.Namespace) -> int:
    if options.seed is not None:
        return int(SEED.parse(options.seed))
    seed = secrets.randbits(32)
    print(f"powerparts: to repeat this run, add --seed {seed}", file=sys.stderr)
    return seed
