"""Carrying requests from many connections to the app, so that no thread ever waits for a client."""
