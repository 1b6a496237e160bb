"""The dashboard for any WSGI server, as `app:server`. `powerparts serve` runs the same app."""

from powerparts._web.app import create_app

app = create_app()
server = app.server
