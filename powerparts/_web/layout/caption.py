"""The settings in words, for a plot that leaves the page."""

from powerparts._web.layout.description import Description
from powerparts._web.layout.relevance import shown_controls
from powerparts._web.state import controls
from powerparts._web.state.control_kinds import Control, Number
from powerparts._web.state.controls import FREE, PIN, SEED
from powerparts._web.state.settings import Settings, read

# The plot itself shows these, or they do not change it, or the line on the progress follows with them.
_UNSAID = frozenset(
    (
        *controls.LAYERS,
        *controls.COMPARING,
        *(controls.HOLD, controls.FIXED, controls.REAL, controls.LOG, controls.GROW, controls.SCALING),
        *(controls.SIZE, controls.DIAGRAMS, controls.UPTO, controls.ROUNDS),
    )
)


def caption(view: Description, settings: Settings) -> str:
    """Return in words the numbers in view, the seed, other changed settings, and those of pinned curves."""
    said = [control for control in shown_controls(view, settings) if control not in _UNSAID]
    always = [control for control in (*controls.IN_VIEW, SEED) if control in said]
    changed = [each for each in said if each not in always and settings[each] != settings.default(each)]
    words = [_words(control, settings) for control in always + changed]
    words += settings.ensemble_kind.caption(is_length_free=settings[FREE])
    if settings[PIN] and PIN in view.controls:
        pinned, _ = read(settings[PIN])
        differences = [_words(control, pinned) for control in said if pinned[control] != settings[control]]
        if differences:
            words.append(f"pinned curves at {', '.join(differences)}")
    return "; ".join(words)


def _words(control: Control, settings: Settings) -> str:
    value = settings[control]
    return f"{control.label} = {control.show(value)}" if isinstance(control, Number) else control.chip(value)
