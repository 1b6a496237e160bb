"""A wheel and a git URL each install a dashboard that runs away from the checkout."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.request import urlopen

import pytest
from packaging.requirements import Requirement
from serving import ask, serving

ROOT = Path(__file__).parent.parent
SOURCES = ["README.md", "pyproject.toml", "assets", "pages", "powerparts"]


def run(*words, **options):
    return subprocess.run([*map(str, words)], check=True, capture_output=True, text=True, **options).stdout


def pip(*words):
    run(sys.executable, "-m", "pip", *words, "--no-deps", "--no-build-isolation", "--no-index")


def wheel(folder):
    pip("wheel", ROOT, "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


def git_url(folder):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    for name in SOURCES:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    shutil.copy(ROOT / ".gitignore", folder)
    for words in ("init", "add .", "-c user.name=test -c user.email= -c commit.gpgsign=false commit -m all"):
        run("git", *words.split(), cwd=folder)
    return f"git+{folder.as_uri()}"


def installed(source, tmp_path_factory):
    target = tmp_path_factory.mktemp("site")
    pip("install", "--no-compile", "--target", target, source(tmp_path_factory.mktemp("source")))
    return target


@pytest.mark.slow
def test_a_git_url_installs_the_same_files_as_the_wheel(tmp_path_factory):
    def contents(source):
        target = installed(source, tmp_path_factory)
        files = [path for path in target.rglob("*") if path.is_file()]
        naming_the_source = ("RECORD", "direct_url.json")
        own = [path for path in files if path.name not in naming_the_source]
        return {path.relative_to(target): path.read_bytes() for path in own}

    assert contents(git_url) == contents(wheel) != {}


@pytest.mark.slow
@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_serves_every_page_and_asset(source, tmp_path, tmp_path_factory):
    target = installed(source, tmp_path_factory)
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target), "NUMBA_CACHE_DIR": ""}}
    assert str(target) in run(
        sys.executable, "-c", "import powerparts; print(powerparts.__file__)", **elsewhere
    )
    with serving(command=[shutil.which("powerparts", path=target / "bin")], **elsewhere) as server:
        steps = re.findall(r"^Compiling for this computer, step (\d+) of 14: ", server.greeting, re.MULTILINE)
        assert steps == [str(step) for step in range(1, 15)]
        for page in (ROOT / "pages").glob("*.py"):
            if path := {"home": "/", "not_found_404": None}.get(page.stem, f"/{page.stem}"):
                assert ask(server.address, f"{path}?size=10")["drawn"]
        for asset in (ROOT / "assets").rglob("*.*"):
            with urlopen(f"{server.address}/assets/{asset.relative_to(ROOT / 'assets').as_posix()}") as reply:
                assert reply.read() == asset.read_bytes()


@pytest.mark.parametrize(
    ("platform", "machine", "allowed"),
    [
        ("darwin", "x86_64", ["0.62.1"]),
        ("darwin", "arm64", ["0.62.1", "0.63"]),
        ("linux", "x86_64", ["0.62.1", "0.63"]),
    ],
)
def test_an_intel_mac_keeps_to_the_last_numba_that_has_a_wheel_for_it(platform, machine, allowed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    computer, versions = {"sys_platform": platform, "platform_machine": machine}, ["0.62.1", "0.63"]
    for need in map(Requirement, project["dependencies"]):
        if need.name == "numba" and (not need.marker or need.marker.evaluate(computer)):
            versions = list(need.specifier.filter(versions))
    assert versions == allowed


def test_a_busy_port_is_named_with_a_way_out():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        words = [sys.executable, "-m", "powerparts", "--port", port, "--no-browser"]
        result = subprocess.run(words, capture_output=True, text=True, timeout=60)
    assert result.returncode == 1
    assert result.stderr.startswith(f"powerparts: cannot listen on 127.0.0.1:{port}")
    assert "Try another --port" in result.stderr


@pytest.mark.slow
def test_app_py_exposes_a_wsgi_server():
    code = "from app import server; print(server.test_client().get('/shape').status_code)"
    assert run(sys.executable, "-c", code, cwd=ROOT) == "200\n"
