"""The arguments that the subcommands share, and the project that they name."""

import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import get_args

from msgspec.structs import replace

from app.cli.output import printable
from app.results.problems import all_problems
from app.sources import load_source
from solvers import InputError, Project
from solvers.errors import listing
from solvers.files.tables.writing import check_suffix
from solvers.model.problems import Severity
from solvers.model.project import ItemT, pick
from solvers.model.systems import Concept
from solvers.vulnerability.curves import Method, Settings
from solvers.vulnerability.exposure import Exposure

_MOST_WARNINGS, _MOST_NUMBERS = 5, 1000


def add_project(parser: ArgumentParser, *selectors: str) -> None:
    parser.add_argument("file", metavar="FILE", help="a .holdfast project, or example:NAME")
    for selector in selectors:
        parser.add_argument(f"--{selector}", metavar="ID", action="append", help="may be repeated (default: all)")
    parser.add_argument("--json", action="store_true", help="print one JSON object instead of tables")


def numbers(text: str) -> list[float]:
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        values = [math.nan]
    if not all(map(math.isfinite, values)) or len(values) > _MOST_NUMBERS:
        raise ArgumentTypeError(f"'{text[:40]}' is not a list of up to {_MOST_NUMBERS} numbers with commas between")
    return values


def add_table_output(parser: ArgumentParser) -> None:
    def table_file(name: str) -> Path:
        try:
            check_suffix(Path(name))
        except InputError as error:
            raise ArgumentTypeError(str(error)) from None
        return Path(name)

    parser.add_argument("--output", type=table_file, metavar="OUT", help="write the tables to a .csv or .xlsx file")


def add_settings(parser: ArgumentParser, hits: int = Settings.hits) -> None:
    parser.add_argument("--hits", type=int, default=hits, metavar="K", help="number of hits (default: %(default)s)")
    parser.add_argument("--method", choices=get_args(Method), default=Settings.method, help="(default: %(default)s)")
    add_sampling(parser)


def add_sampling(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--precision",
        type=float,
        default=Settings.precision,
        metavar="P",
        help="largest 95 %% half width of a sampled value (default: %(default)s)",
    )
    parser.add_argument("--seed", type=int, default=Settings.seed, metavar="N", help="(default: %(default)s)")


def settings_of(options: Namespace) -> Settings:
    return Settings(options.hits, options.method, options.precision, options.seed)


@contextmanager
def opened(source: str) -> Iterator[Project]:
    """Load a project, name the file in any error about it, and print its warnings if all goes well."""
    project = load_source(source)
    try:
        yield replace(project, name=project.name or Path(source).stem)
    except InputError as error:
        raise error.within(source) from None
    warnings = [problem for problem in all_problems(project) if problem.severity is Severity.WARNING]
    for warning in warnings[:_MOST_WARNINGS]:
        print(printable(f"warning: {source}: {warning}"), file=sys.stderr)
    if len(warnings) > _MOST_WARNINGS:
        print(f"warning: {len(warnings) - _MOST_WARNINGS} more; the window lists them all", file=sys.stderr)


def chosen(items: tuple[ItemT, ...], wanted: list[str] | None, noun: str, needed: bool = True) -> list[ItemT]:
    if needed and not items and not wanted:
        raise InputError(f"the project has no {noun}s yet")
    return [pick(items, name, noun) for name in dict.fromkeys(wanted)] if wanted else list(items)


def chosen_concepts(project: Project, options: Namespace, suits: Callable[[Concept], object]) -> list[Concept]:
    """Unless some are named, those that suit the command. If none does, all, so that the solver says what they lack."""
    concepts = chosen(project.concepts, options.concept, "concept")
    return concepts if options.concept else list(filter(suits, concepts)) or concepts


def chosen_capabilities(project: Project, options: Namespace) -> list[tuple[Concept, list[str]]]:
    """Each chosen concept with its chosen capabilities. A named capability need not be in every concept."""
    concepts = chosen(project.concepts, options.concept, "concept")
    ids = {concept.id: [item.id for item in concept.capabilities] for concept in concepts}
    if not options.capability:
        return [(concept, ids[concept.id]) for concept in concepts]
    known = dict.fromkeys(name for names in ids.values() for name in names)
    for name in options.capability:
        if name not in known:
            raise InputError(f"there is no capability '{name}': choose from {listing(known, 12) or 'none'}")
    wanted = dict.fromkeys(options.capability)
    kept = [(concept, [name for name in wanted if name in ids[concept.id]]) for concept in concepts]
    return [(concept, names) for concept, names in kept if names]


def exposures(project: Project, options: Namespace) -> list[Exposure]:
    """Each chosen concept under each chosen threat. Anything unfinished is refused before any solving starts."""
    return [
        Exposure(project, concept.id, threat.id, capabilities)
        for concept, capabilities in chosen_capabilities(project, options)
        for threat in chosen(project.threats, options.threat, "threat")
    ]
