"""For each page, the functions from a run to its pictures."""
