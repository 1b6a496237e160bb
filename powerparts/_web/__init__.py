"""The dashboard. Imports run downwards: hosting, topics, shared, frames, layout, lessons, state, schema.

A *view* is one tab of a page, and turns the *settings* of a link into a *picture*: figures, and text for the
page's *slots*. The work on a picture is cut into *frames*, one for each request. A plot has three *layers*:
the sample, the exact law and the limit law.
"""
