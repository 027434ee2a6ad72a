"""The design-review report. No Qt."""
