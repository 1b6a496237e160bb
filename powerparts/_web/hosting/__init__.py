"""The server, its routes, and the answer to a frame request."""
