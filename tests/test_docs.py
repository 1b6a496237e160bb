"""The manual's commands and links work. Its Python examples run as doctests."""

import re
import shlex
from pathlib import Path

import pytest
from frames import finished

from powerparts._cli import main
from powerparts._web.state.controls import LINKED

ROOT = Path(__file__).parent.parent
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}
TEXT = "\n".join(PAGES.values())
# Those with a scheduler need a cluster, and are in test_batches.py. A server never ends: see test_homes.py.
COMMANDS = {
    line
    for line in re.findall(r"^powerparts (\w+ --[^[>\n]+)", TEXT, re.M)
    if "--scheduler" not in line and not line.startswith("serve")
}


@pytest.mark.parametrize("command", sorted(COMMANDS))
def test_a_command_runs(command, capsys):
    assert main(shlex.split(command, comments=True)) == 0
    assert re.search(r"\d", capsys.readouterr().out)


@pytest.mark.usefixtures("in_app")
@pytest.mark.parametrize("link", sorted(set(re.findall(r"`(/\w+\?[^`]+)`", TEXT))))
def test_a_link_opens_as_written(link):
    reply = finished(f"{link}&size=10")
    assert reply["notice"] == ""
    assert set(link.partition("?")[2].split("&")) <= set(reply["query"][1:].split("&"))


def test_every_link_parameter_is_described():
    names = re.findall(r"^\| (`[^|]+)\|", PAGES[ROOT / "docs/dashboard.md"].partition("## Links")[2], re.M)
    assert set(re.findall(r"\w+", " ".join(names))) == set(LINKED)


def test_the_pages_refer_to_files_that_exist():
    targets = [
        path.parent / name for path, text in PAGES.items() for name in re.findall(r"]\(([^)#]+)", text)
    ]
    assert targets
    assert [target for target in targets if not target.exists()] == []


def test_the_pages_refer_to_headings_that_exist():
    def anchors(path):
        headings = re.findall(r"^#+ (.+)", PAGES[path], re.M)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    links = [
        (path.parent / name if name else path, anchor)
        for path, text in PAGES.items()
        for name, anchor in re.findall(r"]\(([\w/.]*)#([^)]+)\)", text)
    ]
    assert links
    assert [(path.name, anchor) for path, anchor in links if anchor not in anchors(path)] == []
