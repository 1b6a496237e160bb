"""`figures` gives what a page shows, in plain Plotly, whatever else the process is doing."""

import os
import signal
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import numpy as np
import plotly.graph_objects as go
import pytest
from frames import every_view, finished, has_plots

from powerparts import ParameterError, dashboard
from powerparts._support.isolation import IsolatedProcess
from powerparts.dashboard import figures

SMALL = "N=12500&M=5&size=1000"
JOINT = "q=3&N=1e9&M=20&size=1000"
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs fork or signals")


def layers(figure):
    return {trace.meta for trace in figure.data}


def legend(figure):
    return [trace.name for trace in figure.data if trace.showlegend]


def named(figure, name):
    return next(figure.select_traces({"name": name}))


def output_of(program, **variables):
    words = [sys.executable, "-c", textwrap.dedent(program)]
    result = subprocess.run(words, env=os.environ | variables, capture_output=True, text=True, timeout=300)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout.split()


@pytest.mark.usefixtures("in_app")
def test_every_view_has_the_numbers_of_its_finished_frame():
    links = [f"{link}&meangamma=1&exact=1&limit=1&normal=1&band=1" for link in every_view(has_plots)]
    assert len(links) > 30
    for link in links:
        expected, found = finished(link)["figures"], figures(link)
        assert found.keys() == expected.keys() != set(), link
        for name, figure in found.items():
            assert isinstance(figure, go.Figure)
            assert figure.layout.title.text, (link, name)
            assert "var(--" not in figure.to_json(), (link, name)
            for trace, original in zip(figure.data, expected[name]["data"], strict=True):
                for key in original.keys() & {"x", "y", "z"}:
                    np.testing.assert_equal(trace.to_plotly_json()[key], original[key], f"{link} {name}")


def test_a_page_without_plots_has_no_figures():
    assert figures("/paper?tab=notes") == {}


def test_titles_and_colours_are_those_of_the_page():
    plots = figures("/search?q=3&n=855&m=2")
    assert plots["found"].layout.title.text == "855 = 8³ + 7³"
    assert plots["found"].data[0].line.color == "#0072b2"
    assert plots["found"].layout.paper_bgcolor == "#ffffff"
    assert plots["found"].layout.font.family.endswith("sans-serif")


def test_the_legend_names_the_curves_that_show():
    assert legend(figures("/distributions")["length"]) == ["Sample", "Normal", "Poisson", "Exact law"]


def test_curves_that_look_alike_carry_their_names():
    figure = figures("/joint?size=1000")["joint"]
    assert [note.text for note in figure.layout.annotations] == ["50%", "90%", "99%"]
    assert "50%" not in legend(figure)


def test_a_scan_has_a_key():
    cells = figures("/search?tab=scan&n=100&m=3")["map"].data[0]
    assert cells.showscale
    assert "none exists (proved)" in cells.colorbar.ticktext


@pytest.mark.parametrize(
    ("switches", "expected"),
    [
        ("", "sample exact limit normal"),
        ("meangamma=1", "sample exact limit normal meangamma"),
        ("sample=0&normal=0", "exact limit"),
        ("exact=0&limit=0", "sample normal"),
        ("free=1&meangamma=1", "sample exact"),
    ],
)
def test_layers_follow_their_switches(switches, expected):
    assert layers(figures(f"/distributions?{SMALL}&{switches}")["weight"]) == set(expected.split())


@pytest.mark.parametrize("tab", ["heat", "surface"])
def test_a_hidden_layer_takes_its_labels_along(tab):
    def notes(switch):
        layout = figures(f"/joint?{JOINT}&tab={tab}&limit={switch}")["joint"].layout
        return [note.text for note in (*layout.annotations, *layout.scene.annotations)]

    assert "50%" in notes(1)
    assert notes(0) == []


def test_a_conjecture_is_marked():
    def subtitle(settings):
        return figures(f"/distributions?{SMALL}&{settings}")["weight"].layout.title.subtitle.text

    assert "conjectures" in subtitle("repeats=2")
    assert subtitle("repeats=1") is None


def test_panels_stand_in_a_grid():
    figure = figures("/shape?compare=1,3&diagrams=2")["shapes"]
    assert (figure.layout.grid.rows, figure.layout.grid.columns) == (2, 2)
    assert {trace.xaxis for trace in figure.data} == {"x", "x2", "x3"}
    assert len(legend(figure)) == len(set(legend(figure)))


def test_pinned_curves_are_converted_to_the_new_bins():
    other = "N=50000&M=8&size=1000"
    original = figures(f"/distributions?{other}")["weight"]
    figure = figures(f"/distributions?{SMALL}&normal=0&pin={quote(other)}")["weight"]
    pinned, exact = named(figure, "Exact law, pinned"), named(original, "Exact law")
    ratio = named(figure, "Sample").width / named(original, "Sample").width
    assert ratio < 0.5
    assert pinned.x == exact.x
    assert pinned.y == pytest.approx(ratio * np.array(exact.y))
    assert figure.layout.xaxis.range[1] == original.layout.xaxis.range[1]
    assert "normal" not in layers(figure)


def test_locked_axes_are_those_of_the_other_settings():
    original = figures(f"/joint?{SMALL}")["joint"].layout
    locked = figures(f"/joint?{JOINT}&lock={quote(SMALL)}")["joint"].layout
    assert (locked.xaxis.range, locked.yaxis.range) == (original.xaxis.range, original.yaxis.range)


