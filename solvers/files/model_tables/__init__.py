"""The model's own tables: their columns, importing them, and exporting them."""
