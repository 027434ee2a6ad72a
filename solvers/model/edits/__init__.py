"""Edits as pure functions from a project to a new one. Whatever refers to a changed item is kept right."""
