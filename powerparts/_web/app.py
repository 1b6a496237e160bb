"""Assembling the Dash app."""

from pathlib import Path
from string import Template

from dash import ALL, ClientsideFunction, Dash, Input, Output

from powerparts._web.cache import cache
from powerparts._web.config import config
from powerparts._web.routes import PLOTLY_JS, add_routes
from powerparts._web.shell import shell

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries pages/ and assets/ inside the package; in a checkout they stand beside it.
_HOME = _PACKAGE if (_PACKAGE / "pages").is_dir() else _PACKAGE.parent

_INDEX = """<!DOCTYPE html>
<html lang="en">
  <head>
    {%metas%}<title>{%title%}</title>{%css%}
    <link rel="icon" href="$icon"><link rel="home" href="$home">
    <script id="plotly" src="$plotly" async></script>
  </head>
  <body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_app() -> Dash:
    prefix = config().url_prefix
    app = Dash(
        "powerparts",
        title="powerparts",
        update_title="",
        url_base_pathname=prefix,
        use_pages=True,
        pages_folder=str(_HOME / "pages"),
        assets_folder=str(_HOME / "assets"),
        suppress_callback_exceptions=True,  # else every page's layout travels with each visit
    )
    app.index_string = Template(_INDEX).substitute(
        icon=app.get_asset_url("icon.svg"), home=prefix, plotly=prefix + PLOTLY_JS
    )
    cache.connect(app.server)
    app.layout = shell()

    # Dash calls a callback for a newly arrived page only if the callback has an output there.
    marker = {"role": "page", "name": ALL}
    app.clientside_callback(
        ClientsideFunction("powerparts", "pageArrived"), Output(marker, "clear_data"), Input(marker, "data")
    )
    app.clientside_callback(
        ClientsideFunction("powerparts", "boxTyped"), Input({"role": "box", "name": ALL}, "value")
    )
    add_routes(app)
    return app
