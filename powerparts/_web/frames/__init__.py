"""Slicing the work of a picture into frames, and the cache."""
