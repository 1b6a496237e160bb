"""Section 6.2: finding a partition with a given weight and length, or ruling one out."""

from dash import html

from powerparts._web import programs, widgets
from powerparts._web.controls import EXACT, LIMIT, METHOD, SAMPLE, TAB
from powerparts._web.figures.search import STATUSES
from powerparts._web.view import SearchView, Tabs, register_page
from powerparts._web.views import search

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


TABS = Tabs(
    {
        "find": SearchView(search.find, programs.search),
        "attempts": SearchView(search.attempts, programs.search),
        "scan": SearchView(search.scan, programs.scan),
    }
)

key = html.Div(
    [html.Span(widgets.swatch(status, status.title())) for status in STATUSES[::-1]], className="legend"
)
register_page(
    __name__,
    "/search",
    "Search",
    TABS,
    widgets.presets(PRESETS),
    widgets.row(
        "toolbar",
        widgets.choice(TAB, TABS.views),
        widgets.on_tab(
            "attempts",
            widgets.when(METHOD, "fast", widgets.legend(SAMPLE, EXACT)),
            widgets.when(METHOD, "paper", widgets.legend(SAMPLE, EXACT, LIMIT)),
        ),
        widgets.on_tab("scan", key),
    ),
    widgets.on_tab("find", widgets.plot("found", widgets.slot("title"), FOUND, widgets.verdict("found"))),
    widgets.on_tab(
        "attempts", widgets.plot("waits", "How long a search waits", ATTEMPTS, widgets.verdict("waits"))
    ),
    widgets.on_tab(
        "scan", widgets.plot("map", "Which weights have a partition", SCAN, widgets.verdict("map"))
    ),
    order=6,
)
