"""A seeded sweep over calls and links, which looks for tracebacks and for work that passes its limits."""
