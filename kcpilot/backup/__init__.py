"""Backups: one zip file that restores into either database, and into any later version."""
