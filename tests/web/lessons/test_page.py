"""What a lesson's own page stores, and how the command and the server write it."""

import json
import re
from itertools import product

import numpy as np
import pytest
from frames import every_view, has_plots, link_of, place_after
from offline import stored_scenes, write_page
from serving import ask

from powerparts._cli import main
from powerparts._web.hosting.offline import scene as storing
from powerparts._web.hosting.offline.page import write_piece
from powerparts._web.lessons.reading import read_lesson
from powerparts._web.lessons.shipped import shipped
from powerparts._web.state.control_kinds import Slider
from powerparts._web.state.controls import CONTROLS

FOR_HOVER = {"customdata", "hovertemplate", "hoverinfo", "hovertext"}
SMALL = """# Small

## Bars and curves, on a logarithmic axis
/distributions?N=12500&M=5&size=200&log=1&slide=q

## A count
/counting?n=100&m=4&slide=m
"""


def live_picture(address, link):
    reply, stage = ask(address, link), 1
    while "drawn" in reply and (reply["drawn"] < reply["goal"] or reply["pending"]):
        later = ask(address, link, reply["drawn"], stage)
        reply, stage = reply if "busy" in later else later, stage + 1
    return reply


def assert_same_figure(stored, live):
    """All is equal, except that the points of curves may be off by 1/8192 of their axis."""
    assert stored["layout"] == live["layout"]
    for ours, theirs in zip(stored["data"], live["data"], strict=True):
        rounded = {"x", "y"} if theirs["type"] == "scatter" else set()
        assert set(ours) == set(theirs) - FOR_HOVER
        assert all(ours[name] == theirs[name] for name in set(ours) - rounded)
        for name in (name for name in rounded if list(ours[name]) != theirs[name]):
            axis = live["layout"][f"{name}axis{theirs.get(f'{name}axis', name)[1:]}"]
            points = np.array([ours[name], theirs[name]], dtype=float)
            points = np.log10(points) if axis.get("type") == "log" else points
            np.testing.assert_allclose(*points, rtol=1e-12, atol=np.ptp(axis["range"]) / 8192)


def link_at(scene, dials, positions):
    """Where a visitor gets to, who opens the scene in the dashboard and then sets each control."""
    edits = []
    for dial, position in zip(dials, positions, strict=True):
        control, text = CONTROLS[dial["name"]], dial["values"][dial["positions"].index(position)]
        is_slider = isinstance(control, Slider) and dial["name"] != "n"
        is_dragged = is_slider and control.value_at(round(position)) == control.parse(text)
        if position != dial["start"]:
            edits.append((dial["name"], round(position) if is_dragged else text))
    return link_of(place_after(scene.link, *edits))


def assert_each_stop_is_live(address, lesson, page):
    for scene, stored in zip(lesson.scenes, stored_scenes(page.read_text(encoding="utf-8")), strict=True):
        every_stop = product(*(dial["positions"] for dial in stored["dials"]))
        assert sorted(tuple(frame["at"]) for frame in stored["frames"]) == list(every_stop)
        for frame in stored["frames"]:
            live = live_picture(address, link_at(scene, stored["dials"], frame["at"]))
            if "notice" in frame:
                assert live["stale"]
                assert live["notice"].startswith(frame["notice"])
                continue
            assert (frame["link"], frame["limits"]) == (live["path"] + live["query"], live["limits"])
            assert frame["text"].items() <= (live["text"] | {"caption": live["caption"]}).items()
            assert frame["text"]["answer"]
            assert set(frame["figures"]) == set(live["figures"])
            for name, figure in frame["figures"].items():
                assert_same_figure(figure, live["figures"][name])


def piece_of(link, text="", seconds=30):
    *shares, piece = write_piece(read_lesson(f"## Why?\n{link}\n\n{text}".encode()), 1, seconds)
    assert shares == sorted(shares)
    return stored_scenes(piece.html)[0]


def test_each_stop_of_a_small_lesson_is_the_live_picture(address, tmp_path):
    assert_each_stop_is_live(address, read_lesson(SMALL.encode()), write_page(tmp_path, SMALL))


@pytest.mark.slow
def test_each_stop_of_the_tour_is_the_live_picture(address, tour_page):
    assert_each_stop_is_live(address, shipped("tour"), tour_page)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["waring", "fermions"])
