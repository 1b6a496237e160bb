"""The library's errors, in the names and values of the command line."""

import argparse
from collections.abc import Sequence

from powerparts._support.errors import ParameterError, explain

_FLAGS = {"rng": "seed", "executor": "scheduler"}  # where they are not named after their arguments
_FUNCTIONS = {
    "use exceptions": "use the command exceptions",
    "log_count": "in Python, powerparts.log_count",
}


def complaint(error: ParameterError, options: argparse.Namespace, words: Sequence[str]) -> str:
    """Return the message for an error, with flags and commands in place of arguments and functions."""
    if error.argument.isupper():  # an environment variable
        return explain(error, error.argument)
    if error.argument == "file":  # the one argument without a flag
        return explain(error, options.file)
    option = _FLAGS.get(error.argument, error.argument)
    name = flag = "--" + option.replace("_", "-")
    if not any(word.partition("=")[0] == flag for word in words):
        default = getattr(options, option, None)
        if default is not None:
            name = f"{flag} ({default} by default)"
    cause = error.cause
    for function, words_for_it in _FUNCTIONS.items():
        cause = cause.replace(function, words_for_it)
    if error.nearest is False:
        return f"{name}: {cause}, or leave this flag out."
    return explain(ParameterError(error.argument, cause, error.nearest), name)
