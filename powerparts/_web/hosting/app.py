"""Assembling the Dash app."""

from pathlib import Path
from string import Template

from dash import Dash

from powerparts._web.frames.cache import cache
from powerparts._web.hosting.files import OFFLINE, Modules
from powerparts._web.hosting.routes import PLOTLY_JS, add_routes
from powerparts._web.layout.shell import BROWSER_WARNINGS, shell
from powerparts._web.state.config import config

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel carries pages/ and assets/ inside the package; in a checkout they stand beside it.
_HOME = _PACKAGE if (_PACKAGE / "pages").is_dir() else _PACKAGE.parent

_INDEX = """<!DOCTYPE html>
<html lang="en">
  <head>
    {%metas%}<title>{%title%}</title>{%css%}
    <link rel="icon" href="$icon"><link rel="home" href="$home"><meta name="plotly" content="$plotly">
  </head>
  <body>
    $warnings
    {%app_entry%}
    <footer>{%config%}{%scripts%}<script type="module" src="$modules"></script>{%renderer%}</footer>
  </body>
</html>"""


def create_app() -> Dash:
    """Return the app with its pages and routes. `server.ready_app` also compiles the kernels."""
    prefix, modules = config().url_prefix, Modules(_HOME / "assets")
    app = Dash(
        "powerparts",
        title="powerparts",
        update_title="",
        url_base_pathname=prefix,
        use_pages=True,
        pages_folder=str(_HOME / "pages"),
        assets_folder=str(_HOME / "assets"),
        assets_ignore=r"\.mjs$",
        assets_path_ignore=[f"^{OFFLINE}$"],
        suppress_callback_exceptions=True,  # a page's layout travels with its first frame instead
    )
    app.index_string = Template(_INDEX).substitute(
        icon=app.get_asset_url("icon.svg"),
        home=prefix,
        plotly=prefix + PLOTLY_JS,
        modules=prefix + modules.path,
        warnings=BROWSER_WARNINGS,
    )
    cache.connect(app.server)
    app.layout = shell()
    add_routes(app, modules)
    return app
