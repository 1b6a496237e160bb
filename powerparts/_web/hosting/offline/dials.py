"""The controls of a scene in a page without a server, and the order in which their stops are stored.

A dial's stops come coarse before fine and near before far, so that any first few of them make a good slider.
"""

import math
import re
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest
from typing import Any, Literal, NamedTuple

from powerparts._web.frames.places import Place
from powerparts._web.frames.scenes import chosen_sliders, values_named
from powerparts._web.layout.relevance import shown_controls
from powerparts._web.state import controls
from powerparts._web.state.control_kinds import Control, Percentage, Slider
from powerparts._web.state.controls import SAMPLE, SCALING, SEED, SIZE, UPTO
from powerparts._web.state.editing import Edit

_DECADES = 2  # to each side, of the sliders whose whole range is too wide to store
_WIDE = (controls.WEIGHT, controls.LENGTH, controls.TARGET_WEIGHT, controls.KAPPA)
_WHOLE_STEPS = 9  # to each side, of m and n
_ROUNDING = 0.03  # the share by which κ may miss a stop, since it sets a rounded ⟨N⟩
_BESIDE = 0.4  # positions
_SAMPLES = 5
_SINGLE_DRAWS = 12  # that Play goes through
# The numbers of stops that are worth as much as each other, when dials compete for room.
_WORTH = {"logarithmic": 16, "linear": 5, "samples": 3, "play": 14, "choice": 1}


class Stop(NamedTuple):
    """One value of a dial, with its place along the slider."""

    position: float
    value: Any


@dataclass
class Dial:
    """A control with its stored stops, of which the first is the link's, and those that are to come."""

    control: Control
    kind: Literal["slider", "samples", "play", "choice"]
    worth: int
    stored: list[Stop]
    waiting: list[Stop] = field(default_factory=list)

    @property
    def fullness(self) -> float:
        return (len(self.stored) - 1) / self.worth

    def stop_short_of(self, stop: Stop) -> None:
        """Give up the stops beyond one that has no picture, as seen from the link's own."""
        side = stop.position - self.stored[0].position
        self.waiting = [each for each in self.waiting if (each.position - stop.position) * side < 0]

    def reaches(self, place: Place, stop: Stop) -> bool:
        """Return whether a slider's value arrives at a stop. The dashboard stops κ where no parts fit."""
        if self.kind != "slider":
            return True
        return math.isclose(self.turned(place, stop).settings[self.control], stop.value, rel_tol=_ROUNDING)

    def turned(self, place: Place, stop: Stop) -> Place:
        """Return the place with this dial at a stop, and whatever the dashboard moves along with it."""
        control = self.control
        if place.settings[control] == stop.value:
            return place
        if (
            isinstance(control, Slider)
            and controls.CONTROLS[control.name] is control
            and stop != self.stored[0]
        ):
            position = control.position(stop.value)
            if control.value_at(position) == stop.value:  # a drag gets there; other values are typed
                return place.after(Edit(control.name, position))
        return place.after(Edit(control.name, control.write(stop.value)))


def dials_of(place: Place, text: str, total: int) -> list[Dial]:
    """Return the dials of a scene with this text, whose whole sample has `total` draws."""
    view, settings = place.view, place.settings
    shown = shown_controls(view, settings)
    dials = [_slider(each, settings[each], values_named(each, text)) for each in chosen_sliders(place, text)]
    if SCALING in shown:
        stops = [Stop(*each) for each in enumerate(SCALING.options)]
        stops.sort(key=lambda stop: stop.value != settings[SCALING])
        dials.append(Dial(SCALING, "choice", _WORTH["choice"], stops[:1], stops[1:]))
    plays = UPTO in shown and (settings[UPTO] is not None or re.search(r"\bplay\b", text, re.IGNORECASE))
    shows_one_draw = UPTO in shown and view.size is None and settings[SAMPLE]
    if SEED in shown and ("new sample" in text.lower() or (shows_one_draw and not plays)):
        seeds = [
            Stop(each, (settings[SEED] + each) % (int(SEED.allowed.high) + 1)) for each in range(_SAMPLES)
        ]
        dials.append(Dial(SEED, "samples", _WORTH["samples"], seeds[:1], seeds[1:]))
    if plays:
        dials.append(_play(place, total))
    return dials


