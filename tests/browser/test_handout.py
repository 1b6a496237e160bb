"""Saved plots and the printed page."""

import base64
import io
import re
import unicodedata

import pytest
from frames import every_view, finished, has_plots
from geometry import FAULTS_IN_DRAWING, SMALLEST_TYPE
from PIL import Image
from pypdf import PdfReader
from selenium.webdriver import Keys

pytestmark = pytest.mark.usefixtures("in_app")

COLUMN_POINTS = 85 / 25.4 * 72
BRIDGE = "/shape?q=1&N=1e7&M=300&tab=fluctuations&fixed=both"
OTHERS = [
    "/?q=2&N=300&M=4",
    "/distributions?N=12500&M=5&pin=M%3D8%26N%3D12500%26size%3D10",
    "/shape?compare=1,3&repeats=2",
    "/search?q=2&n=1000&m=3&theta=3&tab=scan",
    BRIDGE,
    "/counting?q=3&n=200000&m=8",
]


def words(dashboard, selector):
    """The text of each match, with its lines joined."""
    script = """[...document.querySelectorAll(arguments[0])].map((text) => {
        const lines = [...text.querySelectorAll(".line")];
        return (lines.length ? lines : [text]).map((line) => line.textContent).join(" ");
    })"""
    return [" ".join(text.replace("\u200b", "").split()) for text in dashboard.js(script, selector)]


def save(dashboard, folder, kind):
    """The files by the name of their plot."""
    dashboard.save_into(folder)
    count = dashboard.js("powerparts.plots.visible().length")
    dashboard.reach("[data-action=share]").click()
    dashboard.find(f"[data-action=save-{kind}]").click()
    dashboard.until(lambda: len(list(folder.glob(f"*.{kind}"))) == count)
    dashboard.keys(Keys.ESCAPE)
    return {path.stem.partition("_plot=")[2]: path for path in folder.glob(f"*.{kind}")}


def printed(dashboard, paper):
    """The page, of which there must be just one."""
    data = dashboard.driver.execute_cdp_cmd("Page.printToPDF", paper)["data"]
    (page,) = PdfReader(io.BytesIO(base64.b64decode(data))).pages
    return page


def saved_views(dashboard, folder, links):
    dashboard.open("/404")
    found = {}
    for number, link in enumerate(links):
        dashboard.visit(f"{link}&size=300")
        found |= {(link, plot): path for plot, path in save(dashboard, folder / str(number), "svg").items()}
    return found


def test_every_saved_plot_is_fit_for_a_column(dashboard, tmp_path):
    links = [*every_view(has_plots), *OTHERS, "/overview?select=N1.35e7..any,M50..61&scaling=own"]
    for (link, plot), path in saved_views(dashboard, tmp_path, links).items():
        dashboard.driver.get(path.as_uri())
        width = dashboard.js("document.documentElement.getBoundingClientRect().width")
        assert dashboard.js(SMALLEST_TYPE) * COLUMN_POINTS / width >= 7, (link, plot)
        assert dashboard.js(FAULTS_IN_DRAWING) == [], (link, plot)

        reply = finished(f"{link}&size=300")
        figure = reply["figures"][plot]
        on_the_page = [
            re.sub("<.*?>", "", label["text"].replace("<br>", " "))
            for label in figure["layout"]["meta"]["labels"]
        ]
        on_the_page += [text for slot, text in reply["text"].items() if slot.startswith("layer-")]
        on_the_page += [trace["name"] for trace in figure["data"] if trace.get("fill") == "toself"]
        on_the_page += [trace["name"] for trace in figure["data"] if trace.get("showlegend")]
        on_the_page += ["Pinned, in grey", "found", "none exists (proved)"]
        assert set(words(dashboard, ".legendtext")) <= {text.lstrip("△▼ ") for text in on_the_page}, (
            link,
            plot,
        )


def test_a_saved_plot_has_its_key_its_settings_and_its_conjecture(dashboard, tmp_path):
    saved = saved_views(dashboard, tmp_path, OTHERS)

    def read(link, plot, selector):
        dashboard.driver.get(saved[link, plot].as_uri())
        return words(dashboard, selector)

    legend = {"Sample", "Exact law", "Poisson-Gamma", "Normal", "No parts", "Pinned, in grey"}
    assert set(read(OTHERS[1], "weight", ".legendtext")) == legend
    assert read(OTHERS[3], "map", ".legendtext") == ["found", "none exists (proved)"]
    assert read(OTHERS[1], "length", ".annotation-text")[-1] == (
        "q = 2; ⟨M⟩ = 5; ⟨N⟩ = 12,500; δ = 10⁻⁸; Seed = 1; pinned curves at ⟨M⟩ = 8; 300 draws"
    )
    assert read(BRIDGE, "in-time", ".annotation-text")[-2:] == [
        "q = 1; M = 300; N = 10⁷; Seed = 1; N and M fixed, but random in grey; 20 draws",
        "The paper proves no limit for fixed N and M. Here they are conjectures.",
    ]
    assert read(OTHERS[-1], "ratios", ".annotation-text")[-1] == "The singular series is a conjecture here."
    assert "-shape_q=1_N=1e7_M=300_seed=1_fixed=both_tab=fluctuations_" in saved[BRIDGE, "in-time"].name


def test_a_saved_plot_keeps_a_zoom_and_is_the_same_from_any_screen(dashboard, tmp_path):
    def pixels(name):
        with Image.open(save(dashboard, tmp_path / name, "png")["shapes"]) as image:
            assert image.width == 2000
            return image.tobytes()

    dashboard.open("/shape?diagrams=2")
    usual = pixels("usual")
    dashboard.zoom("shapes")
    assert pixels("zoomed") != usual
    dashboard.resize(1920, 1080)
    dashboard.open("/shape?diagrams=2&present=1")
    assert pixels("presented") == usual


@pytest.mark.parametrize(
    "paper", [{}, {"paperWidth": 8.27, "paperHeight": 11.69}, {"landscape": True}], ids=str
)
def test_print_gives_one_page_of_vector_plots(dashboard, paper):
    dashboard.prefer("color-scheme", "dark")
    dashboard.open("/404")
    for link, expected in {
        "/distributions?size=100&delta=0.1": [
            "How heavy is",
            "The cutoff decides",
            "Poisson-Gamma",
            "100 draws",
        ],
        f"{BRIDGE}&scene=9&present=1": [
            "What if N and M are fixed?",
            "run backwards",
            "pinned bridge",
            "conjectures",
        ],
        "/shape?compare=1,3,4,5,6&diagrams=2": ["q = 6", "size of the part", "2 draws"],
    }.items():
        dashboard.visit(link)
        page = printed(dashboard, paper)
        text = " ".join(unicodedata.normalize("NFKC", page.extract_text()).split())
        assert [phrase for phrase in expected if phrase not in text] == [], link
        assert "New sample" not in text
        assert not page.images
    assert dashboard.js("[document.documentElement.dataset.theme, document.getElementById('printed')]") == [
        "dark",
        None,
    ]


def test_a_printed_picture_that_is_out_of_date_says_so(dashboard):
    dashboard.open("/shape?diagrams=1")
    dashboard.type("N", "5")
    text = " ".join(printed(dashboard, {}).extract_text().split())
    assert "out of date" in text
    assert "= 10⁷" in text
