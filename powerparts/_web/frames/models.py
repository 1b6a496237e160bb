"""The models that some settings stand for."""

from collections.abc import Iterator
from contextlib import contextmanager

from powerparts._analysis.ensemble import BoltzmannEnsemble, Ensemble, FixedEnsemble
from powerparts._analysis.fixed import boltzmann_beside
from powerparts._boltzmann.model import Boltzmann
from powerparts._family.family import Family
from powerparts._support.errors import EmptySpaceError, ParameterError
from powerparts._support.memory import kept
from powerparts._support.wording import counted
from powerparts._uniform.model import Uniform
from powerparts._web.state import controls
from powerparts._web.state.controls import FIXED_WEIGHT, WEIGHT
from powerparts._web.state.settings import Settings

_boltzmann = kept(32, grow=True)(Boltzmann)
_beside = kept(32, grow=True)(boltzmann_beside)


class NoPartitionError(ParameterError):
    """The error for a fixed weight and length that no partition has.

    It has no `nearest`, since finding one takes work. That is left to `ways_out`.
    """


def ensemble_of(settings: Settings) -> Ensemble:
    """Return the ensemble that the settings choose. Impossible settings raise a ParameterError."""
    return fixed_ensemble(settings) if settings.is_fixed else boltzmann_ensemble(settings)


def boltzmann_ensemble(settings: Settings) -> BoltzmannEnsemble:
    return BoltzmannEnsemble(_chosen_boltzmann(settings))


def fixed_ensemble(settings: Settings) -> FixedEnsemble:
    with in_the_pages_terms(settings):
        uniform = _uniform(settings[FIXED_WEIGHT], settings.fixed_length, settings.family)
    return FixedEnsemble(_beside(uniform, settings.fixed_length), uniform)


def model_of(settings: Settings) -> Boltzmann:
    """Return the settings' Boltzmann model. In the fixed ensemble it is the one with the same means."""
    return ensemble_of(settings).boltzmann


@contextmanager
def in_the_pages_terms(settings: Settings) -> Iterator[None]:
    """Reword the uniform model's errors, so that they name the controls that set it."""
    try:
        yield
    except EmptySpaceError as error:
        length = f" with {counted(settings.fixed_length, 'part')}" if settings.fixed_length else ""
        asked = f"N = {settings[FIXED_WEIGHT]:,} has no partition{length}"
        cause = str(error).replace("there is no such partition", asked)
        raise NoPartitionError(WEIGHT.allowed.argument, cause) from None
    except ParameterError as error:
        if error.argument != controls.TARGET_WEIGHT.name:
            raise
        raise ParameterError(WEIGHT.allowed.argument, error.cause, error.nearest) from None


@kept(16)
def _uniform(weight: int, length: int | None, family: Family) -> Uniform:
    return Uniform(weight, length, **family.arguments)


def _chosen_boltzmann(settings: Settings) -> Boltzmann:
    """Return the model that the controls set. Bonferroni's correction shares δ out over the draws."""
    delta = settings[controls.DELTA]
    if settings[controls.BONFERRONI]:
        delta = controls.DELTA.allowed.clamp(delta / settings[controls.SIZE])
    return _boltzmann(
        mean_weight=settings[WEIGHT],
        mean_length=None if settings[controls.FREE] else settings[controls.LENGTH],
        **settings.family_arguments,
        delta=delta,
        calibration=settings[controls.CALIBRATION],
        cutoff_rule=settings[controls.CUTOFF_RULE],
        use_lower_cutoff=settings[controls.LOWER_CUTOFF],
    )
