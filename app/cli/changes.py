"""What differs between concepts, or since an earlier copy of the project."""

from argparse import ArgumentParser, Namespace

from app.cli import options as shared
from app.cli.output import deliver, print_json, solving
from app.results.changes import Design, changes_between, changes_table
from app.sources import load_source
from solvers import InputError
from solvers.model.project import by_id

NAME = "changes"


def configure(parser: ArgumentParser) -> None:
    shared.add_project(parser, "concept")
    shared.add_table_output(parser)
    parser.add_argument("--since", metavar="OLD", help="set each concept against itself in this project")


def run(options: Namespace) -> None:
    earlier = load_source(options.since) if options.since else None
    with shared.opened(options.file) as project, solving() as work:
        ids = [concept.id for concept in shared.chosen(project.concepts, options.concept, "concept")]
        if earlier is None:
            pairs = [(Design(project, ids[0]), Design(project, name)) for name in ids[1:]]
            if not pairs:
                raise InputError("two concepts are needed, or an earlier project given with --since")
        else:
            lacking = [name for name in ids if name not in by_id(earlier.concepts)]
            if lacking:
                raise InputError(f"{options.since} has no concept '{lacking[0]}': choose others with --concept")
            pairs = [(Design(earlier, name), Design(project, name)) for name in ids]
        found = [(before.concept, after.concept, changes_between(before, after)) for before, after in pairs]
    deliver(options, (changes_table(changes, options.since or old, new) for old, new, changes in found))
    if options.json:
        rows = [
            {"concept": new, "reference_concept": old, "kind": each.ref.kind.noun, "id": each.ref.id}
            | {"change": each.what, "from": each.before, "to": each.after}
            for old, new, changes in found
            for each in changes
        ]
        print_json(rows, work.seconds)
