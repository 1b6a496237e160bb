"""Present, for the back row: large plots, and nothing that overlaps, is cut off or scrolls."""

import re

import pytest
from browsing import PLOTS
from frames import SCENES, answer, every_view, finished, has_plots, link_of, place_after, trace
from geometry import FAULTS_IN_PLOTS, FAULTS_ON_SCREEN, SMALLEST_TYPE

from powerparts._web.lessons.shipped import shipped
from powerparts._web.state.controls import CONTROLS

pytestmark = pytest.mark.usefixtures("in_app")

# In CSS pixels, with the zoom: the third and the fourth are the first two at 125%.
SCREENS = [
    (1024, 768, 1),
    (1280, 720, 1),
    (819, 614, 1.25),
    (1024, 576, 1.25),
    (1280, 800, 1),
    (1920, 1080, 1),
    (3840, 2160, 1),
]
TOUR = [f"{scene.link}&scene={number}" for number, scene in enumerate(SCENES, 1)]
CROWDED = [
    "/?q=2&N=1e15&M=4",
    "/?q=2&N=1.2345e13&M=1234&delta=0.1&repeats=3",
    "/?q=1&N=20&M=4&repeats=any&fixed=both",
    "/?q=1&N=40&M=5&repeats=any",
    "/distributions?delta=0.1&source=odd&bonferroni=1&seed=77&log=1&nonempty=1&scene=4",
    "/extremes?q=1&N=1e5&M=5&fixed=both&scene=8",
    "/overview?q=1&N=1e15&M=1e4&select=N1.01e15..1.02e15,M9900..10100&scaling=own&delta=0.1&scene=10",
    "/overview?N=12500&M=2&select=M5..6",
    "/shape?compare=1,3",
    "/shape?compare=1,3,4,5,6&diagrams=2",
    "/search?q=5&n=61917364224&m=4",
    "/counting?q=1&n=1000&m=any&repeats=any",
    "/counting?q=3&n=200000&m=8",
]


def faults_of(dashboard, link):
    dashboard.visit(f"{link}&size=500&present=1")
    width, height = dashboard.js("[innerWidth, innerHeight]")
    plots = dashboard.js(f"{PLOTS}.map((graph) => graph.getBoundingClientRect())")
    faults = dashboard.js(FAULTS_ON_SCREEN) + dashboard.js(FAULTS_IN_PLOTS)
    if (share := sum(plot["width"] * plot["height"] for plot in plots) / (width * height)) < 0.5:
        faults.append(f"the plots have {share:.1%} of the screen")
    if min(plot["height"] for plot in plots) < 0.3 * height:
        faults.append("a plot is too low")
    if (smallest := dashboard.js(SMALLEST_TYPE)) < height / 48:
        faults.append(f"a plot has type of {smallest} pixels")
    return faults


def assert_no_faults(dashboard, screen, links):
    dashboard.resize(*screen)
    dashboard.open("/404")
    assert {link: faults for link in links if (faults := faults_of(dashboard, link))} == {}


@pytest.mark.parametrize("screen", SCREENS, ids=str)
def test_every_scene_fits(dashboard, screen):
    assert_no_faults(dashboard, screen, TOUR)


@pytest.mark.parametrize("screen", SCREENS[:2], ids=str)
@pytest.mark.parametrize("name", ["waring", "fermions"])
def test_every_scene_of_the_other_lessons_fits(dashboard, name, screen):
    scenes = enumerate(shipped(name).scenes, 1)
    links = [f"{scene.link}&lesson={name}&scene={number}" for number, scene in scenes]
    assert_no_faults(dashboard, screen, [re.sub(r"&(hide|size)=\d+", "", link) for link in links])


@pytest.mark.parametrize("screen", [*SCREENS[:3], SCREENS[5]], ids=str)
def test_every_view_fits(dashboard, screen):
    views = every_view(has_plots)
    assert_no_faults(dashboard, screen, views + CROWDED)


