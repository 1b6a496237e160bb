"""The exceptions, or weights without a partition, found for whole ranges at one bit a weight."""
