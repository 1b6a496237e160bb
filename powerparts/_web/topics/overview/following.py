"""Moving the selection along with the cloud, which a slider may carry off by orders of magnitude."""

from powerparts._analysis.draws import LENGTH, WEIGHT, Bins, MeanAndDeviation, mean_and_deviation
from powerparts._analysis.joint import limit_spreads
from powerparts._analysis.selection import Interval, Selection
from powerparts._support.errors import ParameterError
from powerparts._web.frames import model_of
from powerparts._web.state import controls
from powerparts._web.state.controls import SELECT
from powerparts._web.state.settings import Settings
from powerparts._web.topics.joint.quantities import cloud_bins

_Spread = tuple[MeanAndDeviation, Bins | None]  # of one variable, with its bins in the cloud


def follow_the_cloud(before: Settings, after: Settings) -> Settings:
    """Return the settings after an edit, with the selection as many standard deviations from the mean.

    The range of a variable whose bins have not changed stays as it is.
    """
    selection = after[SELECT]
    if selection.is_everything or selection != before[SELECT]:
        return after
    intervals = map(_followed, selection, _spreads(before), _spreads(after))
    return after.set(SELECT, Selection(*intervals))


def _followed(interval: Interval, old: _Spread, new: _Spread) -> Interval:
    (old_moments, old_bins), (moments, bins) = old, new
    if old_moments == moments or (bins and bins == old_bins):
        return interval
    low, high = interval.moved(old_moments, moments, bins.width if bins else 1)
    most = int(SELECT.allowed.high)
    return Interval(min(low, most), None if high is None or high > most else high)


def _spreads(settings: Settings) -> list[_Spread]:
    """Return the spreads of N and of M.

    Typing from box to box often passes through impossible settings, where those of the limit stand in.
    """
    try:
        model = model_of(settings)
    except ParameterError:
        targets = settings[controls.WEIGHT], settings[controls.LENGTH]
        return [(each, None) for each in limit_spreads(settings.exponent, *targets)]
    moments = [mean_and_deviation(model.moments(), which) for which in (WEIGHT, LENGTH)]
    return list(zip(moments, cloud_bins(model), strict=True))
