"""What the fixed ensemble may cost. Its set-up and its draws can each take longer than a frame."""

import math

from powerparts._analysis import fixed as analysis
from powerparts._errors import ParameterError
from powerparts._sampling.sampler import Sampler
from powerparts._uniform.model import Uniform
from powerparts._web.frames.models import in_the_pages_terms
from powerparts._web.frames.work_limits import most_steps, within_the_clock
from powerparts._web.state.controls import FIXED
from powerparts._web.state.settings import Settings

_SET_UP_SHARE = 0.4  # of a picture's work
_MOST_HELD_PARTS = 2e6  # in diagrams that wait in the cache for the next frame
_QUICK_LENGTHS = {1: 1000, 2: 200, 3: 20, math.inf: 4}  # by what stands for q


def longest_quick_length(settings: Settings) -> int:
    """A fixed length that is drawn within seconds at a usual crowding, as found by trial. Advice keeps to it."""
    return next(length for exponent, length in _QUICK_LENGTHS.items() if settings.exponent <= exponent)


def quick_sampler(settings: Settings, fixed: Uniform, steps: float, *, dragging: bool) -> Sampler | None:
    """None unless a draw takes at most these steps."""
    may_set_up = not dragging or analysis.is_quick_to_set_up(fixed)
    with in_the_pages_terms(settings):
        sampler = analysis.sampler_within(fixed, steps) if may_set_up else analysis.ready_sampler(fixed)
    return sampler if sampler and sampler.steps_per_draw <= steps else None


def affordable_sampler(settings: Settings, fixed: Uniform) -> Sampler:
    with in_the_pages_terms(settings):
        sampler = analysis.sampler_within(fixed, _SET_UP_SHARE * most_steps())
    if sampler is None or sampler.steps_per_draw > most_steps():
        cause = (
            "the sampler draws by trial and error, and here it succeeds too rarely for this server; "
            "fewer parts or a lower q help"
        )
        raise ParameterError(FIXED.name, cause, FIXED.default)
    return sampler


def most_draws(sampler: Sampler, wanted: int, *, held: bool = False, timed: bool = True) -> int:
    """It may be more than are `wanted`. Whole diagrams are `held` in memory."""
    most = sampler.draws_within(within_the_clock(most_steps(), sampler, wanted) if timed else most_steps())
    return min(most, max(int(_MOST_HELD_PARTS / (sampler.mean_length + 1)), 1)) if held else most
