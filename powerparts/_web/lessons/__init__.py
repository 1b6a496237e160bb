"""Lessons: the format of their files, and the three that come with the package."""