def test_each_stop_of_the_other_lessons_is_the_live_picture(address, tmp_path, capsys, name):
    assert main(["lesson", name, "--out", str(tmp_path / "page.html")]) == 0
    assert capsys.readouterr().err == ""
    assert_each_stop_is_live(address, shipped(name), tmp_path / "page.html")
    assert_advice_can_be_followed(name, tmp_path / "page.html")


def test_the_comparison_notices_a_slightly_wrong_picture(address):
    (stored,) = piece_of("/shape?M=50&slide=none")["frames"][0]["figures"].values()
    (live,) = live_picture(address, "/shape?M=50")["figures"].values()
    assert_same_figure(stored, live)
    curve = next(trace for trace in stored["data"] if trace["meta"] == "limit" and len(trace["y"]) > 20)
    curve["y"] = curve["y"] * 1.001
    with pytest.raises(AssertionError):
        assert_same_figure(stored, live)


# The values that a scene's text asks for, by the scene's number and the control.
ADVICE = {
    "tour": {
        1: {"seed": "2 3 4"},
        2: {"upto": "2 3 4"},
        3: {"upto": "10 100 1000"},
        4: {"M": "10"},
        5: {"M": "2"},
        6: {"M": "200", "q": "1 3"},
        7: {"seed": "2"},
        8: {"N": "1e8"},
        10: {"scaling": "own"},
    },
    "waring": {
        1: {"m": "4"},
        5: {"m": "19"},
        6: {"n": "10000"},
        7: {"m": "2"},
        8: {"n": "20000 200000"},
        9: {"m": "6"},
        10: {"m": "5 6 7 8"},
    },
    "fermions": {
        1: {"seed": "2"},
        4: {"N": "100"},
        6: {"N": "500"},
        7: {"N": "1e6", "seed": "2 3"},
        8: {"kappa": "0.5 0.02"},
        9: {"kappa": "0.02"},
        10: {"n": "5"},
    },
}


def assert_advice_can_be_followed(name, page):
    scenes = stored_scenes(page.read_text(encoding="utf-8"))
    for number, wanted in ADVICE[name].items():
        offered = {dial["name"]: dial["values"] for dial in scenes[number - 1]["dials"]}
        assert all(set(values.split()) <= set(offered[dial]) for dial, values in wanted.items()), number


@pytest.mark.slow
def test_the_tour_is_small_and_has_the_stops_that_it_speaks_of(tour_page):
    assert tour_page.stat().st_size <= 5e6
    assert_advice_can_be_followed("tour", tour_page)
    for scene in stored_scenes(tour_page.read_text(encoding="utf-8")):
        assert scene["fault"] == ""
        assert max(len(dial["positions"]) for dial in scene["dials"] if dial["kind"] == "slider") >= 10


@pytest.mark.parametrize("link", every_view(has_plots))
def test_every_view_is_stored_without_a_control_that_needs_a_server(link):
    scene = piece_of(f"{link}&size=100&slide=none")
    assert bool(scene["fault"]) == (link in ("/joint?tab=levels", "/joint?tab=surface"))
    figures = scene["frames"][0]["figures"]
    assert {trace["type"] for each in figures.values() for trace in each["data"]} <= {
        "scatter",
        "bar",
        "heatmap",
    }
    assert all(f'id="{name}"' in scene["page"] for name in figures)
    assert not re.search(r"<(a|input)\b|href=|src=", scene["page"] + scene["panel"])
    for button in re.findall(r"<button[^>]*>", scene["page"] + scene["panel"]):
        assert re.search(r'data-(action="(reveal|resample|play)"|name="scaling")', button)


@pytest.mark.parametrize(
    ("link", "fault"),
    [
        ("/paper", "This view has no plot"),
        ("/shap", "'/shap' is not a page"),
        ("/shape?N=50&M=5", "5 distinct squares need a mean weight above 55"),
    ],
)
def test_a_scene_without_a_picture_says_why(link, fault):
    scene = piece_of(link)
    assert scene["fault"].startswith(fault)
    assert (scene["frames"], "page" in scene) == ([], False)


def test_a_failure_costs_one_scene_only(monkeypatch):
    monkeypatch.setattr(storing, "frames_until_finished", lambda *link: (1 / 0 for _ in link))
    assert piece_of("/shape")["fault"] == "This picture could not be drawn."


