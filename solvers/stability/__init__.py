"""Hydrostatics, and probabilistic damage stability after Boulougouris et al."""
