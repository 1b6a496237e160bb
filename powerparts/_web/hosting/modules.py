"""Serving the scripts that are modules.

Dash marks an asset's version in its query, which an `import` would drop. Here the version is a folder.
"""

import hashlib
from pathlib import Path

import flask

FOLDER = "_modules/"


class Modules:
    def __init__(self, assets: Path) -> None:
        paths = sorted(assets.rglob("*.mjs"))
        self._sources = {path.relative_to(assets).as_posix(): path.read_bytes() for path in paths}
        self.version = hashlib.sha256(b"".join(self._sources.values())).hexdigest()[:12]

    def tags(self, prefix: str) -> str:
        """The page names them all, so that none waits for the one that imports it."""
        folder = f"{prefix}{FOLDER}{self.version}"
        return "".join(f'<script type="module" src="{folder}/{name}"></script>' for name in self._sources)

    def serve(self, version: str, name: str) -> flask.Response:
        if version != self.version or name not in self._sources:
            flask.abort(404)
        return flask.Response(self._sources[name], mimetype="text/javascript")
