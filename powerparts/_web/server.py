"""Serving the dashboard with waitress."""

import logging
import socket
import threading
import webbrowser

import dash
import waitress

from powerparts._boltzmann import Boltzmann
from powerparts._counting.count import count
from powerparts._sampling.sampler import METHODS
from powerparts._search.api import search
from powerparts._web.app import create_app
from powerparts._web.frame import Request, frame

_THREADS = 8


def warm_up(app: dash.Dash) -> None:
    """Use each kernel and page once, so that no visitor waits for the compiler."""
    for method in METHODS:
        for repeats in (1, None):
            Boltzmann(2, 100, 3, max_multiplicity=repeats).partitions(1, method=method)
    Boltzmann(1.5, 100, 3).sample(1)
    with app.server.app_context():
        Boltzmann(5, 1e6, 3).exact.weight.cdf(0)
        search(100, 3, method="paper")
        count(1000, 30)
        for page in dash.page_registry.values():
            frame(Request(page["path"], "?size=1"))


def serve(host: str, port: int, *, open_browser: bool) -> None:
    listener = _listen(host, port)
    print("Getting ready. The first start compiles the sampler, which takes a few seconds.", flush=True)
    app = create_app()
    warm_up(app)
    reachable = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    address = f"http://{reachable}:{listener.getsockname()[1]}/"
    print(f"powerparts is at {address} (Ctrl-C stops it)", flush=True)
    if open_browser:  # a text-mode browser would block
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page's burst of files is no cause to warn
    waitress.serve(app.server, sockets=[listener], threads=_THREADS, _quiet=True)


def _listen(host: str, port: int) -> socket.socket:
    """Take the port before the slow start, so that a busy one is reported at once."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = error.strerror.partition(" (")[0] if error.strerror else error
        raise OSError(
            error.errno, f"cannot listen on {host}:{port}: {cause}. Try another --port or --host"
        ) from None
