"""Plotly figures as plain dicts, which cost a fraction of `go.Figure`."""
