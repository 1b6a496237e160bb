"""Section 6.2: finding a partition with a given weight and length, or ruling one out."""

from dash import html

from powerparts._web.frames.view import SearchView
from powerparts._web.layout import widgets
from powerparts._web.layout.description import Layer, Tabs
from powerparts._web.layout.page import Fold, register_page
from powerparts._web.shared import theorems
from powerparts._web.shared.listing import listing_fold
from powerparts._web.state import controls
from powerparts._web.state.controls import ANY_WEIGHT, EXACT, LIMIT, SAMPLE
from powerparts._web.topics.search import program, scanning, views
from powerparts._web.topics.search.figures import STATUSES
from powerparts._web.topics.search.theorems import RICHERT

PRESETS = [
    ("1,729", "Two cubes, in two ways", "/search?q=3&n=1729&m=2"),
    ("128", "No sum of distinct squares", "/search?q=2&n=128&m=any"),
    ("144⁵", "Euler doubted it", "/search?q=5&n=61917364224&m=4"),
    ("12,928", "Giving up too soon", "/search?q=2&n=12928&m=4&method=paper&threshold=corrected&rounds=400"),
    ("Goldbach", "A sum of two primes", "/search?q=1&n=1000000&m=2&source=primes&repeats=any"),
    ("Three squares", "Many numbers at once", "/search?q=2&n=1000&m=3&theta=3&tab=scan"),
    ("Fourth powers", "Ten million at once", "/search?q=4&n=1&m=any&theta=1e7&tab=scan"),
]
SEARCHING = (
    controls.POWER,
    controls.REAL,
    *controls.COPIES,
    *controls.PARTS,
    controls.TARGET_WEIGHT,
    controls.TARGET_LENGTH,
    controls.RISK,
    controls.THETA,
    controls.SEED,
    controls.METHOD,
    controls.THRESHOLD,
    controls.ROUNDS,
)

TABS = Tabs(
    {
        "find": SearchView(
            views.find,
            program.search,
            question="Is n a sum of m of these parts?",
            controls=(*SEARCHING, ANY_WEIGHT, *controls.COMPARING),
            layers=(Layer(SAMPLE, "Young diagram", "one row for each part"),),
            theorems=(theorems.REJECTION,),
        ),
        "attempts": SearchView(
            views.attempts,
            program.attempts,
            question="How long does a search wait for a hit?",
            note="The safe t* is late enough even if only one partition exists",
            controls=(*SEARCHING, ANY_WEIGHT, *controls.COMPARING),
            layers=(
                Layer(SAMPLE, "Sample", "the waits so far"),
                Layer(EXACT, "Exact", "if a count is quick"),
                Layer(LIMIT, "The paper's estimate", "from an average count"),
            ),
            theorems=(theorems.REJECTION,),
        ),
        "scan": SearchView(
            scanning.scan,
            program.scan,
            question="Which numbers of a range are sums of m parts?",
            controls=SEARCHING,
            theorems=(RICHERT, theorems.REJECTION),
            has_range=True,
            idle=scanning.idle_controls,
        ),
    }
)

copying = [
    widgets.copy_button("Copy", "plain-sum"),
    widgets.slot("plain-sum", hidden=True, className="notranslate"),
]
statuses = [html.Span([widgets.swatch(status), widgets.slot(f"key-{status}")]) for status in STATUSES]
details = widgets.explained(
    "card",
    html.H3("This search"),
    widgets.verdict("found"),
    widgets.slot("forecast", html.P, className="verdict"),
)
register_page(
    __name__,
    "/search",
    "Search",
    TABS,
    widgets.on_tab(
        "find", widgets.plot("found", widgets.slot("title", className="notranslate"), beside=copying)
    ),
    widgets.on_tab(
        "attempts", widgets.plot("waits", "The wait for a hit, and the time t* at which a search gives up")
    ),
    widgets.on_tab("scan", widgets.plot("map", widgets.slot("scanned"), widgets.row("key", *statuses[::-1]))),
    position=50,
    invitation="search for a given sum",
    presets=PRESETS,
    folds=[listing_fold("find scan"), Fold("numbers", "What the search costs", [details])],
)
