"""Probability laws to compare a sample with."""
