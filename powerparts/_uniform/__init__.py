"""Uniform partitions with a given weight and length."""
