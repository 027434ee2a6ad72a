"""The Holdfast application: its window and its command line."""

__version__ = "1.0.0"
