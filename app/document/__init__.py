"""The open project: undo, selection, what-if damage, recovery."""
