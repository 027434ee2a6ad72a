"""Righting arms at given heels, free to trim, intact or with compartments flooded."""

import math
from argparse import ArgumentParser, Namespace

from app.cli import options as shared
from app.cli.output import deliver, print_json, solving
from app.results.hydrostatics import gz_table
from solvers import InputError
from solvers.files.tables.cells import split_list
from solvers.model.project import pick
from solvers.stability.floating import LoadedShip
from solvers.stability.survival import REASONS

NAME = "gz"


def configure(parser: ArgumentParser) -> None:
    shared.add_project(parser, "loading")
    shared.add_table_output(parser)
    parser.add_argument(
        "--heels", type=shared.numbers, default=range(0, 61, 5), help="in degrees, such as --heels=-10,0,10"
    )
    parser.add_argument("--flood", action="append", default=[], metavar="ID,ID", help="compartments open to the sea")


def run(options: Namespace) -> None:
    if max(map(abs, options.heels)) > 180:
        raise InputError("--heels must lie between −180 and 180 degrees")
    with shared.opened(options.file) as project, solving() as work:
        names = (name for text in options.flood for name in split_list(text))
        flooded = [pick(project.compartments, name, "compartment").id for name in names]
        ships = [LoadedShip(project, each) for each in shared.chosen(project.loadings, options.loading, "loading")]
        curves = {ship.loading.id: ship.float_at(ship.body(flooded), options.heels) for ship in ships}
    state = f"{', '.join(flooded)} flooded" if flooded else "intact"
    deliver(options, (gz_table(f"{name}, {state}", curve) for name, curve in curves.items()))
    if options.json:
        rows = [
            {"loading": name, "method": "exact", "reason": [REASONS.get(fate) for fate in curve.fates.tolist()]}
            | {
                field: [None if math.isnan(value) else value for value in values.tolist()]
                for field, values in (("heel", curve.heels), ("gz", curve.gz), ("trim", curve.trim))
            }
            for name, curve in curves.items()
        ]
        print_json(rows, work.seconds)
