"""The frozen ship model, its validation and geometry, and edits as pure functions."""
