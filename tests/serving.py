"""`powerparts serve` as a process of its own, on loopback."""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import Request, urlopen

POWERPARTS = (sys.executable, "-m", "powerparts")


def with_files(soft, hard=None, command=POWERPARTS):
    """The command for a server whose process may open only so many files. It needs a Unix."""
    limits = f"ulimit -Sn {soft}" + (f" && ulimit -Hn {hard}" if hard else "")
    return "sh", "-c", f'{limits} && exec "$@"', "sh", *command


@contextmanager
def serving(*flags, command=POWERPARTS, **options):
    words = [*command, "serve", "--no-browser", "--port", "0", *flags]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            found, server.greeting = None, ""
            for line in server.stdout:
                server.greeting += line
                if found := re.search(r"is at (http://\S+)/", line):
                    break
            assert found, "the server ended before it gave its address"
            server.address = found[1]
            yield server
        finally:
            server.terminate()
            server.communicate()


def ask(address, link, shown=0, stage=0):
    """One frame, asked for as the browser does."""
    path, _, query = link.partition("?")
    body = json.dumps(
        {"path": path, "query": query, "edits": [], "shown": shown, "stage": stage, "blank": True}
    ).encode()
    with urlopen(Request(f"{address}/_frame", body, {"Content-Type": "application/json"})) as reply:
        return json.load(reply)
