"""The `powerparts` command."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence

from powerparts._boltzmann import Boltzmann
from powerparts._cli import searching
from powerparts._cli.common import (
    add_command,
    add_multiplicity,
    add_scheduler,
    add_seed,
    executor_of,
    progress_bar,
    seed_of,
)
from powerparts._errors import EmptySpaceError, ParameterError, Range, explain
from powerparts._export import Export
from powerparts._model import ranges
from powerparts._model.calibration import CALIBRATIONS
from powerparts._model.cutoffs import RULES
from powerparts._sampling.sampler import METHODS, SEED, SIZE, WORKERS
from powerparts._version import __version__

_PORT = Range("port", 0, 65535, whole=True)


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

    serve = add_command(commands, "serve", "open the dashboard (the default)", _serve)
    serve.add_argument(
        "--host",
        default=os.environ.get("POWERPARTS_HOST") or "127.0.0.1",
        help="the address to listen on (default: %(default)s)",
    )
    serve.add_argument(
        "--port",
        default=os.environ.get("POWERPARTS_PORT") or "8050",
        help="0 picks a free one (default: %(default)s)",
    )
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")

    sample = add_command(commands, "sample", "write Boltzmann partitions to standard output", _sample)
    sample.add_argument("--q", required=True, help="the parts are q-th powers, rounded down; 1 to 10")
    sample.add_argument("--mean-weight", required=True, metavar="N", help="the mean sum of parts; up to 1e15")
    sample.add_argument(
        "--mean-length", required=True, metavar="M", help="the mean number of parts; 0.5 to 1e4, or any"
    )
    sample.add_argument(
        "--delta", default="1e-8", help="the tail that the cutoff drops (default: %(default)s)"
    )
    sample.add_argument("--calibration", choices=CALIBRATIONS, default="exact", help="(default: %(default)s)")
    sample.add_argument("--cutoff-rule", choices=RULES, default="exact", help="(default: %(default)s)")
    sample.add_argument("--use-lower-cutoff", action="store_true", help="repeat a draw with no part up to L0")
    sample.add_argument(
        "--method", choices=METHODS, default="fast", help="paper is Algorithm 1 (default: fast)"
    )
    sample.add_argument("--size", default="1000", help="the number of draws (default: %(default)s)")
    add_multiplicity(sample)
    add_scheduler(sample)
    add_seed(sample)
    sample.add_argument("--workers", default="1", help="threads; they do not change the draws (default: 1)")
    sample.add_argument("--parts", action="store_true", help="also write the parts of each draw")
    sample.add_argument("--format", choices=("csv", "json"), default="csv", help="(default: %(default)s)")
    searching.add_commands(commands)
    return parser


def _serve(options: argparse.Namespace) -> None:
    port = int(_PORT.parse(options.port))
    gc.disable()  # until the app is ready: collecting what is only being built slows the start by a tenth
    from powerparts._web.server import serve  # only this command pays for importing Dash

    serve(options.host, port, open_browser=not options.no_browser)


def _sample(options: argparse.Namespace) -> None:
    model = Boltzmann(
        ranges.POWER.parse(options.q),
        ranges.MEAN_WEIGHT.parse(options.mean_weight),
        ranges.MEAN_LENGTH.parse_or_any(options.mean_length),
        max_multiplicity=ranges.MULTIPLICITY.parse_or_any(options.max_multiplicity),
        delta=ranges.DELTA.parse(options.delta),
        calibration=options.calibration,
        cutoff_rule=options.cutoff_rule,
        use_lower_cutoff=options.use_lower_cutoff,
    )
    size, workers = int(SIZE.parse(options.size)), int(WORKERS.parse(options.workers))
    model._sampler(options.method).check_work(size)
    with executor_of(options) as executor, progress_bar(size, unit=" draws", unit_scale=True) as bar:
        export = Export(
            model, size, seed_of(options), options.method, workers, options.parts, executor, bar.update
        )
        sys.stdout.writelines(export.csv() if options.format == "csv" else export.json())
    sys.stdout.flush()
