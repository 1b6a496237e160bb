"""Other programs' servers, on loopback."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from dash.testing.wait import until


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running(program, *words, port):
    if not shutil.which(program):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")

    def listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen([program, *map(str, words)], stdout=subprocess.DEVNULL) as process:
        try:
            until(listening, 10, poll=0.02)
            yield process
        finally:
            process.terminate()


@contextmanager
def nginx(folder, replicas, *, resolver_port=None, upstream=""):
    """With `deploy/nginx.conf`. `replicas` is a name to resolve, or that of an `upstream`."""
    port = free_port()
    block = (Path(__file__).parent.parent / "deploy/nginx.conf").read_text()
    for shipped, here in [
        ("app:8050", replicas),
        ("listen 8080", f"listen 127.0.0.1:{port}"),
        ("resolver 127.0.0.11", f"resolver 127.0.0.1:{resolver_port or port}"),
    ]:
        assert shipped in block
        block = block.replace(shipped, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    folders = "".join(f"{kind}_temp_path {folder};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}} "
        f"http {{ access_log off; {folders} {upstream}\n{block} }}"
    )
    with running("nginx", "-e", "stderr", "-c", folder / "nginx.conf", port=port):
        yield f"http://127.0.0.1:{port}"
