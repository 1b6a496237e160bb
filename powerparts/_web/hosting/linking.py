"""Joining scripts that are modules into one, so that a page needs one request for them, or none."""

import posixpath
import re
from collections.abc import Iterable
from pathlib import Path

_IMPORT = re.compile(r'^import (?:\{([^}]*)\} from )?"([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:const|function|class) (\w+))", re.MULTILINE)


def linked(assets: Path, names: Iterable[str]) -> str:
    """Return one script, in which each module is a function that runs after those that it imports.

    Only named imports and exports are understood, and no cycle. Anything else raises a ValueError.
    """
    functions: list[str] = []
    exports: dict[str, list[str]] = {}  # by the name of the module

    def link(name: str, importers: tuple[str, ...] = ()) -> None:
        if name in importers:
            raise ValueError(f"{name} imports itself, through {importers[-1]}")
        if name in exports:
            return

        def imported(match: re.Match[str]) -> str:
            other = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
            link(other, (*importers, name))
            if lacking := set(re.findall(r"\w+", match[1] or "")) - set(exports[other]):
                raise ValueError(f"{name} imports {lacking.pop()}, which {other} does not export")
            return f'const {{{match[1]}}} = modules["{other}"];' if match[1] else ""

        source = _IMPORT.sub(imported, (assets / name).read_text(encoding="utf-8"))
        exports[name] = [match[2] for match in _EXPORT.finditer(source)]
        body = _EXPORT.sub(r"\1", source)
        if unknown := re.search(r"^(import|export)\b.*", body, re.MULTILINE):
            raise ValueError(f"{name} has a form that cannot be linked: {unknown[0]}")
        result = ", ".join(exports[name])
        functions.append(
            f'modules["{name}"] = (() => {{\n"use strict";\n{body}\nreturn {{ {result} }};\n}})();'
        )

    for name in names:
        link(name)
    return "\n".join(["const modules = {};", *functions])
