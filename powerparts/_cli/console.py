"""Writing to whatever the command is attached to: a legacy code page, a closed pipe, a full disk."""

import errno
import io
import os
import sys
from typing import TextIO

from powerparts._support.numbers import with_carets

_IN_ASCII = str.maketrans(
    {
        "×": "x",
        "·": "*",
        "−": "-",
        "–": "-",
        "…": "...",
        "≥": ">=",
        "≤": "<=",
        "⟨": "<",
        "⟩": ">",
        "⌊": "floor(",
        "⌋": ")",
        "∞": "infinity",
        "δ": "delta",
        "θ": "theta",
        "₁": "1",
        "₂": "2",
    }
)


def prepare_streams() -> None:
    """Make sure that both output streams exist, and that no character makes them fail."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # closed, or a Windows program without a console
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for what the user typed


def say(text: str, stream: TextIO | None = None) -> None:
    """Print a line. If the stream lacks any of its characters, all of it is spelt as on a keyboard."""
    stream = stream or sys.stdout
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        text = with_carets(text).translate(_IN_ASCII)
    print(text, file=stream)


def remark(text: str) -> None:
    """Print a line on standard error. The results do not depend on anyone's reading it."""
    try:
        say(f"powerparts: {text}", sys.stderr)
    except OSError:
        flush_or_discard(sys.stderr)


def is_closed_pipe(error: OSError) -> bool:
    """Return whether an error means that the reader has gone. Windows calls that an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


def flush_or_discard(stream: TextIO) -> None:
    """Drop what could not be written, or Python would try again at exit, and complain."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
