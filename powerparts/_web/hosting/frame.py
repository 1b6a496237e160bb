"""The one thing the browser asks the server: a link and some edits in, everything on screen out.

`assets/gate.js` sends the requests and `assets/paint.js` shows the replies.
"""

import logging
import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from powerparts._errors import ParameterError
from powerparts._numbers import with_powers_of_ten
from powerparts._web.frames.run import BrowserState, Run
from powerparts._web.frames.view import View, views_at
from powerparts._web.frames.ways_out import off_the_empty_weights, ways_out
from powerparts._web.hosting.downloads import file_name
from powerparts._web.hosting.packing import encode, pack
from powerparts._web.hosting.traffic import traffic
from powerparts._web.layout.menu import page_at
from powerparts._web.layout.relevance import chips, shown_controls
from powerparts._web.layout.tour import tour
from powerparts._web.state.control_kinds import Control, Number, Slider, SourceText
from powerparts._web.state.controls import (
    CONTROLS,
    FIXED,
    LENGTH,
    LIMIT_LAYERS,
    LINKED,
    POWER,
    SCENE,
    STAND_INS,
    TAB,
    UPTO,
    WEIGHT,
)
from powerparts._web.state.link_mistakes import likely_mistakes
from powerparts._web.state.settings import Edit, Settings, is_bare, read
from powerparts._web.views.shared.readout import readout
from powerparts._web.views.shared.wording import conjecture, status_of_limits
from powerparts._wording import sentence

Reply = dict[str, Any]
_MOST_EDITS = 100
_MOST_REPAIRS = 8
_FEW_STAGES = 3  # most pictures are finished by then


@dataclass(frozen=True)
class Request:
    path: str
    query: str = ""
    edits: tuple[Edit, ...] = ()
    shown: int = 0  # draws of these settings that the browser has seen
    stage: int = 0  # frames that it has asked for since their first
    blank: bool = True  # the page has no finished picture to fall back on
    figures_only: bool = False  # of a drag, whose words change less often than its plots
    known: frozenset[str] | None = None  # the pieces of replies that it holds, if it takes them in pieces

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
            bool(data.get("wordless")),
            frozenset(map(str, data["known"])) if "known" in data else None,
        )


def answer(data: Any) -> bytes:
    """Always replies, since the browser would take an error for a lost server and ask again."""
    try:
        request = Request.from_json(data)
        views_at(request.path)
    except (LookupError, TypeError, ValueError, OverflowError):
        return encode({"stale": True, "notice": "This request was not understood. Reload the page."})
    try:
        reply = _frame_in_turn(request)
        reply["pace"] = round(1000 * traffic.pace)
        return encode(reply) if request.known is None else pack(reply, request.known)
    except Exception:
        logging.getLogger(__name__).exception("No frame for %.500r", data)
        message = "This picture could not be drawn; the server's log says why. Try other settings."
        return encode({"stale": True, "notice": message})


def _frame_in_turn(request: Request) -> Reply:
    """First frames always go ahead. Refinements take turns, and drags and long runs give way to them."""
    if (request.dragging and traffic.has_queue) or (request.stage > _FEW_STAGES and traffic.is_refining):
        return {"busy": True}
    with traffic.counted(moving=request.dragging):
        if not request.stage:
            return frame(request)
        with traffic.turn_to_refine() as has_turn:
            return frame(request) if has_turn else {"busy": True}


def frame(request: Request) -> Reply:
    opening = page_at(request.path)["opening"]
    query = opening if is_bare(request.query) else request.query
    settings, rejected = read(query, request.edits)
    view, settings = views_at(request.path).at(settings)
    settings = off_the_empty_weights(settings, request.edits)
    origin = read(query, request.edits[:-1])[0] if request.dragging else None
    browser = BrowserState(request.shown, request.stage, request.dragging, origin=origin)
    if request.figures_only and not rejected:
        with suppress(ParameterError):  # then there is something to say after all
            run = Run(settings, view.goal(settings), replace(browser, figures_only=True))
            return {"figures": view.draw(run).figures, "wordless": True}
    messages = [each.message for each in rejected]
    offers = [settings.move(each.control, each.nearest) for each in rejected if each.nearest is not None]
    used = shown_controls(view, settings)
    in_link = [STAND_INS.get(control, control) for control in used]
    guesses = []
    if not request.edits and (mistakes := likely_mistakes(request.query, in_link)).messages:
        messages += mistakes.messages
        _, likely = views_at(request.path).at(read(mistakes.likely_query)[0])
        if mistakes.meant and likely.query != settings.query:
            guesses.append(_offer(likely, mistakes.meant))
    reply: Reply = view.playback(settings) | {"stale": False}
    try:
        reply |= _picture(view, settings, browser)
    except ParameterError as error:
        offers = ways_out(settings, error, searching=view.panel == "search", hurried=browser.dragging)
        offers[0], nearest = _nearest_picture(view, offers[0], browser)
        picture = _words_for(offers[0], settings) if request.blank else "is out of date"
        messages.append(f"{sentence(with_powers_of_ten(error.cause))} The picture {picture}.")
        if request.blank:
            reply |= nearest
        reply["stale"] = True
        if settings.is_fixed and browser.dragging:  # the offers are still to be made sure of
            reply["pending"] = True
    return reply | {
        "query": settings.query,
        "onward": _onward(settings, opening).query,
        "controls": {name: _state(settings, name) for name in CONTROLS} | _modes(view, settings),
        "sampled": (settings if settings.is_fixed else settings.set(FIXED, FIXED.default)).query,
        "shown": [control.name for control in used],
        "file": file_name(request.path.strip("/") or "partition", settings, [*in_link, TAB]),
        "chips": chips(view, settings),
        "tour": tour(settings),
        "invalid": [each.control.name for each in rejected],
        "idle": _idle(reply),
        "notice": "\n".join(messages),
        "offers": guesses
        + [_offer(offer, changed) for offer in offers if (changed := _changed(settings, offer))],
    }


