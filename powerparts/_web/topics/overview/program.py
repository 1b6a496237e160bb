"""The program of /overview."""

from powerparts._analysis.selection import Selection
from powerparts._web.shared.programs.writing import filled, most_listed
from powerparts._web.state.controls import DIAGRAMS, SCALING, SELECT, UPTO
from powerparts._web.state.settings import Settings
from powerparts._web.topics.overview.answers import speaks_of_gaps

_SELECTING = """{{model}}
sample = model.sample({{draws}})
N, M = sample.weight, sample.length
selected = np.flatnonzero({condition})
print(len(selected), "of", len(sample), "draws are selected")"""
_LISTING = """shown = {numbers}
listed = model.partitions(max(shown, default=0) + 1, {{seeded}})
partitions = [listed[number] for number in shown]"""
_READING = 'partitions = plots["shapes"].layout.meta["partitions"]  # all draws would not fit in memory'
_HIGHLIGHTED = 'print("the highlighted draw has the parts", *partitions[-1:])'
_MEANS = 'print("in this sample N averages", N.mean(), "and M averages", M.mean())'
_STRETCH = """if M[selected].any():
    weight, length = np.array([N[selected].mean(), M[selected].mean()]) / {usual}.moments().mean
    print("their mean diagram is", weight / length, "times as wide and", length, "times as high as usual")"""
_GAPS = """
def gap(parts, weight, length):
    shape = model.limit.shape(np.append(parts, 0) / ({exponent} * weight / length))
    below = np.arange(len(parts) + 1) / length
    return abs(np.append(below - shape, below[1:] - shape[:-1])).max()  # at both corners of each step

if diagrams := [parts for parts in partitions if parts]:
    gaps = [gap(parts, model.mean_weight, model.mean_length) for parts in diagrams]
    print("mean gap of", len(diagrams), "diagrams from the limit shape", np.mean(gaps))"""
_OWN_GAPS = """    gaps = [gap(parts, sum(parts), len(parts)) for parts in diagrams]
    print("the gap when they are scaled by their own N and M", np.mean(gaps))"""


def overview(settings: Settings, draws: int) -> str:
    """Return the program that selects the same draws, and measures their diagrams as the answer does."""
    selection, is_own = settings[SELECT], settings[SCALING] == "own"
    numbers = f"selected[:{settings[DIAGRAMS]}]"
    if settings[UPTO]:
        numbers = f"[*{numbers}[:-1], *selected[-1:]]"
    lines = [
        _SELECTING.format(condition=_condition(selection)),
        _LISTING.format(numbers=numbers) if draws <= most_listed(settings) else _READING,
        _HIGHLIGHTED,
    ]
    if speaks_of_gaps(settings):
        lines += [_GAPS, _OWN_GAPS] if is_own else [_GAPS]
    elif selection.is_everything:
        lines.append(_MEANS)
    else:
        lines.append(_STRETCH.format(usual="model.limit" if settings.has_limits else "model"))
    return filled("\n".join(lines))(settings, draws)


def _condition(selection: Selection) -> str:
    """Return the expression that is true for the selected draws."""
    bounds = []
    for symbol, (low, high) in zip("NM", selection, strict=True):
        bounds += [f"({symbol} >= {low})"] if low else []
        bounds += [] if high is None else [f"({symbol} <= {high})"]
    return " & ".join(bounds) or "M >= 0"
