"""The one thing the browser asks the server: a link and some edits in, everything on screen out.

`assets/gate.js` sends the requests and `assets/paint.js` shows the replies.
"""

import logging
import math
import threading
from dataclasses import dataclass, replace
from typing import Any

from powerparts._errors import ParameterError
from powerparts._web.control_kinds import Number, Slider
from powerparts._web.controls import CONTROLS, FREE, LENGTH, LINKED, SIZE
from powerparts._web.readout import limits_of, readout
from powerparts._web.run import NOTHING_SEEN, Run, Seen
from powerparts._web.settings import Edit, Settings, read, ways_out
from powerparts._web.teaching import tour
from powerparts._web.view import View, views_at

Reply = dict[str, Any]
_MOST_EDITS = 100
_refining = threading.Lock()


@dataclass(frozen=True)
class Request:
    path: str
    query: str = ""
    edits: tuple[Edit, ...] = ()
    shown: int = 0  # draws of these settings that the browser has seen
    stage: int = 0  # frames that it has asked for since their first
    blank: bool = True  # the page has no picture yet to fall back on

    @property
    def dragging(self) -> bool:
        return not self.stage and any(not isinstance(edit.value, str) for edit in self.edits[-1:])

    @classmethod
    def from_json(cls, data: Any) -> "Request":
        edits = [(name, value) for name, value in data["edits"][-_MOST_EDITS:]]
        return cls(
            str(data["path"]),
            str(data["query"]),
            tuple(Edit(str(name), value if _is_number(value) else str(value)) for name, value in edits),
            max(int(data["shown"]), 0),
            max(int(data["stage"]), 0),
            bool(data["blank"]),
        )


def answer(data: Any) -> Reply:
    """Always replies, since the browser would take an error for a lost server and ask again."""
    try:
        request = Request.from_json(data)
        views_at(request.path)
    except (LookupError, TypeError, ValueError, OverflowError):
        return {"stale": True, "notice": "This request was not understood. Reload the page."}
    # First frames always go ahead. The work that refines one takes turns, so that it cannot crowd them out.
    refines = request.stage > 0
    if refines and not _refining.acquire(blocking=False):
        return {"busy": True}
    try:
        return frame(request)
    except Exception:
        logging.getLogger(__name__).exception("No frame for %.500r", data)
        message = "This picture could not be drawn; the server's log says why. Try other settings."
        return {"stale": True, "notice": message}
    finally:
        if refines:
            _refining.release()


def frame(request: Request) -> Reply:
    settings, slips = read(request.query, request.edits)
    view, settings = views_at(request.path).at(settings)
    messages = [slip.message for slip in slips]
    offers = [settings.move(slip.control, slip.nearest) for slip in slips if slip.nearest is not None]
    reply: Reply = {"stale": False}
    try:
        reply |= _picture(view, settings, Seen(request.shown, request.stage, request.dragging))
    except ParameterError as error:
        offers = ways_out(settings, error, searching=view.panel == "search")
        picture = "of the nearest possible setting" if request.blank else "out of date"
        messages.append(f"{error.cause[0].upper()}{error.cause[1:]}. The picture is {picture}.")
        reply = (_nearest_picture(view, offers[0]) if request.blank else {}) | {"stale": True}
    reply |= view.transport(settings)
    return reply | {
        "query": settings.query,
        "controls": {name: _state(settings, name) for name in CONTROLS} | {"panel": {"value": view.panel}},
        "tour": tour(settings),
        "invalid": [slip.control.name for slip in slips],
        "idle": _idle(view, reply) + [LENGTH.name] * settings[FREE],
        "notice": "\n".join(messages),
        "offers": [_offer(settings, offer) for offer in offers if offer.query != settings.query],
    }


def _picture(view: View, settings: Settings, seen: Seen = NOTHING_SEEN) -> Reply:
    run = Run(settings, view.goal(settings), seen)
    picture = view.draw(run)
    text = {"progress": view.progress(settings, picture.drawn)} | picture.text
    if view.panel == "model":
        text |= readout(run.model)
        picture = replace(picture, limits=picture.limits or limits_of(run.model))
    return vars(picture) | {"text": text, "pending": run.pending}


def _nearest_picture(view: View, settings: Settings) -> Reply:
    try:
        return _picture(view, settings)
    except ParameterError as error:  # mending the targets may uncover a sample that is too large
        way_out = ways_out(settings, error, searching=view.panel == "search")[0]
        return {} if way_out.query == settings.query else _nearest_picture(view, way_out)


def _idle(view: View, reply: Reply) -> list[str]:
    """The controls that would do nothing."""
    over = reply["stale"] or reply["finished"]
    running = not over and reply["drawn"] < reply["goal"]
    idle = {
        SIZE.name: view.size is not SIZE,
        "all": view.size is None,
        "progress": view.size is None,
        "stop": not running,
    }
    idle["run"] = over or reply["goal"] == reply["total"]
    return [name for name, is_idle in idle.items() if is_idle]


def _state(settings: Settings, name: str) -> dict[str, Any]:
    """Values travel as text, which keeps the digits of integers past 2^53."""
    control = CONTROLS[name]
    value = settings[control]
    state: dict[str, Any] = {"value": control.write(value)}
    if isinstance(control, Number):
        state["box"] = control.show(value)
    if isinstance(control, Slider):
        state["slider"] = min(max(control.position(value), control.ends[0]), control.ends[1])
    return state


def _offer(settings: Settings, offer: Settings) -> dict[str, str]:
    changes = [f"{c.label} = {c.show(offer[c])}" for c in LINKED.values() if offer[c] != settings[c]]
    return {"label": f"Set {', '.join(changes)}", "query": offer.query}


def _is_number(value: Any) -> bool:
    return isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
