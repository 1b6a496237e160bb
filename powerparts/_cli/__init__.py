"""The `powerparts` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from powerparts._cli import sampling, searching, serving
from powerparts._errors import EmptySpaceError, ParameterError, explain
from powerparts._sampling.sampler import SEED
from powerparts._version import __version__


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):  # a legacy code page has no superscripts
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(words)
    try:
        options.run(options)
    except ParameterError as error:
        flag = "--seed" if error.argument == SEED.argument else "--" + error.argument.replace("_", "-")
        print(
            f"powerparts: {explain(error, error.argument if error.argument.isupper() else flag)}",
            file=sys.stderr,
        )
        return 2
    except EmptySpaceError as error:
        print(f"powerparts: {error}.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as under `| head`; Python would complain again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"powerparts: {error.strerror}.", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="powerparts", description="Random partitions into distinct q-th powers.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"powerparts {__version__}")
    commands = parser.add_subparsers(required=True, metavar="command")
    for group in (serving, sampling, searching):
        group.add_commands(commands)
    return parser
