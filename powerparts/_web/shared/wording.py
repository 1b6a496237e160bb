"""Words for a distance and for a family of parts, so that a verdict follows from what was computed."""

import math
import re

from powerparts._web.schema import LimitStatus
from powerparts._web.state.controls import FREE, MAX_PART, MULTIPLICITIES, SOURCE
from powerparts._web.state.settings import Settings

# The widest gap between two CDFs that each phrase allows.
CLOSENESS = {0.02: "very close to", 0.05: "close to", 0.15: "only roughly like", math.inf: "far from"}


def closeness(distance: float) -> str:
    """Return the phrase for a distance between two laws, such as "close to"."""
    return next(words for most, words in CLOSENESS.items() if distance <= most)


def status_of_limits(settings: Settings) -> LimitStatus:
    """Return whether the limit laws are "proved" here or a "conjecture", or "none" if they make no sense."""
    if not settings.has_limits:
        return "none"
    return (
        "proved"
        if settings.family.is_the_papers and settings.ensemble_kind.has_proved_limits
        else "conjecture"
    )


def conjecture(settings: Settings) -> str:
    """Return the sentences that say why the limits are not proved here, or nothing if they are."""
    if status_of_limits(settings) != "conjecture":
        return ""
    exponent = exponent_name(settings)
    change = "" if exponent == "q" else f", with {exponent} in place of q"
    proved = settings.ensemble_kind.what_is_proved(is_usual_source=settings.family.source.is_all_integers)
    return f"{proved} Here they are conjectures{change}."


def exponent_name(settings: Settings) -> str:
    """Return what stands for q in the limit laws.

    It is "2q" for triangular numbers, which grow as squares.
    """
    growth = settings.family.source.growth or 1
    return "q" if growth == 1 else f"{growth}q"


def why_no_limits(settings: Settings) -> str:
    """Return the reason that there are no limit laws, as the start of a sentence."""
    if settings[FREE]:
        return "With a free length the paper's limit laws do not apply"
    family = settings.family
    if settings.obstacle_to_limits is MULTIPLICITIES:
        return "The limit laws need parts that come singly, and these multiplicities forbid that"
    if settings.obstacle_to_limits is MAX_PART:
        return "The limit laws need ever larger parts, and here there is a largest one"
    if family.source.text in SOURCE.suggestions:  # a named sequence has no end, so it lacks an exponent
        return f"The limit laws need parts that grow like a power, and {family.source.noun} grow faster"
    return "The limit laws need ever larger parts, and a list has an end"


def first_sentences(text: str, characters: int) -> str:
    """Return as many whole sentences from a text's start as fit into so many characters, but one at least.

    >>> first_sentences("The gap is 0.5. It shrinks. It never closes.", 30)
    'The gap is 0.5. It shrinks.'
    """
    kept, *others = re.split(r"(?<=\.) (?=[^a-z])", text)
    for sentence in others:
        if len(kept) + 1 + len(sentence) > characters:
            break
        kept += f" {sentence}"
    return kept
