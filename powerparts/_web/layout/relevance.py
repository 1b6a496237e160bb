"""Which controls a view shows at some settings, and the chips for those that are folded away."""

from powerparts._family.reading_copies import sets_of
from powerparts._web.layout.description import Description
from powerparts._web.schema import Chip
from powerparts._web.state import controls
from powerparts._web.state.control_kinds import Control
from powerparts._web.state.controls import FIXED
from powerparts._web.state.settings import Settings


def shown_controls(view: Description, settings: Settings) -> list[Control]:
    """Return the controls that do something to this picture, with any stand-ins in their places."""
    shown = [*view.controls, *(layer.switch for layer in view.layers)]
    if view.size:
        shown.append(view.size)

    def is_on(switch: Control) -> bool:
        return switch in shown and bool(settings.in_effect(switch))

    unused = [*settings.ensemble_kind.ignored, *view.idle(settings)]
    for linked, stand_in in settings.stand_ins.items():
        shown[shown.index(linked)] = stand_in
    if is_on(controls.BONFERRONI) and controls.SIZE not in shown:
        shown.append(controls.SIZE)
    if is_on(controls.REAL):
        shown[shown.index(controls.POWER)] = controls.FINE_POWER
    if is_on(controls.FREE):
        unused += [controls.LENGTH, controls.FIXED_LENGTH, controls.HOLD]
    if view.panel == "model" and controls.FREE in shown and not settings.has_limits:
        unused += [*controls.LIMIT_LAYERS, controls.BELOW_CUTOFF]
    unused.append(controls.MEAN_GAMMA if is_on(controls.GIVEN) else controls.GIVEN_LENGTH)
    if controls.SCALING in shown and settings[controls.SCALING] == "own":
        unused.append(controls.BAND)
    if settings[controls.REPEATS] == 1 and sets_of(settings[controls.MULTIPLICITIES]).usual:
        unused.append(controls.REPEATS)  # the set says how often every part may occur
    if is_on(controls.ANY_WEIGHT):
        unused += [controls.THETA, controls.THRESHOLD, controls.LIMIT]
    if view.panel == "search" and settings[controls.METHOD] != "paper":
        unused += [controls.THRESHOLD, controls.LIMIT]
    return [control for control in shown if control not in unused]


def controls_in_use(view: Description, settings: Settings) -> list[Control]:
    """Return the controls that do something to this picture, as a link names them."""
    return [controls.linked_control(control) for control in shown_controls(view, settings)]


def chips(view: Description, settings: Settings) -> list[Chip]:
    """Return a chip for each folded setting that is off its default."""
    layer_names = {layer.switch.name: layer.name for layer in view.layers}
    found = []
    for control in shown_controls(view, settings):
        value, default = settings[control], settings.default(control)
        if control in controls.IN_VIEW or control in controls.BESIDE_THE_PLOTS or value == default:
            continue
        if control.name in layer_names:
            label = f"{layer_names[control.name]}: {'shown' if value else 'hidden'}"
        else:
            label = control.chip(value)
        found.append(Chip(label=label, name=control.name, reset=control.write(default)))
    if controls.WEIGHT in view.controls and settings[FIXED] != settings.ensemble_kind.choice:
        found.append(Chip(label="Fixed N and M: not in this view", name=FIXED.name, reset=FIXED.default))
    return found
