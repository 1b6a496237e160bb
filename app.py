"""The dashboard for any WSGI server, as `app:server`. `powerparts serve` runs the same app."""

from powerparts._web.hosting.server import ready_app

app = ready_app()
server = app.server
