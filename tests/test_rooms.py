"""Rules of the source that the linters cannot state."""

import ast
import importlib
import inspect
from collections import defaultdict
from pathlib import Path

from numba.core.dispatcher import Dispatcher

import powerparts
from powerparts._family import sources
from powerparts._support.jit import CHECKSUMMED

PACKAGE = Path(powerparts.__file__).parent
TREES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in sorted(PACKAGE.rglob("*.py"))}


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(path.name)
    assert len(homes) > 100
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


def test_only_the_family_knows_the_types_of_sources():
    classes = dict(inspect.getmembers(sources, inspect.isclass))
    kinds = {name for name, kind in classes.items() if issubclass(kind, sources.Source)}
    concrete = {name for name in kinds if not inspect.isabstract(classes[name])} | {"ALL", "ODD"}
    found = []
    for path, tree in TREES.items():
        for node in ast.walk(tree) if path.parent.name != "_family" else ():
            if isinstance(node, ast.ImportFrom) and node.module == sources.__name__:
                found += [(path.name, each.name) for each in node.names if each.name in concrete]
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance":
                found += [(path.name, name) for name in kinds if name in ast.unparse(node.args[1]).split()]
    assert "Listed" in concrete
    assert found == []


def test_a_kernel_that_another_file_calls_is_in_the_checksum():
    """Otherwise numba would go on with its stale copy inside the caller."""
    called = set()
    for path in (path for path in TREES if "@kernel" in path.read_text(encoding="utf-8")):
        module = importlib.import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
        kernels = [each for each in vars(module).values() if isinstance(each, Dispatcher)]
        names = {name for kernel in kernels for name in kernel.py_func.__code__.co_names}
        used = [vars(module).get(name) for name in names]
        files = {Path(inspect.getfile(each.py_func)) for each in used if isinstance(each, Dispatcher)}
        files |= {
            Path(each.__file__) for each in used if inspect.ismodule(each) and "powerparts." in each.__name__
        }
        called |= files - {path}
    assert len(called) >= 5
    assert called <= set(CHECKSUMMED)


def test_no_kernel_that_python_calls_returns_a_named_tuple():
    """numba crashes if Ctrl-C comes while it builds one. `odds_of` is called by kernels alone."""
    nodes = [node for tree in TREES.values() for node in ast.walk(tree)]
    classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
    named = {each.name for each in classes if "NamedTuple" in map(ast.unparse, each.bases)}
    functions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
    kernels = [each for each in functions if "kernel" in map(ast.unparse, each.decorator_list)]
    assert {each.name for each in kernels if ast.unparse(each.returns) in named} == {"odds_of"}
