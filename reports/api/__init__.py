"""Drafts, figures and tables on the API."""
