"""Asking the server for frames, as the browser does."""

import json
import re
from functools import cache

from powerparts._support.numbers import parse_number
from powerparts._web.frames.places import Place
from powerparts._web.frames.view import views_at
from powerparts._web.hosting.app import create_app
from powerparts._web.hosting.frame import Request, frame
from powerparts._web.layout.description import Tabs
from powerparts._web.layout.menu import story
from powerparts._web.lessons.shipped import shipped
from powerparts._web.state.editing import Edit, Memory


def frames_of(link):
    """The frames that a link brings, up to the finished picture."""
    path, _, query = link.partition("?")
    replies = [frame(Request(path, query))]
    while "figures" in (last := replies[-1]) and (last["drawn"] < last["goal"] or last["pending"]):
        replies.append(frame(Request(path, query, shown=last["drawn"], stage=len(replies))))
    return replies


def finished(link):
    return frames_of(link)[-1]


def place_after(link, *edits):
    """Each edit is a name and a value. The app must exist."""
    path, _, query = link.partition("?")
    place = Place.of_link(path, query, Memory())[0]
    for edit in edits:
        place = place.after(Edit(*edit))
    return place


def reply_after(link, *edits):
    path, _, query = link.partition("?")
    return frame(Request(path, query, tuple(Edit(*edit) for edit in edits)))


def link_of(place):
    return place.path + place.settings.query


def answer(link):
    return finished(link)["text"]["answer"]


@cache
def the_app():
    """The tests' one app. Making it registers the pages, which a test's parameters may need."""
    return create_app()


the_app()
SCENES = shipped("tour").scenes


def lesson_step(way, name="tour", links=None):
    """The edit that a press of the clicker makes."""
    links = [scene.link for scene in shipped(name).scenes] if links is None else links
    return "lesson", "\n".join([f"{name} {way}", *links])


def every_view(which=lambda view: True):
    """The link of each registered view that passes a test, with nothing else set."""
    links = []
    for chapter in story():
        views = views_at(chapter.path)
        tabs = views.views if isinstance(views, Tabs) else {"": views}
        links += [f"{chapter.path}?{tab and f'tab={tab}'}" for tab, view in tabs.items() if which(view)]
    assert links
    return links


def every_page(which=lambda view: True):
    """The path of each page that has such a view, in the order of the menu."""
    return list(dict.fromkeys(link.partition("?")[0] for link in every_view(which)))


def has_plots(view):
    return view.panel != "none"


def responds_to(control):
    """A test for `every_view`."""
    return lambda view: control in view.controls


def trace(reply, graph, name):
    return next(trace for trace in reply["figures"][graph]["data"] if trace["name"] == name)


def number(text):
    """The first number of a table cell."""
    return float(parse_number(text.split(" ±")[0].removesuffix("%")))


def assert_drawable(reply):
    assert (reply["stale"], reply["notice"]) == (False, "")
    json.dumps(reply, allow_nan=False)
    assert reply["text"]["answer"].endswith(".")
    assert reply["text"]["try"].endswith(".")
    assert not {"nan", "inf", "infinity"} & set(re.findall(r"\w+", " ".join(reply["text"].values()).lower()))
    for figure in reply["figures"].values():
        assert any(len(trace["x"]) for trace in figure["data"])
        for name, axis in figure["layout"].items():
            if "axis" in name:
                assert axis["range"][0] < axis["range"][1]
