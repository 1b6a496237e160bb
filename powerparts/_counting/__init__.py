"""Counting and listing the partitions with a given weight and length."""
