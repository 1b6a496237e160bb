"""Serving our own files: the scripts that are modules, and the right type for each file."""

import hashlib
from pathlib import Path, PurePosixPath

import flask

from powerparts._web.hosting.linking import linked

MODULES = "_modules/"
OFFLINE = "offline"  # the folder of the assets that only a lesson's own page uses
# Python takes the types from the system, and a Windows registry may call a script plain text. A browser
# that is told not to guess then refuses to run it.
_BY_SUFFIX = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".map": "application/json",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
}
_FOLDERS = ("assets/", "_dash-component-suites/")


class Modules:
    """The scripts that are modules, as one file whose name holds their version."""

    def __init__(self, assets: Path) -> None:
        paths = sorted(path for path in assets.rglob("*.mjs") if path.parent.name != OFFLINE)
        self._script = linked(assets, (path.relative_to(assets).as_posix() for path in paths)).encode()
        self.path = f"{MODULES}{hashlib.sha256(self._script).hexdigest()[:12]}.mjs"

    def serve(self, name: str) -> flask.Response:
        if MODULES + name != self.path:
            flask.abort(404)
        return flask.Response(self._script, mimetype="text/javascript")


def media_type(path: str) -> str | None:
    """Return the type of the file at a path below the app's prefix, or None if the path is not a file's."""
    return _BY_SUFFIX.get(PurePosixPath(path).suffix) if path.startswith(_FOLDERS) else None
