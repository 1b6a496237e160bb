"""A lesson as one HTML file, which holds its frames, the painter and the styles, and so needs no server."""
