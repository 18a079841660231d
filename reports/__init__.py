"""Drafts and their documents: locking, figures, KCDB export and the bundle."""
