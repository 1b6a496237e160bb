"""Section 6.2: finding a partition with a given weight and length, or ruling one out."""

import math
from collections import Counter

import dash
import numpy as np
from dash import html

from powerparts._numbers import typeset, typeset_sum
from powerparts._search import thresholds
from powerparts._search.job import Job
from powerparts._search.task import Task
from powerparts._web import widgets
from powerparts._web.controls import EXACT, LIMIT, SAMPLE, TAB
from powerparts._web.figures.search import STATUSES, attempts_figure, partition_figure, scan_figure
from powerparts._web.page import Figure, Picture, SearchPage, Tabs
from powerparts._web.run import Run
from powerparts._web.searching import carry_on, task_of

PRESETS = [
    ("1729", "Two cubes, twice", "/search?q=3&n=1729&m=2"),
    ("128", "No distinct squares", "/search?q=2&n=128&m=any"),
    ("144⁵", "Against Euler", "/search?q=5&n=61917364224&m=4"),
    ("12,928", "A false VOID", "/search?q=2&n=12928&m=4&method=paper&threshold=corrected&rounds=400"),
    ("Three squares", "A scan", "/search?q=2&n=1000&m=3&theta=3&tab=scan"),
]
FOUND = (
    "Resample gives another. *Empty* is proved; *void* means that so many attempts would have "
    "hit a partition."
)
ATTEMPTS = (
    "The wait for a hit is geometric. The guaranteed $t^*$ is safe even for a lone partition. The paper's "
    "corrected one, like its limit line, assumes an average number of them."
)
SCAN = "Each cell is a weight of the window. Stripes are congruences: try three squares, or four cubes."
HITS = 400  # that the Attempts tab waits for


def picture(run: Run, task: Task, job: Job, figures: dict[str, Figure], **text: str) -> Picture:
    progress = f"{job.attempts:,} attempts" + (
        "" if job.done else "…" if job.rounds < run.goal else ", paused"
    )
    if job.exhausted or task.proof:
        progress = "Settled exhaustively" if job.exhausted else "Settled by a proof"
    forecast = run.later(f"{task} forecast", task.forecast)
    text |= {"progress": progress, "forecast": "…" if forecast is None else forecast}
    return Picture(run.goal if job.done else job.rounds, figures, text, finished=job.done)


def find(run: Run) -> Picture:
    task = task_of(run.settings, scan=False)
    job = carry_on(run, task)
    result = job.result(task)
    title = (
        result.status.title() if result.partition is None else typeset_sum(result.partition, task.q, most=14)
    )
    return picture(
        run,
        task,
        job,
        {"found": partition_figure(result, task.q)},
        title=title,
        **{"verdict-found": f"{result.status.title()}: {result.reason}."},
    )


def attempts(run: Run) -> Picture:
    task = task_of(run.settings, scan=False)
    job = carry_on(run, task, HITS, walks=False)
    waits, space = np.diff([0, *(number for number, _ in job.hits)]), task.reduced[0]
    marks = {} if task.proof else {"guaranteed": task.guaranteed(space.high)}
    paper_chance = None
    if task.method == "paper" and task.n and len(space.lengths) == 1 and marks:
        kind = "corrected" if len(space.weights) == 1 else "window"
        for each in dict.fromkeys([kind, task.threshold]).keys() - {"guaranteed"}:
            marks[each] = thresholds.paper_threshold(each, space, task.n, space.high, task.delta)
        marks = dict(sorted(marks.items(), key=lambda mark: mark[1]))
        paper_chance = -math.expm1(math.log(task.delta) / max(marks[kind], 1e-9))
    chance = 0.0 if task.proof else (run.later(f"{task} chance", lambda: [task.hit_chance()]) or [None])[0]
    verdict = (
        f"Empty, by {task.proof}." if task.proof else f"{len(waits):,} hits in {job.attempts:,} attempts"
    )
    if not task.proof:
        verdict += (
            f"; the exact mean wait is {typeset(1 / chance)}."
            if chance
            else ". The exact law needs a quick count." * (chance is None)
        )
    return picture(
        run,
        task,
        job,
        {"waits": attempts_figure(waits, chance, paper_chance, marks)},
        **{"verdict-waits": verdict},
    )


def scan(run: Run) -> Picture:
    task = task_of(run.settings, scan=True)
    job = carry_on(run, task)
    results = job.results(task)
    tally = Counter(result.status for result in results.values())
    share = (
        "at least " * bool(tally["undecided"])
        + f"{tally['found'] / max(len(results), 1):.1%} are representable"
    )
    verdict = f"Of {len(results):,} weights, {share}: " + ", ".join(
        f"{count:,} {status}" for status, count in sorted(tally.items())
    )
    if any(result.heuristic for result in results.values()):
        verdict += ". These VOIDs are heuristic"
        verdict += (
            f", and {wrong:,} are false"
            if (wrong := sum(bool(result.true_error) for result in results.values()))
            else ""
        )
    hint = " Raise θ for a wider window." * (len(results) < 2)
    return picture(run, task, job, {"map": scan_figure(results)}, **{"verdict-map": f"{verdict}.{hint}"})


TABS = Tabs({"find": SearchPage(find), "attempts": SearchPage(attempts), "scan": SearchPage(scan)})
dash.register_page(__name__, path="/search", name="Search", title="Search · powerparts", order=6, page=TABS)

key = html.Div(
    [html.Span(widgets.swatch(status, status.title())) for status in STATUSES[::-1]], className="legend"
)
layout = widgets.page_layout(
    "/search",
    widgets.presets(PRESETS),
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab("attempts", widgets.legend(SAMPLE, EXACT, LIMIT)),
        widgets.on_tab("scan", key),
    ),
    widgets.on_tab("find", widgets.plot("found", widgets.slot("title"), FOUND, widgets.verdict("found"))),
    widgets.on_tab(
        "attempts", widgets.plot("waits", "How long a search waits", ATTEMPTS, widgets.verdict("waits"))
    ),
    widgets.on_tab(
        "scan", widgets.plot("map", "Which weights have a partition", SCAN, widgets.verdict("map"))
    ),
)
