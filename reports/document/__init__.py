"""The report: its record, the one model that is built from it, and that model's renderers. No database."""
