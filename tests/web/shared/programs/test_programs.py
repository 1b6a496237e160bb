"""The Python that a view offers is short, uses public names only, and recomputes the view's numbers."""

import ast
import re

import numpy as np
import pytest
from frames import every_page, every_view, finished, has_plots, number, responds_to, trace
from programs import Output, share

import powerparts as pp
from powerparts._web.hosting import routes
from powerparts._web.hosting.frame import Request, frame
from powerparts._web.shared.programs import crossings
from powerparts._web.shared.programs.writing import whole
from powerparts._web.shared.sweeps import stops
from powerparts._web.state import controls
from powerparts._web.topics.search import running

pytestmark = [pytest.mark.usefixtures("in_app"), pytest.mark.filterwarnings("error")]


def check_form(program, most_lines):
    lines, nodes = [line for line in program.splitlines() if line], list(ast.walk(ast.parse(program)))
    following = 30 if "def follow(" in program else 0  # for the crossings of a tolerance, and their curves
    assert 0 < len(lines) <= most_lines + following, program
    assert max(len(line) for line in lines if not line.startswith("plots = figures(")) <= 104, program
    imports = [alias for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    members = [node.attr for node in nodes if isinstance(node, ast.Attribute)]
    assert not any(name.startswith("_") or "._" in name for name in members + [each.name for each in imports])
    assert not any(isinstance(node, ast.ClassDef) for node in nodes)
    assert {node.module for node in nodes if isinstance(node, ast.ImportFrom)} <= {"powerparts.dashboard"}
    used = {node.id for node in nodes if isinstance(node, ast.Name)}
    assert {each.asname or each.name for each in imports} <= used
    assert lines[-2:] == ["for plot in plots.values():", "    plot.show()"]
    # No number is printed as it stands in the program.
    prints = [node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func) == "print"]
    constants = [each.value for node in prints for each in node.args if isinstance(each, ast.Constant)]
    assert all(isinstance(each, str) for each in constants), program


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "most_lines"),
    [
        ("size=99", 26),
        ("size=1&diagrams=1&N=3e5&M=0.5&nonempty=1&k=3&n=1&m=0", 28),
        ("size=9&q=1&N=2e5&M=3&lower=1&delta=0.1&given=1&truncated=1&method=paper&n=60&m=any&compare=3", 42),
    ],
)
@pytest.mark.parametrize("path", every_page(has_plots))
def test_every_view_has_a_short_program_on_public_names_that_runs(
    app, path, settings, most_lines, monkeypatch
):
    monkeypatch.setattr(crossings, "stops", lambda *sweep: list(stops(*sweep))[::4])  # all would be slow
    links = [f"{view}&{settings}" for view in every_view() if view.startswith(f"{path}?")]
    assert links
    # Tabs that show the same numbers in another form have the same program.
    for program, link in {share(app, link).json["program"]: link for link in links}.items():
        check_form(program, most_lines)
        if "occupation" in link and "method=paper" in link:  # its plots take too long, so the page refuses
            assert finished(link)["stale"]
            continue
        rows = Output(app, link).rows
        assert rows, link
        assert not re.search(r"\bnan\b", str(rows)), link


@pytest.mark.parametrize(
    "settings",
    [
        "source=1..40&repeats=2",
        "source=1,2,4,7 mod 11&maxpart=60&delta=1.25e-5",
        "source=primes&fixed=both",
        "free=1&fixed=1&k=2",
    ],
)
def test_programs_carry_the_family_and_the_ensemble(app, settings):
    # The programs of /ensembles make models of their own.
    views = [view for view in every_view(responds_to(controls.WEIGHT)) if not view.startswith("/ensembles")]
    links = [f"{view}&q=1&N=120&M=4&size=9&{settings}" for view in views]
    replies = {link: share(app, link) for link in links if "convergence" not in link}
    programs = {reply.json["program"]: link for link, reply in replies.items() if not reply.json["refusal"]}
    assert len(programs) > 10
    for program, link in programs.items():
        check_form(program, 34)
        if "model" in program:
            model = Output(app, link).names["model"]
            assert (model.source == "all") == ("source" not in settings), link
            assert isinstance(model, pp.Uniform) == (
                "fixedweight" in frame(Request(*link.split("?")))["shown"]
            ), link


