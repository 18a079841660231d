"""The statistics of a comparison, in plain Python."""
