"""What a page suggests to try. It names only settings that are possible, and reasons that were computed."""

import math

from powerparts._analysis import tuning
from powerparts._analysis.draws import LENGTH, WEIGHT
from powerparts._boltzmann.measure.ranges import MEAN_WEIGHT, staircase_weight
from powerparts._support.wording import percent, signed_percent
from powerparts._web.frames import model_of
from powerparts._web.state import controls
from powerparts._web.state.settings import Settings

# From these sizes on, a departure from the theorems' conditions shows in a plot.
_NOTICEABLE_MISS = 0.1  # standard deviations
_NOTICEABLE_SHARE = 0.01
_NOTICEABLE_SPREAD = 0.15
_WAYS_TO_THE_LIMITS = {
    controls.MAX_PART: "empty the box of the largest part",
    controls.MULTIPLICITIES: "turn the multiplicities off",
    controls.SOURCE: "choose the source Odd or Primes",
}


def obstacle(settings: Settings, *, non_empty: bool = False) -> str | None:
    """Return advice, with its reason, if something keeps this model from the limit laws, or else None."""
    model, family = model_of(settings), settings.family
    if settings[controls.FREE] or model.mean_length is None:
        return "turn the free length off. The limit theorems are for a chosen ⟨M⟩."
    if not settings.has_limits:
        return (
            f"{_WAYS_TO_THE_LIMITS[settings.obstacle_to_limits]}, under More settings, to see the limit laws."
        )
    if (missing := tuning.share_below_least_part(model)) > _NOTICEABLE_SHARE:
        return (
            f"allow smaller parts, under More settings. The limit laws put {percent(missing)} of the parts "
            f"below {family.part(1):,}."
        )
    if controls.CALIBRATION in settings.ensemble_kind.ignored:  # what follows is about the tuning
        return None
    missed = tuning.missed_by_calibration(model)[LENGTH]
    if abs(missed) * math.sqrt(model.mean_length) > _NOTICEABLE_MISS:
        return (
            f"choose the exact calibration. The {model.calibration} one is off by {signed_percent(missed)} "
            "in the mean length, and the limit laws assume that it is met."
        )
    redrawn = tuning.redrawn_chance(model)
    left_out_anyway = tuning.empty_chance(model) if non_empty else 0
    if redrawn - left_out_anyway > _NOTICEABLE_SHARE:
        return (
            f"turn the lower cutoff off. It turns away {percent(redrawn)} of the draws, "
            "and the limit laws do not allow for that."
        )
    if (lost := tuning.lost_to_cutoffs(model)[WEIGHT]) > _NOTICEABLE_SHARE:
        return f"lower δ. Cutting off the largest parts takes away {percent(lost)} of the mean weight."
    spread = tuning.length_dispersion(model)
    more_room = "raise ⟨N⟩" if model.mean_weight < MEAN_WEIGHT.high else "lower q"
    if spread < 1 - _NOTICEABLE_SPREAD:
        uses = "once" if family.is_distinct else f"{model.max_multiplicity} times"
        limit = "run out of copies" if family.has_sets else f"can each be used only {uses}"
        return f"{more_room}. Small parts {limit}, so here M varies less than a Poisson variable."
    if spread > 1 + _NOTICEABLE_SPREAD:
        return f"{more_room}. Copies of small parts pile up, so here M varies more than a Poisson variable."
    return None


def suggest_other_length(settings: Settings, few: int, many: int) -> str:
    """Return advice to go to `few` parts if there are many now, and otherwise to `many`."""
    if (lengths := settings.ensemble_kind.lengths_to_suggest(settings.family, few, many)) is None:
        return "press New sample"
    return settings.worded(_other_length(settings, *lengths))


def _other_length(settings: Settings, few: int, many: int) -> str:
    """Return the words for a move to `few` or `many` parts, with any other move that must come first."""
    if settings.family.is_bounded:  # neither may be possible
        return "move ⟨M⟩"
    if settings[controls.LENGTH] ** 2 >= few * many:
        return f"lower ⟨M⟩ to {few:,}"
    moved = settings.move(controls.LENGTH, float(many))
    if moved[controls.WEIGHT] >= MEAN_WEIGHT.high > settings[controls.WEIGHT]:
        return "lower q, then raise ⟨M⟩"  # ⟨N⟩ could not keep up
    lightest = staircase_weight(moved.family, many)
    if moved[controls.WEIGHT] > lightest:
        return f"drag ⟨M⟩ up to {many:,}"  # a typed ⟨M⟩ would leave a typed ⟨N⟩ behind
    return "raise ⟨N⟩, then ⟨M⟩" if lightest < MEAN_WEIGHT.high else "lower q, then raise ⟨M⟩"