def _picture(view: View, settings: Settings, browser: BrowserState) -> Reply:
    run = Run(settings, view.goal(settings), browser)
    picture = view.draw(run)
    text = {"progress": view.progress(settings, picture.drawn, run.most)} | picture.text
    text |= {f"layer-{layer.switch.name}": layer.name for layer in view.layers}
    if view.panel == "model":
        text |= {} if settings.is_fixed else readout(run.ensemble)
        if any(layer.switch in LIMIT_LAYERS and settings[layer.switch] for layer in view.layers):
            text["conjecture"] = conjecture(settings)
        picture = replace(picture, limits=picture.limits or status_of_limits(settings))
    return vars(picture) | view.playback(settings, run.most) | {"text": text, "pending": run.pending}


def _nearest_picture(view: View, settings: Settings, browser: BrowserState) -> tuple[Settings, Reply]:
    """With the settings that it is of, since one way out may uncover the need for another."""
    mended = settings
    for _ in range(_MOST_REPAIRS):
        try:
            return mended, _picture(view, mended, browser)
        except ParameterError as error:
            mended = ways_out(mended, error, searching=view.panel == "search", hurried=browser.dragging)[0]
    return settings, {}


def _words_for(shown: Settings, asked: Settings) -> str:
    if asked.is_fixed and not shown.is_fixed:
        return "has random N and M instead"
    return "is of the nearest possible setting"


def _onward(settings: Settings, opening: str) -> Settings:
    """What goes along to another page. The opening example was not the visitor's choice, so it stays."""
    left_behind = [SCENE, UPTO]
    example, _ = read(opening)
    if all(settings[control] == example[control] for control in (POWER, WEIGHT, LENGTH)):
        left_behind += [WEIGHT, LENGTH]
    for control in left_behind:
        settings = settings.set(control, control.default)
    return settings


def _idle(reply: Reply) -> list[str]:
    """The buttons of a search that would do nothing just now."""
    over = reply["stale"] or reply["finished"]
    idle = {"stop": over or reply["drawn"] >= reply["goal"], "run": over or reply["goal"] == reply["total"]}
    return [name for name, is_idle in idle.items() if is_idle]


def _modes(view: View, settings: Settings) -> dict[str, dict[str, str]]:
    """The layout shows and hides by these as by a control."""
    return {
        "panel": {"value": "fixed" if settings.is_fixed else view.panel},
        "ensemble": {"value": settings[FIXED] if settings.heeds_fixed else "none"},
    }


def _state(settings: Settings, name: str) -> dict[str, Any]:
    """Values travel as text, which keeps the digits of integers past 2^53."""
    control = CONTROLS[name]
    value = settings[control]
    state: dict[str, Any] = {"value": control.write(value)}
    if isinstance(control, Number):
        state["box"] = control.show(value)
    if isinstance(control, SourceText):
        state["box"] = value
    if isinstance(control, Slider):
        state["slider"] = min(max(control.position(value), control.ends[0]), control.ends[1])
    return state


def _changed(settings: Settings, offer: Settings) -> list[Control]:
    return [control for control in LINKED.values() if offer[control] != settings[control]]


def _offer(offer: Settings, named: list[Control]) -> dict[str, str]:
    changes = [f"{control.label} = {control.show(offer[control])}" for control in named]
    return {"label": offer.worded(f"Set {', '.join(changes)}"), "query": offer.query}


def _is_number(value: Any) -> bool:
    return isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
