"""Read a table of the ship from CSV, TSV or xlsx, or her hull, into a project."""

import shlex
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, get_args

from msgspec.structs import replace

from app.cli.output import announce, printable, solving, writing_to
from app.sources import load_source
from solvers import InputError, Monitor, Project, save_project
from solvers.files.hulls.importing import DIRECTIONS, HullOptions, import_hull
from solvers.files.model_tables.columns import SCHEMAS
from solvers.files.model_tables.importing import Mode, import_file
from solvers.files.tables.grid import DELIMITERS
from solvers.files.tables.options import AmbiguityError, ReadOptions
from solvers.files.tables.schema import UNITS, Quantity
from solvers.model.operations import STARTING_THREATS

NAME = "import"
_DELIMITERS = {name: mark for mark, name in DELIMITERS.items()} | {mark: mark for mark in DELIMITERS}
_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_MOST_CHOICES = 8


class _Read(NamedTuple):
    project: Project
    notes: Sequence[str]
    summary: str
    added: int
    updated: int


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("what", choices=[*SCHEMAS, "hull"])
    parser.add_argument("table", type=Path, metavar="TABLE")
    parser.add_argument("--output", type=Path, required=True, metavar="OUT", help="the project file to write")
    parser.add_argument("--into", metavar="FILE", help="the project to start from (default: an empty one)")
    parser.add_argument("--concept", metavar="ID", help="made if it is not there; needed if there are several")
    parser.add_argument(
        "--mode", choices=get_args(Mode), default="merge", help="merge adds new ids and updates known ones"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    settle = parser.add_argument_group("to settle what the file leaves unclear")
    settle.add_argument("--sheet", metavar="NAME")
    settle.add_argument("--encoding", metavar="NAME", help="such as cp1252")
    settle.add_argument("--delimiter", choices=list(_DELIMITERS), metavar="comma|semicolon|tab|bar")
    settle.add_argument("--decimal", choices=list(_DECIMALS), metavar="point|comma")
    settle.add_argument("--header-row", type=int, metavar="N")
    settle.add_argument(
        "--length-unit", choices=list(UNITS[Quantity.LENGTH]), help="for lengths with none in their heading"
    )
    settle.add_argument(
        "--column",
        type=_pair,
        action="append",
        default=[],
        metavar="HEADING=FIELD",
        help="or HEADING=ignore; a letter may stand for the heading",
    )
    settle.add_argument("--unit", type=_pair, action="append", default=[], metavar="HEADING=UNIT")
    hull = parser.add_argument_group("for a hull: STL, OBJ, GHS geometry or a table of offsets")
    hull.add_argument("--forward", choices=list(DIRECTIONS), help="the file's axis, such as --forward=-x")
    hull.add_argument("--up", choices=list(DIRECTIONS))
    hull.add_argument("--scale", type=float, default=1.0, metavar="FACTOR")
    hull.add_argument("--rezero", action="store_true", help="put the origin at the aft end, centreline and keel")


def _pair(text: str) -> tuple[str, str]:
    heading, equals, value = text.rpartition("=")
    if not (equals and heading and value):
        raise ArgumentTypeError(f"'{text}' is not of the form HEADING=VALUE")
    return heading.strip(), value.strip()


def run(options: Namespace) -> None:
    project = load_source(options.into) if options.into else Project(name=options.table.stem, threats=STARTING_THREATS)
    if options.output.resolve() == options.table.resolve():
        raise InputError(f"{options.output}: the output would replace the table itself")
    reading = ReadOptions(
        sheet=options.sheet,
        encoding=options.encoding,
        delimiter=_DELIMITERS.get(options.delimiter),
        decimal=_DECIMALS.get(options.decimal),
        header_row=options.header_row,
        length_unit=options.length_unit,
        column=dict(options.column),
        unit=dict(options.unit),
    )
    with writing_to(options.output), solving() as work:
        try:
            imported = _read(project, options, reading, work.monitor)
        except AmbiguityError as error:
            raise InputError(f"{error}. Settle it with {_flags(error)}") from None
        save_project(imported.project, options.output)
    for note in imported.notes:
        print(printable(f"note: {options.table}: {note}"), file=sys.stderr)
    announce(options, work.seconds, imported.summary, added=imported.added, updated=imported.updated)


def _read(project: Project, options: Namespace, reading: ReadOptions, monitor: Monitor) -> _Read:
    if options.what == "hull":
        placing = HullOptions(reading, options.forward, options.up, options.scale, options.rezero)
        hull, notes = import_hull(options.table, placing, monitor)
        replaced = int(project.hull is not None)
        return _Read(replace(project, hull=hull), notes, f"{len(hull.faces):,} triangles", 1 - replaced, replaced)
    found = import_file(project, options.what, options.table, reading, options.concept, options.mode, monitor)
    return _Read(found.project, found.notes, found.summary, len(found.added), len(found.updated))


def _flags(error: AmbiguityError) -> str:
    flag = "--" + error.option.replace("_", "-")
    return (
        " or ".join(
            f"{flag}{'=' if choice.startswith('-') else ' '}{shlex.quote(choice)}"
            for choice in error.choices[:_MOST_CHOICES]
        )
        or flag
    )
