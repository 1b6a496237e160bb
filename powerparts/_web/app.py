"""Assembling the Dash app."""

from pathlib import Path

from dash import ALL, ClientsideFunction, Dash, Input, Output

from powerparts._web.frame import answer
from powerparts._web.run import cache
from powerparts._web.shell import shell

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries pages/ and assets/ inside the package; in a checkout they stand beside it.
_HOME = _PACKAGE if (_PACKAGE / "pages").is_dir() else _PACKAGE.parent

_INDEX = """<!DOCTYPE html>
<html lang="en">
  <head>{%metas%}<title>{%title%}</title><link rel="icon" href="ICON">{%css%}</head>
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
    app.index_string = _INDEX.replace("ICON", app.get_asset_url("icon.svg"))
    app.server.config["MAX_CONTENT_LENGTH"] = 2**20
    cache.init_app(app.server)
    app.layout = shell()

    app.callback(
        Output("reply", "data"),
        Input("request", "data"),
        running=[(Output("busy", "data"), True, False)],
        prevent_initial_call=True,
    )(answer)
    # Dash calls a callback for a newly arrived page only if the callback has an output there.
    marker = {"role": "page", "name": ALL}
    app.clientside_callback(
        ClientsideFunction("powerparts", "pageArrived"), Output(marker, "clear_data"), Input(marker, "data")
    )
    for listener, source in {
        "sliderMoved": Input({"role": "slider", "name": ALL}, "value"),
        "boxTyped": Input({"role": "box", "name": ALL}, "value"),
        "replied": Input("reply", "data"),
        "busyChanged": Input("busy", "data"),
    }.items():
        app.clientside_callback(ClientsideFunction("powerparts", listener), source)
    return app
