"""The Python that a view offers is short, uses public names only, and recomputes the view's numbers."""

import ast
import re
from itertools import pairwise

import numpy as np
import pytest
from frames import every_view, finished, number, trace

import powerparts as pp
from powerparts._numbers import typeset
from powerparts._web.hosting.frame import Request, frame
from powerparts._web.layout.menu import STORY

pytestmark = [pytest.mark.usefixtures("in_app"), pytest.mark.filterwarnings("error")]


def share(app, link):
    request = {"link": f"http://localhost{link}", "path": link.partition("?")[0]}
    return app.server.test_client().post("/_share", json=request)


class Output:
    """The arguments of each `print` of a program, and its variables at the end."""

    def __init__(self, app, link):
        self.rows = []
        self.names = {"print": lambda *row: self.rows.append(row)}
        exec(share(app, link).json["program"], self.names)

    def after(self, label):
        pairs = (pair for row in self.rows for pair in pairwise(row))
        return [value for before, value in pairs if isinstance(before, str) and before == label]


def check_form(program, most_lines):
    lines, nodes = [line for line in program.splitlines() if line], list(ast.walk(ast.parse(program)))
    assert 0 < len(lines) <= most_lines, program
    assert max(len(line) for line in lines if not line.startswith("plots = figures(")) <= 104, program
    imports = [alias for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    members = [node.attr for node in nodes if isinstance(node, ast.Attribute)]
    assert not any(name.startswith("_") or "._" in name for name in members + [each.name for each in imports])
    assert not any(isinstance(node, ast.ClassDef) for node in nodes)
    assert {node.module for node in nodes if isinstance(node, ast.ImportFrom)} <= {"powerparts.dashboard"}
    used = {node.id for node in nodes if isinstance(node, ast.Name)}
    assert {each.asname or each.name for each in imports} <= used


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "most_lines"),
    [
        ("size=99", 16),
        ("size=1&diagrams=1&N=3e5&M=0.5&nonempty=1&k=3&n=1&m=0", 18),
        ("size=9&q=1&N=2e5&M=3&lower=1&delta=0.1&given=1&truncated=1&method=paper&n=60&m=any&compare=3", 20),
    ],
)
@pytest.mark.parametrize("path", [chapter.path for chapter in STORY if chapter.path != "/paper"])
def test_every_view_has_a_short_program_on_public_names_that_runs(app, path, settings, most_lines):
    links = [f"{view}&{settings}" for view in every_view() if view.startswith(f"{path}?")]
    assert links
    # Tabs that show the same numbers in another form have the same program.
    for program, link in {share(app, link).json["program"]: link for link in links}.items():
        check_form(program, most_lines)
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
    paths = ("/?", "/distributions", "/shape", "/joint", "/extremes", "/calibration")
    links = [f"{view}&q=1&N=120&M=4&size=9&{settings}" for view in every_view() if view.startswith(paths)]
    replies = {link: share(app, link) for link in links if "convergence" not in link}
    programs = {reply.json["program"]: link for link, reply in replies.items() if not reply.json["refusal"]}
    assert len(programs) > 10
    for program, link in programs.items():
        check_form(program, 24)
        if "figures(" not in program:
            model = Output(app, link).names["model"]
            assert (model.source == "all") == ("source" not in settings), link
            assert isinstance(model, pp.Uniform) == (
                "fixedweight" in frame(Request(*link.split("?")))["shown"]
            ), link


@pytest.mark.parametrize("seed", [1, 10**5, 10**10, 10**15, 2**64 - 1])
def test_long_settings_break_into_valid_lines(app, seed):
    model = "N=123456789.123&M=20.123456&delta=0.00123456&calibration=corrected&cutoff=growing&lower=1"
    others = "given=1&truncated=1&nonempty=1&k=10&x=0.00123456789&compare=1,3,4,5&method=paper&anyweight=1"
    for view in every_view():
        if not view.startswith("/paper"):
            check_form(share(app, f"{view}&{model}&{others}&seed={seed}").json["program"], 20)


def test_a_page_without_plots_has_no_program(app):
    assert share(app, "/paper?").json["program"] == ""


def test_an_impossible_model_is_refused_only_where_the_view_needs_it(app):
    refusal = share(app, "/joint?N=10&M=50")
    assert (refusal.json["program"], refusal.json["code"][:14]) == ("", "data:image/svg")
    assert "need a mean weight above" in refusal.json["refusal"]
    assert Output(app, "/counting?N=10&M=50").after("count") == [2548]


def percent(share):
    return f"{typeset(100 * share, 3)}%"


