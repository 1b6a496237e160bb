"""The page /overview: the cloud, the histograms and the diagrams of one sample, linked by a selection."""
