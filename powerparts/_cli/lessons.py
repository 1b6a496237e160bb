"""The command that writes a lesson as one HTML file."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from powerparts._cli.common import add_command, progress_bar
from powerparts._cli.console import remark, say
from powerparts._support.errors import ParameterError
from powerparts._support.wording import counted

if TYPE_CHECKING:
    from powerparts._web.lessons.lesson import Lesson

_SECONDS_FOR_A_SCENE = 30  # more than a server gives, since nobody else is waiting


def add_commands(commands: Any) -> None:
    lesson = add_command(commands, "lesson", "write a lesson as one page that needs no server", _write)
    lesson.epilog = None  # it takes no numbers
    source = "a lesson in Markdown, or tour, waring or fermions (default: tour)"
    lesson.add_argument("file", nargs="?", metavar="FILE", help=source)
    lesson.add_argument("--out", required=True, metavar="PAGE.html", help="the file to write")


def _write(options: argparse.Namespace) -> None:
    from powerparts._web.frames.scenes import located  # only the commands that need Dash pay for it
    from powerparts._web.hosting.app import create_app
    from powerparts._web.hosting.offline.page import PagePiece, write_piece

    out = Path(options.out)
    _check_place(out, options.file)
    create_app()
    lesson, pieces = _read(options.file or "tour"), []
    with progress_bar(len(lesson.scenes), bar_format="{desc}: {percentage:3.0f}% |{bar}|") as bar:
        for number in range(len(lesson.scenes) + 1):
            bar.set_description_str(f"Scene {number} of {len(lesson.scenes)}", refresh=False)
            for step in write_piece(lesson, number, _SECONDS_FOR_A_SCENE):
                if isinstance(step, PagePiece):
                    pieces.append(step)
                else:
                    bar.update(max(number - 1 + step - bar.n, 0))
    size = out.write_bytes("".join(piece.html for piece in pieces).encode())
    for number, scene in enumerate(lesson.scenes, 1):
        if fault := pieces[number].fault:
            remark(located(fault, number, scene))
    say(f"Wrote {counted(len(lesson.scenes), 'scene')} to {out}, {size / 1e6:.1f} MB.")


def _check_place(out: Path, source: str | None) -> None:
    """Refuse, before the long work, a place where the page cannot go or where it would replace a lesson."""
    if out.is_dir() or not out.parent.is_dir():
        raise ParameterError(
            "out", f"{out} is not a file in a folder that exists; give one such as page.html"
        )
    is_the_source = source and out.exists() and Path(source).exists() and out.samefile(source)
    if is_the_source or out.suffix.lower() in (".md", ".txt"):
        raise ParameterError("out", f"{out} is the name of a lesson; give one such as {out.stem}-page.html")


def _read(name: str) -> "Lesson":
    """Return the lesson in the file of this name, or else the shipped one."""
    from powerparts._web.lessons.lesson import MOST_BYTES
    from powerparts._web.lessons.reading import read_lesson
    from powerparts._web.lessons.shipped import SHIPPED, shipped

    if name in SHIPPED and not Path(name).is_file():
        return shipped(name)
    try:
        with Path(name).open("rb") as file:
            return read_lesson(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise OSError(error.errno, f"cannot read {name}: {error.strerror}") from None
    except ParameterError as error:
        raise ParameterError("file", error.cause) from None
