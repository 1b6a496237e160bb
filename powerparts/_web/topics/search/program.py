"""The programs of /search. Each stops after as many rounds as the page has made."""

from powerparts._analysis.exceptions import exceptions_in, is_sieved_from_the_start
from powerparts._counting.count import size_if_quick
from powerparts._counting.space import window_factors
from powerparts._search.task import Task
from powerparts._web.shared.programs.calls import family_arguments
from powerparts._web.shared.programs.writing import plots_line
from powerparts._web.state import controls
from powerparts._web.state.controls import METHOD, ROUNDS
from powerparts._web.state.settings import Settings
from powerparts._web.topics.search.figures import STATUSES
from powerparts._web.topics.search.running import new_job, rounds_made, task_of
from powerparts._web.topics.search.scanning import space_of
from powerparts._web.topics.search.views import COUNT_SECONDS, FALLBACK_ROUNDS, HITS, may_fall_back

_QUICK_ROUNDS = 60
_SEARCH = """rounds = iter(range({rounds} - 1))  # when they run out, the search pauses as the page does
result = pp.search({arguments}, progress=lambda used: next(rounds))"""
_FALLBACK = """if result.status == "undecided":  # then any partition will do
    rounds = iter(range({rounds} - 1))
    quick = pp.search({arguments}, method="any", progress=lambda used: next(rounds))
    result = result if quick.partition is None else quick"""
_OUTCOME = """if result.partition is not None:
    print("found", result.partition)
    print("the weight", sum(result.partition), "is a sum of", len(result.partition), "parts")
elif result.status == "empty":
    print("no, proved by", result.reason)"""
_COUNTED_OUT = """elif count == 0:
    print("no, proved by a full count")"""
_MISSED = """else:
    print("none was found in", result.attempts, "attempts")
    if result.status == "undecided":
        print("the chance of having found one by now is at least", result.confidence)
    elif result.heuristic:
        print("the paper's rule gives up, and such a search fails with the chance", result.true_error)
    else:
        print("one would be missed at most once in", 1 / {risk}, "searches")"""
_WINDOW = """low = math.ceil(fractions.Fraction("{low}") * {n})
high = math.floor(fractions.Fraction("{high}") * {n})
print("the weights from", low, "to", high)"""
_WAITS = """waits = plots["waits"].layout.meta  # the library stops at one hit, and the page goes on
print("attempts", waits["attempts"], "hits", waits["hits"], "exact mean wait for a hit", waits["wait"])"""
_SIEVED = """low, high = {low}, {high}
found = pp.exceptions({bound}, {kind})
found = found[(low <= found) & (found <= high)]
exceptions, last = len(found), found[-5:]"""
_READ = """low, high = {low}, {high}
# The library sieves from 1, which is slow so far out, so the plot carries what the page's sieve has found.
exceptions, last = (plots["map"].layout.meta[name] for name in ("exceptions", "last"))"""
_SUMMED = """weights = high - low + 1
print("weights", weights, "from", low, "to", high)
print("a partition exists for", weights - exceptions, "weights, the share", 1 - exceptions / weights)
print("none exists (proved) for", exceptions, "weights")
print("the last exceptions", *last)"""
_SCANNED = """results = pp.scan({arguments})
words = {words}
answers = {{weight: words.get(result.status, result.status) for weight, result in results.items()}}"""
_MAPPED = """# The page makes other attempts than the library, and here they matter, so its map is read.
cells = [cell.split(": ") for row in plots["map"].data[0].text for cell in row if cell]
answers = {int(weight.replace(",", "")): answer for weight, answer in cells}"""
_TALLY = """if answers:
    print("weights", len(answers), "from", min(answers), "to", max(answers))
for answer, number in ({{"{found}": 0}} | collections.Counter(answers.values())).items():
    print(answer, "for", number, "weights, the share", number / max(len(answers), 1))
exceptions = sorted(weight for weight in answers if answers[weight] == "{empty}")
if exceptions:
    print("the last exceptions", *exceptions[-5:])"""
_WRONG = """missed = [weight for weight, answer in answers.items() if answer == "{void}"]
print("missed, as a full count shows", sum(pp.count(weight, {kind}) > 0 for weight in missed))"""


