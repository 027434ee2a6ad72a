"""The property panel and its editors."""
