"""The programs of /counting. Each counts exactly where the page does, and estimates where it does."""

from powerparts._analysis.count_curves import ANSWER_SECONDS
from powerparts._counting.count import size_if_quick
from powerparts._web.state.settings import Settings
from powerparts._web.views.counting import curve_of, pairs_of
from powerparts._web.views.programs.writing import filled

_LONGEST_PRINTED = 10**4000
_EXACT = 'print("count", pp.count({n}, {m}, {family}, cumulative={cumulative}))'
_ANY_DIGITS = "import sys\nsys.set_int_max_str_digits(0)  # or Python would not print so long a number\n"
_ESTIMATE = """value, error = pp.log_count({n}, {m}, {family})
print("log10 of the count", value / np.log(10), "error", error / np.log(10))"""
_AREA = """n, q, gamma = {n}, {q}, scipy.special.gamma
print("area", gamma(1 + 1 / q) ** 2 / gamma(1 + 2 / q) * n ** (2 / q) / 2)"""
_POINTS = '\nprint("count", pp.count(n, 2, q=q, cumulative=True))'


def count(settings: Settings, draws: int) -> str:
    curve = curve_of(settings)
    size = size_if_quick(curve.at(curve.space.high), ANSWER_SECONDS)
    if size is None:  # `log_count` is for one weight, so a cumulative estimate is read from the plots
        return "" if curve.cumulative else filled(_ESTIMATE)(settings, draws)
    return filled(_EXACT if size < _LONGEST_PRINTED else _ANY_DIGITS + _EXACT)(settings, draws)


def lattice(settings: Settings, draws: int) -> str:
    is_counted = size_if_quick(pairs_of(settings), ANSWER_SECONDS) is not None
    return filled(_AREA + _POINTS if is_counted else _AREA)(settings, draws)
