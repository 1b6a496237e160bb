"""Serving our own files: the scripts that are modules, and the right type for each file."""

import hashlib
from pathlib import Path, PurePosixPath

import flask

MODULES = "_modules/"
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
    """Dash marks an asset's version in its query, which an `import` would drop. Here it is a folder."""

    def __init__(self, assets: Path) -> None:
        paths = sorted(assets.rglob("*.mjs"))
        self._sources = {path.relative_to(assets).as_posix(): path.read_bytes() for path in paths}
        self.version = hashlib.sha256(b"".join(self._sources.values())).hexdigest()[:12]

    def tags(self, prefix: str) -> str:
        """The page names them all, so that none waits for the one that imports it."""
        folder = f"{prefix}{MODULES}{self.version}"
        return "".join(f'<script type="module" src="{folder}/{name}"></script>' for name in self._sources)

    def serve(self, version: str, name: str) -> flask.Response:
        if version != self.version or name not in self._sources:
            flask.abort(404)
        return flask.Response(self._sources[name], mimetype="text/javascript")


def media_type(path: str) -> str | None:
    """For a path below the app's prefix. None if it is not that of a file."""
    return _BY_SUFFIX.get(PurePosixPath(path).suffix) if path.startswith(_FOLDERS) else None
