"""Storing one scene: the finished frame of every combination of its dials' stops.

Stops are added one at a time, each with all the combinations that it brings, until the scene has used up its
bytes or its seconds. So it is complete wherever it ends.
"""

import logging
import math
import time
from collections.abc import Generator, Iterator
from itertools import product
from typing import Any, NamedTuple

from powerparts._support.wording import sentence
from powerparts._web.frames.places import Place
from powerparts._web.frames.scenes import check_scene
from powerparts._web.frames.work_limits import TooSlowError, request_budget
from powerparts._web.hosting.frame import (
    LONGEST_PRESENTED_ANSWER,
    frames_until_finished,
    referred_query,
    refusal_in,
)
from powerparts._web.hosting.offline import markup
from powerparts._web.hosting.offline.archive import Archive
from powerparts._web.hosting.offline.dials import Dial, Stop, dials_of
from powerparts._web.lessons.lesson import Scene
from powerparts._web.schema import PictureReply, RefusalReply
from powerparts._web.shared.wording import first_sentences
from powerparts._web.state import controls
from powerparts._web.state.editing import Edit

MOST_BYTES = 350_000  # before Base64, so that ten scenes stay below 5 MB
_PAINTED = ("scatter", "bar", "heatmap")  # as in `assets/painter/scene.mjs`
_NO_PLOT = "This view has no plot, so only the dashboard can show it."
_NOT_PAINTED = "Only the dashboard can draw level sets and 3-D, so this is a heat map of the same draws."
_FAILED = "This picture could not be drawn."
_FEW_STOPS = 5

Working = Generator[float, None, Any]  # yields the share of the work that is done, and returns its result


class StoredScene(NamedTuple):
    """A scene's archive as text, and what its author should know of it."""

    archive: str
    fault: str


class NoPictureError(Exception):
    """The signal that some settings have no picture. Its text says why."""


class _TimeIsUpError(Exception):
    """The signal that a scene has used its seconds, perhaps in the middle of a picture."""


def store_scene(scene: Scene, seconds: float) -> Generator[float, None, StoredScene]:
    """Store a scene in about so many seconds at most, and yield the share that is done after each frame."""
    place, fault = check_scene(scene)
    archive = Archive()
    description: dict[str, Any] = {"faults": [fault] if fault else []}
    try:
        if place is not None:
            yield from _SceneWriter(archive, description, seconds).write(place, scene.text)
    except NoPictureError as error:
        description["faults"] = [str(error)]
    fault = " ".join(description.pop("faults"))
    archive.add([{"scene": description | {"fault": fault}}])
    return StoredScene(archive.as_text(), fault)