@pytest.mark.parametrize("seed", [1, 10**5, 10**10, 10**15, 2**64 - 1])
def test_long_settings_break_into_valid_lines(app, seed):
    model = "N=123456789.123&M=20.123456&delta=0.00123456&calibration=corrected&cutoff=growing&lower=1"
    others = "given=1&truncated=1&nonempty=1&k=10&x=0.00123456789&compare=1,3,4,5&method=paper&anyweight=1"
    for view in every_view(has_plots):
        check_form(share(app, f"{view}&{model}&{others}&seed={seed}").json["program"], 48)


def test_a_page_without_plots_has_no_program(app):
    assert share(app, "/paper?").json["program"] == ""


def test_an_impossible_model_is_refused_only_where_the_view_needs_it(app):
    refusal = share(app, "/joint?N=10&M=50")
    assert refusal.json["program"] == ""
    assert "need a mean weight above" in refusal.json["refusal"]
    assert Output(app, "/counting?N=10&M=50").after("partitions") == [2548]


def test_the_sample_and_the_model_are_those_of_the_page(app):
    link = "/distributions?N=900&M=3&size=999&seed=5&repeats=2&lower=1&delta=0.1"
    shown = number(finished(link)["text"]["moments1-sample-0"])
    assert Output(app, link).names["sample"].length.mean() == pytest.approx(shown, abs=6e-4)
    link = "/extremes?size=99&q=1.5&free=1&N=1e4"
    output = Output(app, link)
    assert output.names["model"].kappa == pytest.approx(number(finished(link)["text"]["kappa"]), rel=1e-3)
    assert output.after("distance") == []


def test_conditions_select_the_draws(app):
    output = Output(app, "/distributions?given=1&size=999")
    assert output.after("of") == [np.sum(output.names["sample"].length == 50), 999]
    output = Output(app, "/extremes?M=1&k=2&nonempty=1&size=999")
    assert output.after("of") == [np.count_nonzero(output.names["sample"].length)] * 2


@pytest.mark.parametrize("link", ["/extremes?k=3&M=4", "/distributions?tab=cdf&M=2&nonempty=1"])
def test_the_counted_draws_follow_the_printed_chances(app, link):
    output = Output(app, f"{link}&size=20000")
    shares = np.array(output.after("and in")) / np.array(output.after("of"))
    assert len(shares) == 2
    assert shares == pytest.approx(np.array(output.after("with the chance")), abs=0.015)


@pytest.mark.parametrize(
    ("link", "plots"),
    [
        ("/distributions?N=900&M=3&nonempty=1", ("weight", "length")),
        ("/distributions?N=900&M=3&given=1&truncated=1&delta=0.3", ("weight", "length")),
        ("/extremes?N=900&M=0.8", ("largest", "smallest")),
        ("/extremes?N=900&M=2&nonempty=1", ("largest", "smallest")),
        ("/extremes?N=900&M=5&k=3", ("largest", "smallest")),
    ],
)
def test_distances_are_those_under_the_plots(app, link, plots):
    text = finished(f"{link}&size=99")["text"]
    shown = [float(gap) for plot in plots for gap in re.findall(r"([\d.]+) to ", text[f"verdict-{plot}"])]
    rows = Output(app, f"{link}&size=99").rows
    printed = [row[-1] for row in rows if row[-2:-1] == ("distance",) and row[0] != "uncut,"]
    assert printed == pytest.approx(shown, rel=0.05)


def curve(reply, plot, name):
    points = trace(reply, plot, name)
    return dict(zip(points["x"], points["y"], strict=True))


@pytest.mark.parametrize(
    ("link", "name", "plot", "plotted", "tolerance"),
    [
        ("/extremes?grow=length", "largest part to the Gumbel law", "largest", "Gumbel", {"rel": 1e-3}),
        (
            "/distributions?grow=length&given=1",
            "weight N given M to the normal law",
            "weight",
            "Normal",
            {"abs": 3e-4},
        ),
        ("/shape?seed=3", "a drawn diagram", "distance", "Drawn diagram", {"rel": 0.01}),
        ("/shape?seed=3", "the mean diagram", "distance", "Mean diagram", {"rel": 0.01}),
        ("/shape?seed=3", "height Y to the normal law", "height", "Normal", {"rel": 0.01}),
    ],
)
@pytest.mark.slow
def test_a_convergence_curve_is_recomputed_at_every_stop(app, link, name, plot, plotted, tolerance):
    link += "&tab=convergence"
    names, shown = Output(app, link).names, curve(finished(link), plot, plotted)
    found = {stop: names["curves"][name](names["moved"](names["model"], stop)) for stop in shown}
    assert len(found) > 8
    assert found == pytest.approx(shown, **tolerance)


