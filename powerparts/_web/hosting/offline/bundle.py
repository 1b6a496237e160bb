"""The dashboard's own scripts and styles, joined for a page that can fetch nothing."""

import posixpath
import re
from pathlib import Path

_PLAIN_SCRIPTS = ("dress.js", "plots.js", "theme.js")
_START = "offline/main.mjs"
_IMPORT = re.compile(r'^import (?:(\{[^}]*\}) from )?"([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:const|function|class) (\w+))", re.MULTILINE)


def styles(assets: Path) -> str:
    """Return the style sheets in the order in which Dash loads them, and then the page's own."""
    paths = [*sorted(assets.glob("*.css")), *sorted(assets.glob("offline/*.css"))]
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def script(assets: Path) -> str:
    """Return one plain script, in which each module is a function that runs after those it imports.

    Modules from data: addresses would need no rewriting, but a course page's security policy may refuse them.
    """
    modules: dict[str, str] = {}
    _link(assets, _START, modules)
    plain = [(assets / name).read_text(encoding="utf-8") for name in _PLAIN_SCRIPTS]
    return "\n".join([*plain, "const modules = {};", *modules.values()])


def _link(assets: Path, name: str, modules: dict[str, str]) -> None:
    """Add a module to `modules`, after all that it imports. Only named imports and exports are understood."""

    def imported(match: re.Match[str]) -> str:
        other = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
        if other not in modules:
            _link(assets, other, modules)
        return f'const {match[1]} = modules["{other}"];' if match[1] else ""

    source = _IMPORT.sub(imported, (assets / name).read_text(encoding="utf-8"))
    exported = ", ".join(match[2] for match in _EXPORT.finditer(source))
    body = _EXPORT.sub(r"\1", source)
    modules[name] = f'modules["{name}"] = (() => {{\n"use strict";\n{body}\nreturn {{ {exported} }};\n}})();'
