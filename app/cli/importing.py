"""Read a table of the ship from CSV, TSV or xlsx, her hull, a fault tree or an acceleration record into a project."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, get_args

from app.cli import reading
from app.cli.output import announce, printable, solving, writing_to
from app.sources import load_source
from solvers import InputError, Monitor, Project, save_project
from solvers.files.accelerogram import read_accelerogram
from solvers.files.fault_trees.importing import import_fault_tree
from solvers.files.hulls.importing import DIRECTIONS, HullOptions, import_hull
from solvers.files.model_tables.columns import SCHEMAS
from solvers.files.model_tables.importing import Mode, import_file
from solvers.files.tables.options import ReadOptions
from solvers.model.edits.lists import set_fields
from solvers.model.operations import STARTING_THREATS
from solvers.model.refs import Kind, Ref, find_all
from solvers.stability.fitting_out import with_hull

NAME = "import"


class _Read(NamedTuple):
    project: Project
    notes: Sequence[str]
    summary: str
    added: int
    updated: int


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("what", choices=[*SCHEMAS, "hull", "fault-tree", "acceleration"])
    parser.add_argument("table", type=Path, metavar="TABLE")
    parser.add_argument("--output", type=Path, required=True, metavar="OUT", help="the project file to write")
    parser.add_argument("--into", metavar="FILE", help="the project to start from (default: an empty one)")
    parser.add_argument("--concept", metavar="ID", help="made if it is not there; needed if there are several")
    parser.add_argument(
        "--mode", choices=get_args(Mode), default="merge", help="merge adds new ids and updates known ones"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    reading.add_options(parser)
    parser.add_argument("--top", metavar="GATE", help="for a fault tree with several top gates")
    parser.add_argument("--connection", metavar="ID", help="for an acceleration record: the pipe that it shakes")
    hull = parser.add_argument_group("for a hull: STL, OBJ, GHS geometry or a table of offsets")
    hull.add_argument("--forward", choices=list(DIRECTIONS), help="the file's axis, such as --forward=-x")
    hull.add_argument("--up", choices=list(DIRECTIONS))
    hull.add_argument("--scale", type=float, default=1.0, metavar="FACTOR")
    hull.add_argument("--rezero", action="store_true", help="put the origin at the aft end, centreline and keel")


def run(options: Namespace) -> None:
    project = load_source(options.into) if options.into else Project(name=options.table.stem, threats=STARTING_THREATS)
    if options.output.resolve() == options.table.resolve():
        raise InputError(f"{options.output}: the output would replace the table itself")
    with writing_to(options.output), solving() as work, reading.settling():
        imported = _read(project, options, reading.options_of(options), work.monitor)
        save_project(imported.project, options.output)
    for note in imported.notes:
        print(printable(f"note: {options.table}: {note}"), file=sys.stderr)
    announce(options, work.seconds, imported.summary, added=imported.added, updated=imported.updated)


def _read(project: Project, options: Namespace, how: ReadOptions, monitor: Monitor) -> _Read:
    if options.what == "hull":
        placing = HullOptions(how, options.forward, options.up, options.scale, options.rezero)
        hull, notes = import_hull(options.table, placing, monitor)
        replaced = int(project.hull is not None)
        return _Read(with_hull(project, hull), notes, f"{len(hull.faces):,} triangles", 1 - replaced, replaced)
    if options.what == "fault-tree":
        project, concept = import_fault_tree(project, options.table, options.top)
        events, gates = len(concept.components), len(concept.capabilities)
        return _Read(
            project, [], f"concept '{concept.id}', with {events:,} events and {gates:,} gates", events + gates, 0
        )
    if options.what == "acceleration":
        refs = [
            Ref(Kind.CONNECTION, options.connection, each.id)
            for each in project.concepts
            if options.concept in (None, each.id)
        ]
        if not (pipes := [ref for ref, item in find_all(project, refs).items() if item.pipe]):
            raise InputError("name a connection that is described as a pipe, with --into and --connection")
        record = read_accelerogram(options.table, how, monitor)
        project = set_fields(project, {ref: {"acceleration": record} for ref in pipes})
        return _Read(project, [], f"{len(record.values):,} values, {record.interval:g} s apart", 0, len(pipes))
    found = import_file(project, options.what, options.table, how, options.concept, options.mode, monitor)
    return _Read(found.project, found.notes, found.summary, len(found.added), len(found.updated))
