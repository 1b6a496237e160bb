"""Clients that keep a server on loopback waiting, each on a socket of its own."""

import socket
from contextlib import ExitStack
from http.client import HTTPConnection, HTTPResponse
from urllib.parse import urlsplit

HALF_A_HEAD = b"GET / HTTP/1.1\r\nHost: hall\r\nAccept"
HALF_A_BODY = b'POST /_frame HTTP/1.1\r\nHost: hall\r\nContent-Length: 99\r\n\r\n{"path"'
HUNG = 60  # seconds after which a test fails instead of hanging; less than the server's patience


class Clients(ExitStack):
    """All their connections stay open until the end."""

    def __init__(self, address):
        super().__init__()
        self._place = urlsplit(address).hostname, urlsplit(address).port

    def connect(self, sent=b""):
        client = self.enter_context(socket.create_connection(self._place, timeout=HUNG))
        client.sendall(sent)
        return client

    def ask(self, path, method="GET", headers=None, **options):
        """The connection, whose response is yet to be read."""
        connection = HTTPConnection(*self._place, timeout=HUNG)
        self.callback(connection.close)
        connection.request(method, path, headers=headers or {}, **options)
        return connection

    def get(self, path, method="GET", **options):
        """The response, with its body unread."""
        return self.enter_context(self.ask(path, method, **options).getresponse())


def response_on(client):
    response = HTTPResponse(client)
    response.begin()
    return response


def is_closed_by_the_server(client):
    """It reads to the end, and so waits for that."""
    try:
        while client.recv(2**20):
            pass
    except ConnectionResetError:
        pass
    except TimeoutError:
        return False
    return True
