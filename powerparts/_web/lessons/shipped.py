"""The lessons that come with the package. Their files stand beside this one."""

from functools import cache
from importlib.resources import files

from powerparts._web.lessons.lesson import Lesson
from powerparts._web.lessons.reading import read_lesson

SHIPPED = ("tour", "waring", "fermions")  # among the values of `controls.LESSON`


@cache
def shipped(name: str) -> Lesson:
    """Return the lesson of one of these names. The app must exist, since it knows the pages."""
    return read_lesson(files(__package__).joinpath(f"{name}.md").read_bytes())
