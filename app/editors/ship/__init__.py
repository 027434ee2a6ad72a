"""The ship drawn to scale, in profile and in plan."""
