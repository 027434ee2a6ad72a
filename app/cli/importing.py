"""Read a table of the ship from CSV, TSV or xlsx into a project."""

import shlex
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path
from typing import get_args

from app.cli.output import announce, printable, solving, writing_to
from app.sources import load_source
from solvers import InputError, Project, save_project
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


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("what", choices=list(SCHEMAS))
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
            imported = import_file(
                project, options.what, options.table, reading, options.concept, options.mode, work.monitor
            )
        except AmbiguityError as error:
            raise InputError(f"{error}. Settle it with {_flags(error)}") from None
        save_project(imported.project, options.output)
    for note in imported.notes:
        print(printable(f"note: {options.table}: {note}"), file=sys.stderr)
    announce(options, work.seconds, imported.summary, added=len(imported.added), updated=len(imported.updated))


def _flags(error: AmbiguityError) -> str:
    flag = "--" + error.option.replace("_", "-")
    return " or ".join(f"{flag} {shlex.quote(choice)}" for choice in error.choices[:_MOST_CHOICES]) or flag
