"""Trying an import in the background, to show what it would do."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from solvers import InputError, Monitor, Project, limits
from solvers.files.model_tables.columns import SCHEMAS
from solvers.files.model_tables.importing import Imported, Mode, import_layout
from solvers.files.reading import read_bytes
from solvers.files.tables.grid import TOP_ROWS, is_workbook
from solvers.files.tables.headings import Layout, find_layout, headings_found, read_grid
from solvers.files.tables.options import ReadOptions
from solvers.files.tables.workbook import sheet_names


@dataclass(frozen=True)
class Preview:
    """As far as the reading got."""

    table: str = ""
    # Empty for a text file.
    sheets: tuple[str, ...] = ()
    layout: Layout | None = None
    imported: Imported | None = None
    error: InputError | None = None


def preview(
    project: Project, path: Path, table: str, options: ReadOptions, concept: str | None, mode: Mode, monitor: Monitor
) -> Iterator[Preview]:
    """With `table` empty, the kind whose headings fit best is taken."""
    found = Preview(table)
    try:
        content = read_bytes(path, limits.TABLE_BYTES)
        found = replace(found, sheets=tuple(sheet_names(content)) if is_workbook(content) else ())
        grid = read_grid(content, [SCHEMAS[table]] if table else list(SCHEMAS.values()), options, monitor.part(0, 0.6))
        top = list(islice(grid.rows.values(), TOP_ROWS))
        # Components have every column of failure data, so a tie goes to the kind with fewer columns.
        table = table or max(
            SCHEMAS, key=lambda name: (headings_found(SCHEMAS[name], top), -len(SCHEMAS[name].columns))
        )
        layout = find_layout(grid, SCHEMAS[table], options)
        yield (found := replace(found, table=table, layout=layout))
        yield replace(
            found, imported=import_layout(project, table, layout, options, concept, mode, monitor.part(0.6, 1))
        )
    except InputError as error:
        yield replace(found, error=error)