# A link, and the words of the page that follow from the program's output.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("/?upto=7&seed=9007199254740993", lambda out: f"N = {out.after('N')[0]:,} ="),
        ("/?upto=2&N=900&M=3&method=paper", lambda out: f"N = {out.after('N')[0]:,} ="),
        ("/shape?tab=fluctuations&M=9", lambda out: f"{out.after('paths that leave it')[0]} of 20 paths"),
        ("/shape?tab=fluctuations&free=1", lambda out: f"{out.after('paths that leave it')[0]} of 20 paths"),
        ("/?q=1&N=900&M=7&fixed=both&upto=3", lambda out: " + ".join(map(str, out.after("parts")[0]))),
        ("/?q=1&N=900&M=7&source=2,3 mod 5", lambda out: f"N = {out.after('N')[0]:,} ="),
        (
            "/shape?tab=fluctuations&q=1&N=9000&M=20&fixed=1",
            lambda out: f"{out.after('paths that leave it')[0]} of 20 paths",
        ),
        (
            "/shape?tab=fluctuations&q=1&source=triangular",
            lambda out: f"{out.after('paths that leave it')[0]} of 20 paths",
        ),
        (
            "/extremes?q=1&N=900&M=7&fixed=both&size=9",
            lambda out: f"random N and M (distance {typeset(out.after('distance')[2], 2)})",
        ),
        ("/shape?M=9&N=1e4", lambda out: f"gap {typeset(out.after('gap of the mean diagram')[0], 2)})"),
        ("/shape?tab=height&size=9&x=2", lambda out: f"{typeset(out.after('distance')[0], 2)} to Normal"),
        (
            "/joint?tab=correlation&size=99&M=3",
            lambda out: "{1} (exact) and {0} (in this sample). Its limit is 1/√(q+1) = {2}".format(
                *(typeset(each, 3) for each in out.after("correlation"))
            ),
        ),
        (
            "/extremes?tab=independence&N=900&M=2&size=9",
            lambda out: (
                f"largest part is {typeset(out.after('and the laws of the largest differ by')[0], 2)};"
            ),
        ),
        (
            "/extremes?tab=independence&N=9000&M=4&size=9&lower=1&delta=0.2",
            lambda out: (
                f"largest part is {typeset(out.after('and the laws of the largest differ by')[0], 2)};"
            ),
        ),
        (
            "/extremes?tab=growth&size=9",
            lambda out: (
                f"about {typeset(out.after('exact quantiles')[0][1] / out.after('prediction')[0], 2)} t"
            ),
        ),
        (
            "/ensembles?N=5000&upto=3",
            lambda out: "{:,} if parts may repeat, and M = {:,} if".format(*out.after("M")),
        ),
        ("/ensembles?N=1e9", lambda out: "{:,} if parts may repeat, and M = {:,} if".format(*out.after("M"))),
        ("/ensembles?tab=occupation&N=6e4&size=9", lambda out: f"equal 1: {percent(out.after('share')[1])}"),
        (
            "/ensembles?tab=occupation&N=6e4&size=9&repeats=3",
            lambda out: f"{typeset(out.after('copies of 1')[0], 3)} if each is used at most 3",
        ),
        (
            "/calibration?tab=cutoffs&size=9&delta=0.01&cutoff=fixed",
            lambda out: f"chance {typeset(out.after('chance of more, to within 1e-15')[0])}. ",
        ),
        ("/counting?q=1&n=60&m=2..5&repeats=2", lambda out: f"exactly {out.after('count')[0]:,} p"),
        ("/counting?tab=cumulative&n=900", lambda out: f"exactly {out.after('count')[0]:,} p"),
        ("/counting?tab=lattice&q=3", lambda out: f"exactly {out.after('count')[0]:,} p"),
        ("/counting?tab=lattice&q=3", lambda out: f"area is {typeset(out.after('area')[0])}."),
        ("/search?seed=4", lambda out: " + ".join(f"{round(part**0.5)}^2" for part in out.rows[0][1])),
        ("/search?anyweight=1", lambda out: " + ".join(f"{round(part**0.5)}^2" for part in out.rows[0][1])),
        ("/search?tab=scan&theta=1.01&m=3", lambda out: f"found for {out.rows[0][0]['found']} ("),
    ],
)
def test_the_page_says_what_the_program_prints(app, link, words):
    assert words(Output(app, link)) in "\n".join(finished(link)["text"].values())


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
    shares = np.array(output.after("draws")) / np.array(output.after("of"))[:, None]
    assert shares == pytest.approx(np.array(output.after("P(X > x)") + output.after("P(X <= x)")), abs=0.015)


