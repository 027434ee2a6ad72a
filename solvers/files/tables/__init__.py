"""Tables in CSV, TSV and xlsx, as people really save them.

`grid` turns a file into cells, `headings` finds what its columns are, and `records` reads their values. None of them
knows about ships: a `Schema` says which columns to look for.
"""