class _SceneWriter:
    """The work on one scene, which fills its archive and its description."""

    def __init__(self, archive: Archive, description: dict[str, Any], most_seconds: float) -> None:
        self._archive, self._description, self._most_seconds = archive, description, most_seconds
        self._seconds = 0.0  # of work, without the waits between its pieces
        self._share = 0.0
        self._is_whole = False  # its own picture is stored, so the rest may be given up
        self._slots: list[str] = []

    def write(self, place: Place, text: str) -> Working:
        if place.view.panel == "none":
            raise NoPictureError(_NO_PLOT)
        first = yield from self._finished(place.path, place.settings.query)
        if any(trace["type"] not in _PAINTED for each in first["figures"].values() for trace in each["data"]):
            place = place.after(Edit(controls.TAB.name, controls.TAB.default))  # a page opens on its first
            first = yield from self._finished(place.path, place.settings.query)
            self._description["faults"].append(_NOT_PAINTED)
        page, self._slots = markup.page_of(first)
        dials = dials_of(place, text, first["total"])
        self._archive.add([self._record(first, dials, [dial.stored[0] for dial in dials])])
        for name in (controls.PIN.name, controls.LOCK.name):
            if query := referred_query(first, name):
                referred = yield from self._finished(place.path, query)
                self._archive.add([{"reference": name, "figures": referred["figures"]}])
        self._is_whole = True
        try:
            yield from self._add_stops(place, dials)
        except _TimeIsUpError:
            self._mention_few_stops(dials, "take too long to make")
        self._description |= {
            "page": page,
            "panel": markup.panel_of([dial for dial in dials if len(dial.stored) > 1]),
            "state": {name: first["controls"][name]["value"] for name in ("tab", "withheld")},
            "off": [layer.name for layer in controls.LAYERS if not place.settings[layer]],
            "dials": [_described(dial) for dial in dials],
        }

    def _add_stops(self, place: Place, dials: list[Dial]) -> Working:
        possible = math.prod(len(dial.stored) + len(dial.waiting) for dial in dials)
        while unfinished := [dial for dial in dials if dial.waiting]:
            dial = min(unfinished, key=lambda each: each.fullness)
            stop = dial.waiting.pop(0)
            if not dial.reaches(place, stop):
                continue
            records = []
            for stops in product(*([stop] if each is dial else each.stored for each in dials)):
                records.append((yield from self._record_at(place, dials, stops)))
            if all("notice" in record for record in records):
                dial.stop_short_of(stop)
            elif self._archive.add(records, MOST_BYTES):
                dial.stored.append(stop)
            else:
                dial.waiting.clear()
                self._mention_few_stops([dial], "are too large")
            stored = math.prod(len(each.stored) for each in dials)
            self._share = max(stored / possible, self._archive.size / MOST_BYTES)

    def _mention_few_stops(self, dials: list[Dial], reason: str) -> None:
        for dial in dials:
            if dial.kind == "slider" and len(dial.stored) < _FEW_STOPS:
                stops = "few stops" if len(dial.stored) > 1 else "no slider"
                self._description["faults"].append(
                    f"The pictures {reason}, so {dial.control.label} has {stops}."
                )

    def _record_at(self, place: Place, dials: list[Dial], stops: tuple[Stop, ...]) -> Working:
        for dial, stop in zip(dials, stops, strict=True):
            place = dial.turned(place, stop)
        try:
            reply = yield from self._finished(place.path, place.settings.query)
        except NoPictureError as error:
            boxes = [dial.control.show(stop.value) for dial, stop in zip(dials, stops, strict=True)]
            return {"at": [stop.position for stop in stops], "boxes": boxes, "notice": str(error)}
        return self._record(reply, dials, list(stops))

    def _record(self, reply: PictureReply, dials: list[Dial], stops: list[Stop]) -> dict[str, Any]:
        text = reply["text"] | {"caption": reply["caption"]}
        record = {
            "at": [stop.position for stop in stops],
            "link": reply["path"] + reply["query"],
            "boxes": [reply["controls"][dial.control.name].get("box") for dial in dials],
            "text": {name: text[name] for name in (*self._slots, "progress", "caption") if name in text},
            "limits": reply["limits"],
            "figures": reply["figures"],
        }
        if (presented := first_sentences(text["answer"], LONGEST_PRESENTED_ANSWER)) != text["answer"]:
            record["presented"] = presented
        return record

    def _finished(self, path: str, query: str) -> Generator[float, None, PictureReply]:
        """Return the finished picture of a link. Each frame on the way has the time of any request."""
        frames, last = frames_until_finished(path, query), None
        while True:
            if self._is_whole and self._seconds > self._most_seconds:
                raise _TimeIsUpError
            began = time.monotonic()
            try:
                reply = _next_in_time(frames)
            finally:
                self._seconds += time.monotonic() - began
            if reply is None:
                assert last is not None
                return last
            if reply["stale"] or "drawn" not in reply:
                raise NoPictureError(refusal_in(reply))
            last = reply
            yield min(max(self._share, self._seconds / self._most_seconds), 1)


def _next_in_time(frames: Iterator[PictureReply | RefusalReply]) -> PictureReply | RefusalReply | None:
    """Return the next frame, if there is one. A failure costs the lesson one picture, and not the rest."""
    try:
        with request_budget():
            return next(frames, None)
    except Exception:
        logging.getLogger(__name__).exception("No frame for a lesson's page")
        raise NoPictureError(_FAILED) from None
    raise NoPictureError(sentence(TooSlowError().cause))


def _described(dial: Dial) -> dict[str, Any]:
    stops = sorted(dial.stored)
    return {
        "name": dial.control.name,
        "kind": dial.kind,
        "start": dial.stored[0].position,
        "positions": [stop.position for stop in stops],
        "values": [dial.control.write(stop.value) for stop in stops],
    }