def test_a_logarithmic_axis_asks_for_the_far_tail(app):
    chances = Output(app, "/distributions?log=1&size=9").after("P(X > x)")[0]
    assert chances == pytest.approx([1e-3, 1e-6, 1e-9], rel=0.01)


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
    assert Output(app, f"{link}&size=99").after("distance") == pytest.approx(shown, rel=0.05)


def curve(reply, plot, name):
    points = trace(reply, plot, name)
    return dict(zip(points["x"], points["y"], strict=True))


def test_a_convergence_curve_is_recomputed_at_every_stop(app):
    link = "/extremes?tab=convergence&grow=length&size=9"
    found = {row[1]: row[5] for row in Output(app, link).rows if row[3] == "gumbel"}
    assert found == pytest.approx(curve(finished(link), "largest", "Gumbel"), rel=1e-3)


@pytest.mark.slow
def test_slow_convergence_curves_are_recomputed_at_some_stops(app):
    link = "/distributions?tab=convergence&grow=length&given=1"
    found = {row[1]: row[5] for row in Output(app, link).rows if row[2:4] == ("N", "normal")}
    shown = curve(finished(link), "weight", "Normal")
    assert len(found) > 2
    assert found == pytest.approx({stop: shown[stop] for stop in found}, abs=3e-4)

    output, reply = Output(app, link := "/shape?tab=convergence&seed=3"), finished(link)
    weights = [row[1] for row in output.rows[::3]]
    for label, plot, name in [
        ("gap of a drawn diagram from the limit shape", "distance", "Drawn diagram"),
        ("gap of the mean diagram", "distance", "Mean diagram"),
        ("height", "height", "Normal"),
    ]:
        shown = curve(reply, plot, name)
        assert output.after(label) == pytest.approx([shown[weight] for weight in weights], rel=0.01)


def test_each_compared_diagram_is_that_of_the_page(app):
    link = "/shape?compare=2,3&diagrams=4"
    shown = [float(gap) for gap in re.findall(r"([\d.]+) \(q = ", finished(link)["text"]["answer"])]
    gaps = np.array(Output(app, link).after("gap of a drawn diagram from the limit shape"))
    assert np.ceil(100 * gaps) / 100 == pytest.approx(shown)


def test_numbers_that_only_a_plot_or_a_table_shows(app):
    output, reply = Output(app, link := "/joint?size=999&alpha=0.3"), finished(link)
    shown = [number(reply["text"][f"coverage-0-{column}"]) / 100 for column in (1, 0)]
    assert output.after("share inside the ellipse") == pytest.approx(shown, abs=0.005)

    output, reply = Output(app, link := "/ensembles?N=5000&q=1&upto=3"), finished(link)
    assert f"N = {output.after('N')[1]:,}<" in reply["figures"]["strict"]["layout"]["annotations"][0]["text"]

    output, reply = Output(app, link := "/shape?tab=height&size=300"), finished(link)
    bars = reply["figures"]["height"]["data"][0]
    assert np.dot(bars["x"], bars["y"]) == pytest.approx(np.mean(output.names["heights"]))

    output, reply = Output(app, link := "/ensembles?tab=constants&q=3&N=1e9"), finished(link)
    assert output.after("C") == pytest.approx(list(trace(reply, "large-c", "Exact")["y"]))
    assert output.after("c") == pytest.approx(list(trace(reply, "small-c", "Exact")["y"]))


def test_the_biases_are_those_of_the_answer(app):
    link = "/calibration?size=9&N=1e6&delta=0.2"
    shown = re.findall(r"(−?[\d.]+)%", finished(link)["text"]["answer"])[:3]
    printed = [weight for weight, _ in Output(app, link).after("misses them by")]
    assert printed == pytest.approx([number(each) / 100 for each in shown], rel=0.006)


@pytest.mark.parametrize(
    ("link", "plot", "name"),
    [
        ("/search?tab=attempts&method=paper&n=2000&m=4&rounds=5", "waits", "Sample"),
        ("/ensembles?tab=morph&N=2.5e5", "morph", "Exact mean"),
        ("/ensembles?N=1e4&upto=5000", "strict", "Diagram"),
        ("/?N=1e7&upto=2000000", "diagram", "Diagram"),
    ],
)
def test_where_no_short_program_would_do_it_reads_the_plots(app, link, plot, name):
    shown = trace(finished(link), plot, name)
    printed = [(list(row[3]), list(row[5])) for row in Output(app, link).rows if row[0] == plot and row[3]]
    assert (shown["x"], shown["y"]) in printed


def test_the_occupation_has_a_program_where_only_repeated_parts_are_possible(app):
    refused, bosons = Output(app, "/ensembles?tab=occupation&N=1000&M=50&size=9").after("repeats")
    assert (refused, bosons) == (1, None)