@pytest.mark.parametrize(
    ("link", "text", "values"),
    [
        ("/search?n=100&m=2&source=primes&q=1", "Move n to 98 and then to 123,456.", "91 98 100 101 123456"),
        ("/ensembles?tab=constants", "Drag q to 3 and to 77. It has 4 legs.", "2 3"),
        ("/joint?size=100&slide=alpha", "", "90 95 99"),
        ("/?N=12500&M=5", "Raise ⟨N⟩ to 13,000, 1.37e4 or 2×10⁸.", "12500 13000 13700 2e8"),
    ],
)
def test_the_numbers_in_a_scenes_advice_are_stops(monkeypatch, link, text, values):
    monkeypatch.setattr(storing, "MOST_BYTES", 30_000)
    dial = piece_of(link, text)["dials"][0]
    assert set(values.split()) <= set(dial["values"])
    assert dial["values"] == sorted(set(dial["values"]), key=float)


def test_a_slider_ends_where_its_value_does():
    scene = piece_of("/ensembles?tab=morph&q=1&N=5200&M=100&slide=kappa&sample=0")
    assert 1.9 <= max(map(float, scene["dials"][0]["values"])) <= 2
    assert len({frame["link"] for frame in scene["frames"]}) >= len(scene["frames"]) - 1


def test_a_scene_is_whole_when_its_time_or_its_room_is_used_up(monkeypatch):
    scene = piece_of("/shape?slide=q,M", seconds=1e-9)
    assert (len(scene["frames"]), "slider" in scene["panel"]) == (1, False)
    assert scene["fault"].startswith("The pictures take too long to make, so q has no slider.")
    monkeypatch.setattr(storing, "MOST_BYTES", 30_000)
    scene = piece_of("/shape?slide=q,M")
    assert 1 < len(scene["frames"]) == np.prod([len(dial["positions"]) for dial in scene["dials"]])
    assert "The pictures are too large" in scene["fault"]


def test_the_command_names_a_bad_scene_and_writes_the_others(tmp_path, capsys):
    page = write_page(tmp_path, "## One\n/shap\n\n## Two\n/search?n=50&m=2&slide=none")
    out, err = capsys.readouterr()
    assert err == "powerparts: Scene 1, line 2: '/shap' is not a page. Did you mean /shape?\n"
    assert out.startswith(f"Wrote 2 scenes to {page}")
    assert [len(scene["frames"]) for scene in stored_scenes(page.read_text(encoding="utf-8"))] == [0, 1]


@pytest.mark.parametrize(
    ("file", "out", "status", "message"),
    [
        ("missing.md", "page.html", 1, "cannot read missing.md"),
        ("empty.md", "page.html", 2, "empty.md: this file has no scene"),
        ("lesson", "lesson", 2, "is the name of a lesson"),
        ("lesson", "empty.md", 2, "is the name of a lesson"),
        ("lesson", "nowhere/page.html", 2, "not a file in a folder that exists"),
    ],
)
def test_the_command_refuses_before_any_work(tmp_path, monkeypatch, capsys, file, out, status, message):
    monkeypatch.chdir(tmp_path)
    files = {"lesson": SMALL, "empty.md": ""}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert main(["lesson", file, "--out", out]) == status
    assert message in capsys.readouterr().err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_the_server_writes_the_commands_page_with_its_progress(app, tmp_path):
    client, html = app.server.test_client(), ""
    for number in range(3):
        *shares, piece = map(
            json.loads, client.post(f"/_export/lesson/{number}", data=SMALL).text.splitlines()
        )
        assert (len(shares) > 5) == (number > 0)
        assert all(0 <= share["done"] <= 1 for share in shares)
        html += piece["html"]
    assert html.encode() == write_page(tmp_path, SMALL).read_bytes()
    assert client.post("/_export/lesson/3", data=SMALL).text == "This lesson has no scene 3.\n"


def test_the_server_reads_a_lesson_or_says_why_not(app):
    client = app.server.test_client()
    file = "## One\n/shape?N=50&M=5&hide=1\n## Two\n/ensembles?tab=occupation&q=1&N=50&M=20&slide=N"
    impossible, bosons = client.post("/_lesson", data=file.encode("utf-16")).json["scenes"]
    assert impossible["located"].startswith("Scene 1, line 2: 5 distinct squares need a mean weight above 55")
    assert (impossible["hides"], bosons["hides"], bosons["fault"]) == (True, False, "")
    assert [slider["name"] for slider in bosons["sliders"] if slider["isChosen"]] == ["N"]
    for route in ("/_lesson", "/_export/lesson/0"):
        refusal = client.post(route, data=b"## Why?\n".ljust(2**16 - 1))
        assert refusal.status_code == 400
        assert refusal.text == "A lesson's file has at most 60,000 bytes; split this one in two.\n"
