"""The docks around the workspaces."""
