"""The flags that settle what a table leaves unclear."""

import shlex
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from solvers import InputError
from solvers.files.tables.grid import DELIMITERS
from solvers.files.tables.options import AmbiguityError, ReadOptions
from solvers.files.tables.schema import UNITS, Quantity

_DELIMITERS = {name: mark for mark, name in DELIMITERS.items()} | {mark: mark for mark in DELIMITERS}
_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_MOST_CHOICES = 8


def add_options(parser: ArgumentParser) -> None:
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


def options_of(options: Namespace) -> ReadOptions:
    return ReadOptions(
        sheet=options.sheet,
        encoding=options.encoding,
        delimiter=_DELIMITERS.get(options.delimiter),
        decimal=_DECIMALS.get(options.decimal),
        header_row=options.header_row,
        length_unit=options.length_unit,
        column=dict(options.column),
        unit=dict(options.unit),
    )


@contextmanager
def settling() -> Iterator[None]:
    """An ambiguity becomes an error that names the flags for it."""
    try:
        yield
    except AmbiguityError as error:
        raise InputError(f"{error}. Settle it with {_flags(error)}") from None


def _pair(text: str) -> tuple[str, str]:
    heading, equals, value = text.rpartition("=")
    if not (equals and heading and value):
        raise ArgumentTypeError(f"'{text}' is not of the form HEADING=VALUE")
    return heading.strip(), value.strip()


def _flags(error: AmbiguityError) -> str:
    flag = "--" + error.option.replace("_", "-")
    return (
        " or ".join(
            f"{flag}{'=' if choice.startswith('-') else ' '}{shlex.quote(choice)}"
            for choice in error.choices[:_MOST_CHOICES]
        )
        or flag
    )
