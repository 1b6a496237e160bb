"""Fetching the Python that a view offers, and running it in this process."""

from itertools import pairwise
from unittest.mock import patch

from powerparts import dashboard
from powerparts._web.hosting.showing import Figure


def share(app, link):
    request = {"link": f"http://localhost{link}", "path": link.partition("?")[0]}
    return app.server.test_client().post("/_share", json=request)


class Output:
    """A program, the arguments of each `print`, the figures that it shows, and its variables at the end."""

    def __init__(self, app, link):
        self.program, self.rows, self.shown = share(app, link).json["program"], [], []
        self.names = {"print": lambda *row: self.rows.append(row)}
        with (
            # The plots then come from this app's cache, and not from a second process.
            patch.object(dashboard._process, "call", lambda function, link: function(link)),
            patch.object(dashboard, "_app", lambda: app),
            patch.object(Figure, "show", lambda figure: self.shown.append(figure)),
        ):
            exec(self.program, self.names)

    def after(self, label):
        pairs = (pair for row in self.rows for pair in pairwise(row))
        return [value for before, value in pairs if isinstance(before, str) and before == label]
