"""Asking the server for frames, as the browser does."""

from powerparts._numbers import parse_number
from powerparts._web.frame import Request, frame


def frames_of(link):
    """The frames that a link brings, up to the finished picture."""
    path, _, query = link.partition("?")
    replies = [frame(Request(path, query))]
    while not replies[-1]["stale"] and (replies[-1]["drawn"] < replies[-1]["goal"] or replies[-1]["pending"]):
        replies.append(
            frame(Request(path, query, shown=replies[-1]["drawn"], stage=len(replies), blank=False))
        )
    return replies


def finished(link):
    return frames_of(link)[-1]


def trace(reply, graph, name):
    return next(trace for trace in reply["figures"][graph]["data"] if trace["name"] == name)


def number(text):
    """The first number of a table cell."""
    return float(parse_number(text.split(" ±")[0].removesuffix("%")))
