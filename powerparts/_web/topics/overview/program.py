"""The program of /overview."""

from powerparts._analysis.selection import Selection
from powerparts._web.shared.programs.writing import filled, most_listed
from powerparts._web.state.controls import SELECT, UPTO
from powerparts._web.state.settings import Settings

_SELECTED = """{model}
sample = model.sample({draws})
N, M = sample.weight, sample.length
selected = np.flatnonzero({condition})
print(len(selected), "of", len(sample), "draws are selected")
shown = {shown}
partitions = {partitions}
if M[selected].any():
    weight, length = np.array([N[selected].mean(), M[selected].mean()]) / model{layer}.moments().mean
    print("their diagrams are", weight / length, "times as wide and", length, "times as high as usual")
    print("the highlighted draw", shown[-1] + 1, "has the parts", partitions[-1])"""
_FIRST, _WITH_THE_LATEST = "selected[:{diagrams}]", "[*selected[:{diagrams}][:-1], *selected[-1:]]"
_LISTED = "[listed[number] for number in shown]"
_LISTING = "listed = model.partitions(max(shown, default=0) + 1, {seeded})\npartitions"
_FROM_THE_PLOT = 'plots["shapes"].layout.meta["partitions"]  # a list of all draws would not fit in memory'
_GAPS = """

def gap(parts, weight, length):
    shape = model.limit.shape(np.append(parts, 0) / ({exponent} * weight / length))
    below = np.arange(len(parts) + 1) / length
    return abs(np.append(below - shape, below[1:] - shape[:-1])).max()  # at both corners of each step

if diagrams := [parts for parts in partitions if parts]:
    print(len(diagrams), "diagrams are shown")
    gaps = [gap(parts, model.mean_weight, model.mean_length) for parts in diagrams]
    print("their gap from the limit shape, scaled by the means", np.mean(gaps))
    gaps = [gap(parts, sum(parts), len(parts)) for parts in diagrams]
    print("their gap from the limit shape, scaled by their own N and M", np.mean(gaps))"""


def overview(settings: Settings, draws: int) -> str:
    """Return the program that selects the same draws, and measures their diagrams."""
    text = _SELECTED + (_GAPS if settings.has_limits else "")
    can_list = draws <= most_listed(settings)
    if can_list:
        text = text.replace("\npartitions", f"\n{_LISTING}")
    pieces = {
        "{condition}": _condition(settings[SELECT]),
        "{shown}": _WITH_THE_LATEST if settings[UPTO] else _FIRST,
        "{partitions}": _LISTED if can_list else _FROM_THE_PLOT,
        "{layer}": ".limit" if settings.has_limits else "",
    }
    for name, piece in pieces.items():
        text = text.replace(name, piece)
    return filled(text)(settings, draws)


def _condition(selection: Selection) -> str:
    """Return the expression that is true for the selected draws."""
    bounds = []
    for symbol, (low, high) in zip("NM", selection, strict=True):
        bounds += [f"({symbol} >= {low})"] if low else []
        bounds += [] if high is None else [f"({symbol} <= {high})"]
    return " & ".join(bounds) or "M >= 0"