def search(settings: Settings, goal: int) -> str:
    task = task_of(settings, scan=False)
    rounds, count = rounds_made(settings, task, goal), _count_lines(settings, task)
    lines = [*_window_lines(task), *count]
    lines.append(_SEARCH.format(rounds=rounds, arguments=_arguments(settings)))
    if may_fall_back(task) and not _leaves_nothing_to_chance(settings, task, rounds):
        lines.append(_FALLBACK.format(rounds=FALLBACK_ROUNDS, arguments=_question(settings)))
    lines.append(_OUTCOME)
    lines += [_COUNTED_OUT] if count else []
    lines += [_MISSED.format(risk=task.delta), _plots_after(settings, rounds)]
    return "\n".join(lines)


def attempts(settings: Settings, goal: int) -> str:
    task = task_of(settings, scan=False)
    lines = [_plots_after(settings, rounds_made(settings, task, goal, HITS)), *_window_lines(task)]
    if task.proof:
        return "\n".join([*lines, f'print("no, proved by", pp.search({_arguments(settings)}).reason)'])
    return "\n".join([*lines, *_count_lines(settings, task), _WAITS])


def scan(settings: Settings, goal: int) -> str:
    space = space_of(settings)
    if settings[METHOD] != "paper" and (found := exceptions_in(space)):
        ends = {"low": space.low, "high": space.high}
        if is_sieved_from_the_start(space, found):
            bound = None if found.are_the_last else "high"
            return "\n".join([_SIEVED.format(**ends, bound=bound, kind=_kind(settings)), _SUMMED])
        return "\n".join([_READ.format(**ends), _SUMMED])
    task = task_of(settings, scan=True)
    rounds = rounds_made(settings, task, goal)
    tally = _TALLY.format(found=STATUSES["found"], empty=STATUSES["empty"])
    if _leaves_nothing_to_chance(settings, task, rounds):
        words = {status: STATUSES[status] for status in ("found", "empty")}
        scanned = _SCANNED.format(arguments=_arguments(settings), words=words)
        return "\n".join([scanned, tally, _plots_after(settings, rounds)])
    lines = [_plots_after(settings, rounds), _MAPPED, tally]
    if task.threshold != "guaranteed" and not task.proof and task.hit_chance(task.space.high) is not None:
        lines.append(_WRONG.format(void=STATUSES["void"], kind=_kind(settings)))
    return "\n".join(lines)


def _leaves_nothing_to_chance(settings: Settings, task: Task, rounds: int) -> bool:
    """Return whether a search or a scan soon has its whole answer. Only the paper's method gives up."""
    if task.method == "paper":
        return False
    job = new_job(settings, task)
    while not job.done and job.rounds < min(rounds, _QUICK_ROUNDS):
        job.advance(task)
    return job.done


def _plots_after(settings: Settings, rounds: int) -> str:
    """Return the line that fetches the page's plots after so many rounds."""
    return plots_line(f"/search{settings.set(ROUNDS, rounds).query}")


def _window_lines(task: Task) -> list[str]:
    if task.n is None or task.theta == 1:
        return []
    low, high = window_factors(task.n, task.theta)
    return [_WINDOW.format(low=low, high=high, n=task.n)]


def _count_lines(settings: Settings, task: Task) -> list[str]:
    """Return the lines that count the partitions sought, or none where the page has no full count."""
    if task.n is None or size_if_quick(task.space, COUNT_SECONDS) is None:
        return []
    window = "" if task.theta == 1 else f", theta={task.theta}"
    return [
        f"count = pp.count({task.n}, {_kind(settings)}{window})",
        'print("a full count gives", count, "partitions")',
    ]


def _kind(settings: Settings) -> str:
    """Return the arguments for the lengths and the family."""
    return f"{settings[controls.TARGET_LENGTH]}, {family_arguments(settings)}"


def _question(settings: Settings) -> str:
    """Return the arguments of a search or a scan, without its method."""
    n = settings[controls.TARGET_WEIGHT]
    target = f"{n}, {_kind(settings)}"
    if settings[controls.ANY_WEIGHT] and not settings.has_range:
        target = f"None, {_kind(settings)}, mean_weight={n}"
    return (
        f"{target}, theta={settings.window}, delta={settings[controls.RISK]}, rng={settings[controls.SEED]}"
    )


def _arguments(settings: Settings) -> str:
    if settings[METHOD] == "paper":
        return f'{_question(settings)}, method="paper", threshold="{settings[controls.THRESHOLD]}"'
    return _question(settings) + (', method="any"' if settings.has_range else "")
