"""The dashboard's own scripts and styles, joined for a page that can fetch nothing."""

from pathlib import Path

from powerparts._web.hosting.linking import linked

_PLAIN_SCRIPTS = ("dress.js", "plots.js", "theme.js")
_START = "offline/main.mjs"


def styles(assets: Path) -> str:
    """Return the style sheets in the order in which Dash loads them, and then the page's own."""
    paths = [*sorted(assets.glob("*.css")), *sorted(assets.glob("offline/*.css"))]
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def script(assets: Path) -> str:
    """Return one plain script. A course page's security policy may refuse modules from data: addresses."""
    plain = [(assets / name).read_text(encoding="utf-8") for name in _PLAIN_SCRIPTS]
    return "\n".join([*plain, linked(assets, [_START])])
