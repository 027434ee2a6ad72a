"""Searches for a better design, and how robust the choice between designs is."""
