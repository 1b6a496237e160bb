"""Finding partitions with a given weight and length, by rejection and by exhaustive search."""
