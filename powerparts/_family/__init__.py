"""Which parts are allowed, and how often each may occur."""
