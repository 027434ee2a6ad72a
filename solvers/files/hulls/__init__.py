"""Hulls from STL, OBJ, GHS geometry files and tables of offsets."""