def test_the_measure_finds_what_it_looks_for(dashboard):
    dashboard.resize(1024, 768)
    dashboard.open("/shape?diagrams=1&present=1")
    spoiling = """.drawing [data-action=resample] { margin-left: -5rem } .answer { min-width: 2000px }
        .targets [data-control=N] .box { max-width: 1.25rem } .ytick { translate: -99px }"""
    dashboard.js("document.head.appendChild(document.createElement('style')).append(arguments[0])", spoiling)
    faults = dashboard.js(FAULTS_ON_SCREEN) + dashboard.js(FAULTS_IN_PLOTS)
    assert {"New sample lies on Both", "N is too narrow", ".stage", "1 is cut off"} <= set(faults)


def test_a_conjecture_is_marked_and_a_theorem_is_not(dashboard):
    dashboard.resize(1024, 768)
    dashboard.open("/404")
    links = {
        TOUR[8]: True,
        TOUR[9]: False,
        f"{TOUR[9]}&scaling=own": True,
        TOUR[6]: False,
        "/?repeats=any&scene=2": True,
        "/counting?q=2&n=2000&m=5": False,
        "/counting?q=3&n=200000&m=8": True,
        "/counting?q=2.5&n=2000&m=5": True,
        "/counting?q=2.5&n=2000&tab=lattice": True,
        "/distributions?q=2.5&size=100": True,
        "/distributions?q=2.5&size=100&limit=0&normal=0": False,
    }
    for link, is_marked in links.items():
        dashboard.visit(f"{link}&present=1")
        assert ("conjecture" in dashboard.find("main").text) == is_marked, link


def test_a_long_answer_loses_whole_sentences():
    whole, presented = (answer(f"/distributions?delta=0.1&size=10&present={on}") for on in "01")
    assert whole.startswith(f"{presented} The length M")
    assert "The cutoff decides this" in presented


def test_the_eighth_scene_shows_what_it_says():
    def distances(link, plot, name):
        return trace(finished(link), plot, name)["y"]

    link = SCENES[7].link
    (tolerance, _) = distances(link, "largest", "Tolerance")
    gumbel = [gap for gap in distances(link, "largest", "Gumbel") if gap]
    assert gumbel[0] > 3 * tolerance > 4.5 * gumbel[-1]
    level = distances(link, "smallest", "Weibull")[-6:]
    assert tolerance < min(level) > 0.97 * max(level)
    heavier = link_of(place_after(link, ("N", 160)))  # 10⁸, on the slider
    assert distances(heavier, "smallest", "Weibull")[-1] < tolerance / 2


def test_the_other_scenes_advice_leads_where_it_says():
    def dragged(scene, **values):
        edits = [(name, CONTROLS[name].position(value)) for name, value in values.items()]
        return finished(link_of(place_after(SCENES[scene - 1].link, *edits)))

    before, after = (trace(dragged(4, M=length), "weight", "Exact")["y"] for length in (5, 10))
    assert before[0] > 1.5 * before[10]
    assert after[0] < after[10]
    ellipse = trace(dragged(5, M=2), "joint", "α = 0.05")
    assert max(min(ellipse["x"]), min(ellipse["y"])) < 0
    assert {dragged(6, M=200, q=q)["controls"]["M"]["value"] for q in (1, 3)} == {"200"}


def test_a_phone_shows_the_whole_plot_of_which_a_scene_speaks(dashboard):
    dashboard.resize(390, 844)
    dashboard.open("/404")
    plots = [
        "diagram",
        "diagram",
        "weight",
        "weight",
        "joint",
        "shapes",
        "in-time",
        "largest",
        "in-time",
        "cloud",
    ]
    for link, name in zip(TOUR, plots, strict=True):
        dashboard.visit(f"{link}&size=500")
        plot, panel = (dashboard.find(selector).rect for selector in (f"#{name}", ".panel"))
        assert plot["y"] + plot["height"] <= panel["y"], link
