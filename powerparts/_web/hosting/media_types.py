"""The types of the files that we serve.

Python takes them from the system, and a Windows registry may call a script plain text. A browser that is
told not to guess then refuses to run it.
"""

from pathlib import PurePosixPath

_BY_SUFFIX = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".map": "application/json",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
}
_FOLDERS = ("assets/", "_dash-component-suites/")


def media_type(path: str) -> str | None:
    """For a path below the app's prefix. None if it is not that of a file."""
    return _BY_SUFFIX.get(PurePosixPath(path).suffix) if path.startswith(_FOLDERS) else None
