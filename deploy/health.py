"""The image's health check. It imports nothing of powerparts, which would take a second and 100 MB."""

import os
import sys
from http.client import HTTPConnection, HTTPException  # unlike urllib, it asks no proxy

_LOOPBACK = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def setting(variables: list[str], default: str) -> str:
    """The first that is set, as the server reads them. Kubernetes may have put a tcp:// address into one."""
    for variable in variables:
        text = os.environ.get(variable, "").strip()
        if text and "://" not in text:
            return text
    return default


def main() -> None:
    host = setting(["POWERPARTS_HOST"], "127.0.0.1").strip("[]")
    port = setting(["POWERPARTS_PORT", "PORT"], "8050")
    try:
        connection = HTTPConnection(_LOOPBACK.get(host, host), int(port), timeout=4)
        connection.request("GET", "/healthz")
        status = connection.getresponse().status
    except (OSError, ValueError, HTTPException) as error:
        sys.exit(f"No answer on port {port}: {error}")
    if status != 200:
        sys.exit(f"The server on port {port} answered with the status {status}")


if __name__ == "__main__":
    main()