def _slider(control: Slider, start: float, named: list[float]) -> Dial:
    """Return the dial of a slider, whose first stops are the values that the scene's text has `named`."""
    low, high = control.ends
    first = Stop(min(max(control.position(start), low), high), start)
    if controls.linked_control(control) in _WIDE and control.decade_steps:
        reach = _DECADES * control.decade_steps
    else:
        reach = _WHOLE_STEPS if control.name == controls.TARGET_LENGTH.name else high - low
    middle = int(first.position)
    others = _stops_between(control, max(low, middle - reach), min(high, middle + reach), first)
    if control is controls.TARGET_WEIGHT:
        first, *others = _with_neighbours(control, [first, *others], named)
    else:
        others += _stops_off_the_scale(control, [first, *others], named)
    others.sort(key=lambda stop: stop.value not in named)
    return Dial(
        control, "slider", _WORTH["logarithmic" if control.decade_steps else "linear"], [first], others
    )


def _with_neighbours(control: Slider, stops: list[Stop], named: list[float]) -> list[Stop]:
    """Return evenly spaced stops for n, with the numbers next to the first. Arithmetic tells them apart."""
    start = stops[0].value
    near = sorted(range(start - _WHOLE_STEPS, start + _WHOLE_STEPS + 1), key=lambda each: abs(each - start))
    near = [each for each in near if control.allowed.low <= each <= control.allowed.high]
    in_turns = chain.from_iterable(zip_longest(near, (stop.value for stop in stops), fillvalue=start))
    values = list(dict.fromkeys([*in_turns, *named]))
    ranks = {value: rank for rank, value in enumerate(sorted(values))}
    return [Stop(ranks[value], value) for value in values]


def _stops_off_the_scale(control: Slider, stops: list[Stop], named: list[float]) -> list[Stop]:
    """Return a stop for each named value that has none, just beside any that is at its position."""
    taken = dict(stops)
    for value in sorted(set(named) - set(taken.values())):
        position: float = control.position(value)
        if position in taken:
            position += math.copysign(_BESIDE, value - taken[position])
        taken.setdefault(position, value)
    return [Stop(*each) for each in taken.items()][len(stops) :]


def _play(place: Place, total: int) -> Dial:
    """Return the dial of the draws: one after another, or ever more of the sample."""
    start = place.settings[UPTO]
    if place.view.size is None:
        later = [Stop(each, (start or 1) + each) for each in range(1, _SINGLE_DRAWS)]
        return Dial(UPTO, "play", _WORTH["play"], [Stop(0, start)], later)
    scale = replace(SIZE, decade_steps=20)
    whole = Stop(scale.position(total), None)
    first = Stop(scale.position(start), start) if start and start < total else whole._replace(value=start)
    others = _stops_between(scale, 0, scale.position(total) - 1, first)
    return Dial(
        UPTO,
        "play",
        _WORTH["play"],
        [first],
        others if first.position == whole.position else [whole, *others],
    )


def _stops_between(control: Slider, low: int, high: int, start: Stop) -> list[Stop]:
    """Return a stop for each of the slider's other values between two positions, in the order of storing."""
    values = {control.value_at(position) for position in range(low, high + 1)} - {start.value}
    stops = [Stop(control.position(value), value) for value in values]
    stops = [stop for stop in stops if stop.position != start.position]
    return sorted(
        stops, key=lambda stop: (_fineness(control, stop), abs(stop.position - start.position), stop)
    )


def _fineness(control: Slider, stop: Stop) -> int:
    """Return 0 for the roundest values, such as 100, then 1 for those such as 200 and 500, and so on."""
    if isinstance(control, Percentage):  # 99% is as round as the 0.01 that it leaves out
        return _fineness(control.rest, stop._replace(value=control.outside(stop.value)))
    if control.decade_steps is None:
        return 0 if stop.value % 1 == 0 else 2 + int(stop.position) % 2
    leading_digits = f"{stop.value:.1e}"[:3]
    return {"1.0": 0, "2.0": 1, "5.0": 1}.get(leading_digits, 2 + int(stop.position) % 2)
