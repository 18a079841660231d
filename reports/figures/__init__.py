"""Figures: described as plain values, drawn as SVG, and turned into PDF and PNG from that. No shared state."""
