"""The pages of drafts, and the figures and tables of an evaluation."""
