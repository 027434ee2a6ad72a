"""The Design workspace: from assessing a concept to improving it."""
