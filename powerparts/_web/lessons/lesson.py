"""What a lesson is, and how large it may be."""

from typing import Any, NamedTuple

from powerparts._support.errors import ParameterError
from powerparts._web.state.addresses import page_paths
from powerparts._web.state.controls import HIDE, SCENE
from powerparts._web.state.settings import read

MOST_BYTES = 60_000  # of a file, which must fit into one request
MOST_SCENES = int(SCENE.allowed.high)


class Scene(NamedTuple):
    """One step of a lesson: a question, the view that answers it, and some text."""

    question: str
    link: str  # a page's path and query; as it was written if it names no page; empty if there is none
    text: str
    line: int  # of the link in the file, or else of the question

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"hasView": names_a_page(self.link), "hides": holds_back(self.link)}


class Lesson(NamedTuple):
    """A title, the text between it and the first question, and the scenes."""

    title: str
    introduction: str
    scenes: tuple[Scene, ...]

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"scenes": [scene.to_json() for scene in self.scenes]}


def names_a_page(link: str) -> bool:
    return link.partition("?")[0] in page_paths()


def holds_back(link: str) -> bool:
    """Return whether a link keeps its answer back until it is revealed."""
    return names_a_page(link) and bool(read(link.partition("?")[2])[0][HIDE])


def refusal(cause: str) -> ParameterError:
    """Return the error for a file that cannot be a lesson."""
    return ParameterError("lesson", cause)
