"""The command that serves the dashboard."""

import argparse
import gc
import os
from typing import Any

from powerparts._cli.common import add_command
from powerparts._errors import Range

_PORT = Range("port", 0, 65535, whole=True)


def add_commands(commands: Any) -> None:
    serve = add_command(commands, "serve", "open the dashboard (the default)", _serve)
    serve.add_argument(
        "--host",
        default=os.environ.get("POWERPARTS_HOST") or "127.0.0.1",
        help="the address to listen on (default: %(default)s)",
    )
    serve.add_argument(
        "--port",
        default=os.environ.get("POWERPARTS_PORT") or "8050",
        help="0 picks a free one (default: %(default)s)",
    )
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _serve(options: argparse.Namespace) -> None:
    port = int(_PORT.parse(options.port))
    gc.disable()  # until the app is ready: collecting what is only being built slows the start by a tenth
    from powerparts._web.server import serve  # only this command pays for importing Dash

    serve(options.host, port, open_browser=not options.no_browser)
