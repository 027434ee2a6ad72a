"""One page of the window for each kind of work."""
