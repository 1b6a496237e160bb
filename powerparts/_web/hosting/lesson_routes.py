"""What the server does for a browser's lesson: it reads the file, and writes its page piece by piece.

Each request brings the whole file, so the server keeps nothing of it.
"""

from collections.abc import Iterator
from typing import Any

import flask

from powerparts._support.errors import ParameterError
from powerparts._support.wording import sentence
from powerparts._web.frames.places import Place
from powerparts._web.frames.scenes import check_scene, chosen_sliders, located, sliders_of
from powerparts._web.hosting.frame import frames_until_finished, refusal_in
from powerparts._web.hosting.offline.page import PagePiece, write_piece
from powerparts._web.hosting.packing import encode
from powerparts._web.lessons.lesson import Lesson, Scene
from powerparts._web.lessons.reading import read_lesson
from powerparts._web.state.config import config


def answer_lesson() -> Any:
    """Return the lesson in the request's body, with what the editor shows beside each scene."""
    lesson = _sent_lesson()
    scenes = [_checked(scene, number) for number, scene in enumerate(lesson.scenes, 1)]
    return lesson.to_json() | {"scenes": scenes}


def stream_piece(number: int) -> flask.Response:
    """Return JSON lines with the share of the work that is done, and last of all a piece of the page."""
    lesson = _sent_lesson()
    if number > len(lesson.scenes):
        flask.abort(400, f"This lesson has no scene {number}.")

    def lines() -> Iterator[bytes]:
        for step in write_piece(lesson, number, config().max_seconds):
            yield encode(step._asdict() if isinstance(step, PagePiece) else {"done": round(step, 3)}) + b"\n"

    headers = {"X-Accel-Buffering": "no"}  # or nginx would hold the progress back
    return flask.Response(lines(), mimetype="application/x-ndjson", headers=headers)


def _sent_lesson() -> Lesson:
    try:
        return read_lesson(flask.request.get_data())
    except ParameterError as error:
        flask.abort(400, sentence(error.cause))


def _checked(scene: Scene, number: int) -> dict[str, Any]:
    place, fault = check_scene(scene)
    sliders = []
    if place is not None:
        fault = f"{fault} {_why_impossible(place)}".strip()
        chosen = chosen_sliders(place, scene.text)
        sliders = [
            {"name": name, "label": slider.label, "isChosen": slider in chosen}
            for name, slider in sliders_of(place).items()
        ]
    found = {"fault": fault, "located": fault and located(fault, number, scene), "sliders": sliders}
    return scene.to_json() | found


def _why_impossible(place: Place) -> str:
    """Return the view's refusal of means that no partitions have. Some views draw even those."""
    if place.settings.is_possible:
        return ""
    return refusal_in(next(frames_until_finished(place.path, place.settings.query)))
