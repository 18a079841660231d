"""Signing in, and what a person sets for their own account."""
