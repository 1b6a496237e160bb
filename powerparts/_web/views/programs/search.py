"""The programs of /search."""

from powerparts._web.state import controls
from powerparts._web.state.controls import METHOD, TAB
from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.writing import family_arguments
from powerparts._web.views.search import with_window


def search(settings: Settings, draws: int) -> str:
    return f"""result = pp.search({_arguments(settings)}, rng={settings[controls.SEED]})
print(result.status, result.partition, "attempts", result.attempts, result.reason)"""


def scan(settings: Settings, draws: int) -> str:
    return f"""results = pp.scan({_arguments(settings)}, rng={settings[controls.SEED]})
print(collections.Counter(result.status for result in results.values()))"""


def _arguments(settings: Settings) -> str:
    n, m, scans = settings[controls.TARGET_WEIGHT], settings[controls.TARGET_LENGTH], settings[TAB] == "scan"
    target = f"None, {m}, mean_weight={n}" if settings[controls.ANY_WEIGHT] and not scans else f"{n}, {m}"
    theta = (with_window(settings) if scans else settings)[controls.THETA]
    options = f"{target}, {family_arguments(settings)}, theta={theta}, delta={settings[controls.RISK]}"
    paper = f', method="paper", threshold="{settings[controls.THRESHOLD]}"'
    return options + paper if settings[METHOD] == "paper" else options