@pytest.mark.parametrize(
    "link",
    [
        f"https://example.org/joint?{JOINT}",
        f"http://localhost:8050/maths/partitions/joint/?{JOINT}#plot",
        f"example.org/joint?{JOINT}&utm_source=mail",
        f"joint?{JOINT}",
        f" <https://example.org/Joint?{JOINT}>.\n",
        f"/joint?{JOINT.replace('&', '&amp;')}",
        f"/joint?{JOINT.replace('&', '&#38;')}#top",
        f"/joint{quote('?' + JOINT)}",
        f"https://filter.example.org/?url={quote(f'https://example.org/joint?{JOINT}', safe='')}&data=05",
    ],
)
def test_a_link_is_read_as_it_was_meant(link):
    assert figures(link) == figures(f"/joint?{JOINT}")


@pytest.mark.parametrize("link", ["/", "https://example.org", "https://example.org/partitions/#top"])
def test_the_first_page_opens_with_its_example(link):
    assert figures(link) == figures("/?q=2&N=300&M=4")


@pytest.mark.parametrize(
    ("link", "words"),
    [
        (None, "is not a string; give one such as '/joint"),
        (b"/joint", "is not a string"),
        ("", "is not a page; use one of /, "),
        ("q=3&N=1e9", "is not a page"),
        ("/nowhere?q=3", "'/nowhere' is not a page"),
        ("/404", "is not a page"),
        ("/joint?q=three", "q: 'three' is not a number; use a value from 1 to 10.$"),
        ("/joint?q=\ud800", "is not a number"),
        ("/joint?q=2&q=1", "more than once"),
        ("/joint?N=1e9&M=20&se", "cut short"),
        ("/joint?pin=q%3D4", "settings in pin cannot be drawn.*need a mean weight above"),
    ],
)
def test_a_bad_link_is_refused(link, words):
    with pytest.raises(ParameterError, match=words) as caught:
        figures(link)
    assert caught.value.argument == "link"


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("/jiont?size=10", "is not a page"),
        ("https://example.org/jiont/?size=10", "is not a page"),
        ("/joint?size=10&tab=cdf", "has no tab 'cdf'; use one of heat, "),
        ("/joint?size=0", "size: 0 is out of range"),
        ("/joint?size=10&q=4", "need a mean weight above"),
        ("/joint?size=10&sead=3", "Did you mean seed"),
        ("/joint?size=10&n=1e9", "Capitals matter"),
    ],
)
def test_a_refusal_offers_a_link_that_works(link, words):
    with pytest.raises(ParameterError, match=words) as caught:
        figures(link)
    assert "Using" not in str(caught.value)
    assert "picture" not in str(caught.value)
    assert list(figures(caught.value.nearest)) == ["joint"]


def test_threads_get_their_own_figures():
    links = [f"/joint?{SMALL}&seed={seed}" for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(figures, links)) == [figures(link) for link in links]


@pytest.mark.slow
def test_the_callers_app_and_hosting_variables_play_no_part(tmp_path):
    program = """
        import sys, powerparts
        print("dash" in sys.modules)
        import dash
        app = dash.Dash("own", use_pages=True, pages_folder="")
        dash.register_page("own", path="/joint", layout=dash.html.P())
        from powerparts.dashboard import figures
        print(*figures("/joint?N=100&M=2&size=2e5"))
        print(*dash.page_registry, dash.get_app() is app, dash.get_relative_path("/joint"))
    """
    variables = {
        "POWERPARTS_CACHE_URL": f"unix://{tmp_path}/no-cache",
        "POWERPARTS_CACHE_SECRET": "sixteen letters at least",
        "POWERPARTS_MAX_SIZE": "1e5",
        "POWERPARTS_MAX_SECONDS": "soon",
        "DASH_REQUESTS_PATHNAME_PREFIX": "/own/",
    }
    assert output_of(program, **variables) == ["False", "joint", "own", "True", "/own/joint"]


def test_the_module_offers_one_name():
    assert dashboard.__all__ == ["figures"]


@pytest.mark.slow
def test_the_second_process_is_kept_until_it_fails():
    process = IsolatedProcess(hidden_prefixes=())
    first = process.call(os.getpid)
    with pytest.raises(RuntimeError, match="ValueError"):
        process.call(int, "three")
    assert process.call(os.getpid) == first != os.getpid()
    with pytest.raises(RuntimeError, match="ended early"):
        process.call(os._exit, 1)
    assert process.call(abs, -3) == 3


@posix_only
def test_an_interrupted_call_leaves_no_answer_behind():
    process = IsolatedProcess(hidden_prefixes=())
    usual = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            process.call(time.sleep, 30)
    finally:
        signal.signal(signal.SIGALRM, usual)
    assert process.call(abs, -3) == 3


@pytest.mark.slow
@posix_only
def test_a_fork_starts_a_process_of_its_own():
    program = """
        import os, sys, warnings
        from powerparts._support.isolation import IsolatedProcess
        warnings.simplefilter("ignore", DeprecationWarning)  # about forking beside NumPy's threads
        process = IsolatedProcess(hidden_prefixes=())
        first = process.call(os.getpid)
        if os.fork() == 0:
            print(process.call(os.getpid) == first)
            sys.exit()
        os.wait()
        print(process.call(os.getpid) == first)
    """
    assert output_of(program) == ["False", "True"]
