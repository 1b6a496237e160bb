"""Serving our own files: the scripts that are modules, and the right type for each file."""

import hashlib
from pathlib import Path, PurePosixPath

import flask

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
    """The scripts that are modules, which are served from a folder that is named by their version.

    Dash marks an asset's version in its query, which an `import` would drop.
    """

    def __init__(self, assets: Path) -> None:
        paths = sorted(path for path in assets.rglob("*.mjs") if path.parent.name != OFFLINE)
        self._sources = {path.relative_to(assets).as_posix(): path.read_bytes() for path in paths}
        self.version = hashlib.sha256(b"".join(self._sources.values())).hexdigest()[:12]

    def tags(self, prefix: str) -> str:
        """Return a script tag for every module, so that none waits for the one that imports it."""
        folder = f"{prefix}{MODULES}{self.version}"
        return "".join(f'<script type="module" src="{folder}/{name}"></script>' for name in self._sources)

    def serve(self, version: str, name: str) -> flask.Response:
        if version != self.version or name not in self._sources:
            flask.abort(404)
        return flask.Response(self._sources[name], mimetype="text/javascript")


def media_type(path: str) -> str | None:
    """Return the type of the file at a path below the app's prefix, or None if the path is not a file's."""
    return _BY_SUFFIX.get(PurePosixPath(path).suffix) if path.startswith(_FOLDERS) else None
