"""The real server around a small app whose work lasts until it is told to end. Run it as a script."""

import logging
import os
import socket
import threading
from collections import Counter

import flask

from powerparts._web.hosting import processes
from powerparts._web.hosting.serving import http_server

app = flask.Flask("stand-in")
app.config["MAX_CONTENT_LENGTH"] = 1000
released, counts, counting = threading.Event(), Counter(), threading.Lock()


def count(name):
    with counting:
        counts[name] += 1
        return counts[name]


@app.get("/counts")
def report():
    return dict(counts)


@app.get("/release")
def release():
    released.set()
    return "released"


@app.post("/work")
@app.get("/_export/work")
def work():
    count("begun")
    released.wait()
    return "done"


@app.post("/nap")
def nap():
    """It ends only once the server has stopped listening."""
    count("begun")
    place = flask.request.server
    while True:
        with socket.socket() as probe:
            if probe.connect_ex(place):
                return "done"
        released.wait(0.02)


@app.get("/_export/endless")
def endless():
    def blocks():
        while True:
            count("blocks")
            yield bytes(2**18)

    response = flask.Response(blocks())
    response.call_on_close(lambda: count("closed"))
    return response


@app.get("/_export/broken")
def broken():
    return flask.Response(b"%d" % (1 // number) for number in (1, 0))


@app.route("/echo/<path:rest>", methods=["GET", "POST"])
def echo(rest):
    request = flask.request
    told = {"path": rest, "query": request.args, "body": request.get_data(as_text=True)}
    return told | {"from": request.remote_addr, "url": request.host_url, "tag": request.headers.get("X-Tag")}


@app.get("/file")
def file():
    body = f"{count('files')} {flask.request.headers['Accept-Encoding']}"
    body += " " * flask.request.args.get("padding", 0, int)
    return body, {"Cache-Control": flask.request.args.get("cache", "immutable")}


if __name__ == "__main__":
    logging.basicConfig()
    http_server.PATIENCE = int(os.environ.get("PATIENCE", http_server.PATIENCE))
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"It is at http://127.0.0.1:{listener.getsockname()[1]}/", flush=True)
    if "WORKER" in os.environ:
        processes.serve(app, listener, 1)
    http_server.HttpServer(app, listener).run()
