"""Assembling the Dash app."""

from pathlib import Path
from string import Template

import flask
import plotly
from dash import ALL, ClientsideFunction, Dash, Input, Output

from powerparts._web.frame import answer
from powerparts._web.run import cache
from powerparts._web.shell import shell

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries pages/ and assets/ inside the package; in a checkout they stand beside it.
_HOME = _PACKAGE if (_PACKAGE / "pages").is_dir() else _PACKAGE.parent

_PLOTLY_JS = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
_YEAR = 365 * 24 * 3600

_INDEX = """<!DOCTYPE html>
<html lang="en">
  <head>
    {%metas%}<title>{%title%}</title>{%css%}
    <link rel="icon" href="$icon"><link rel="frame" href="$frame">
    <script id="plotly" src="$plotly" async></script>
  </head>
  <body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_app() -> Dash:
    app = Dash(
        "powerparts",
        title="powerparts",
        update_title="",
        use_pages=True,
        pages_folder=str(_HOME / "pages"),
        assets_folder=str(_HOME / "assets"),
        suppress_callback_exceptions=True,  # else every page's layout travels with each visit
    )
    plotly_js = f"/_plotly/{plotly.__version__}.js"
    app.index_string = Template(_INDEX).substitute(
        icon=app.get_asset_url("icon.svg"),
        frame=app.get_relative_path("/_frame"),
        plotly=app.get_relative_path(plotly_js),
    )
    app.server.add_url_rule(plotly_js, "plotly", lambda: flask.send_file(_PLOTLY_JS, max_age=_YEAR))
    app.server.add_url_rule(
        "/_frame", "frame", lambda: answer(flask.request.get_json(silent=True)), methods=["POST"]
    )
    app.server.config["MAX_CONTENT_LENGTH"] = 2**20
    cache.init_app(app.server)
    app.layout = shell()

    # Dash calls a callback for a newly arrived page only if the callback has an output there.
    marker = {"role": "page", "name": ALL}
    app.clientside_callback(
        ClientsideFunction("powerparts", "pageArrived"), Output(marker, "clear_data"), Input(marker, "data")
    )
    app.clientside_callback(
        ClientsideFunction("powerparts", "boxTyped"), Input({"role": "box", "name": ALL}, "value")
    )
    return app