def test_each_compared_diagram_is_that_of_the_page(app):
    link = "/shape?compare=2,3&diagrams=4"
    shown = [float(gap) for gap in re.findall(r"([\d.]+) \(q = ", finished(link)["text"]["answer"])]
    gaps = np.array(Output(app, link).after("gap of the highlighted diagram from the limit shape"))
    assert np.ceil(100 * gaps) / 100 == pytest.approx(shown)


def test_numbers_that_only_a_plot_or_a_table_shows(app):
    output, reply = Output(app, link := "/joint?size=999&alpha=0.3"), finished(link)
    shown = [number(reply["text"][f"coverage-0-{column}"]) / 100 for column in (1, 0)]
    assert output.after("ellipse holds the share") == pytest.approx(shown, abs=0.005)

    output, reply = Output(app, link := "/ensembles?N=5000&q=1&upto=3"), finished(link)
    assert (
        f"N = {output.after('weight N')[1]:,}<"
        in reply["figures"]["strict"]["layout"]["annotations"][0]["text"]
    )

    output, reply = Output(app, link := "/shape?tab=height&size=300"), finished(link)
    bars = reply["figures"]["height"]["data"][0]
    assert np.dot(bars["x"], bars["y"]) == pytest.approx(np.mean(output.names["heights"]))

    output, reply = Output(app, link := "/ensembles?tab=constants&q=3&N=1e9"), finished(link)
    assert output.after("they are") == pytest.approx([trace(reply, "large-c", "Exact")["y"][-1]])
    assert output.after("and") == pytest.approx([trace(reply, "small-c", "Exact")["y"][-1]])


def test_the_occupation_has_a_program_where_only_repeated_parts_are_possible(app):
    output = Output(app, "/ensembles?tab=occupation&N=1000&M=50&size=9")
    assert isinstance(output.after("if parts are distinct,")[0], pp.ParameterError)
    assert len(output.after("mean number of copies")) == 1


def test_a_view_without_a_program_of_its_own_prints_its_points(app, monkeypatch):
    monkeypatch.setattr(routes, "whole", lambda program, link: whole("", link))
    output, shown = Output(app, link := "/search?n=900"), finished(link)["figures"]["found"]["data"][0]
    assert (list(output.after("x")[0]), list(output.after("y")[0])) == (shown["x"], shown["y"])
    assert len(output.shown) == 1


def test_the_plots_are_drawn_without_the_modes_of_the_page(app):
    plain = share(app, "/joint?size=9&alpha=0.3").json["program"]
    assert share(app, "/joint?size=9&present=1&alpha=0.3&embed=1&scene=5").json["program"] == plain


@pytest.mark.slow
def test_a_search_that_a_full_count_settles_says_no(app):
    link = "/search?q=3&n=62500&m=5&method=paper"
    assert "a full count finds no such partition" in finished(link)["text"]["answer"]
    assert Output(app, link).rows == [
        ("a full count gives", 0, "partitions"),
        ("no, proved by a full count",),
    ]


def test_a_search_that_the_server_stopped_is_followed_as_far_as_it_went(app, monkeypatch):
    link = "/search?q=4&n=1000000007&m=9&method=paper&rounds=2500&seed=77"
    with monkeypatch.context() as hurried:
        hurried.setattr(running, "most_seconds", lambda: 0.02)
        progress, program = finished(link)["text"]["progress"], share(app, link).json["program"]
    assert progress.endswith("attempts, stopped")
    monkeypatch.setattr(routes, "whole", lambda *_: program)  # it runs where time is not so short
    output = Output(app, link)
    assert progress == f"{output.after('none was found in')[0]:,} attempts, stopped"
    drawn = re.search(r'figures\("(.*)"\)', program)[1]
    assert finished(drawn)["text"]["progress"] == progress.replace("stopped", "paused")
