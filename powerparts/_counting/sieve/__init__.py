"""The exceptions, which are the weights without a partition, found for whole ranges at a bit for each weight."""
