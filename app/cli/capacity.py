"""The availability curves with capacities, beside those of connectivity alone."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import product

from msgspec import structs

from app import wording
from app.cli import options as shared
from app.cli.assess import curve_row
from app.cli.output import deliver, print_json, solving
from app.results.curves import capacity_table
from app.results.names import Names
from solvers.model.dependencies import limited_resources
from solvers.vulnerability.capacity import with_and_without_capacity

NAME = "capacity"


def configure(parser: ArgumentParser) -> None:
    shared.add_project(parser, "concept", "threat", "capability")
    shared.add_table_output(parser)
    shared.add_settings(parser)


def run(options: Namespace) -> None:
    settings = shared.settings_of(options)
    with shared.opened(options.file) as project, solving() as work:
        concepts = shared.chosen_concepts(project, options, limited_resources)
        chosen = shared.chosen_capabilities(structs.replace(project, concepts=tuple(concepts)), options)
        asked = list(product(chosen, shared.chosen(project.threats, options.threat, "threat")))
        results = [
            with_and_without_capacity(
                project, concept.id, threat.id, names, settings, work.monitor.share(number, len(asked))
            )
            for number, ((concept, names), threat) in enumerate(asked)
        ]
    tables = []
    for pair, ((concept, _), threat) in zip(results, asked, strict=True):
        table = capacity_table(pair, Names(), wording.step_noun(threat.kind))
        tables.append(replace(table, title=f"{concept.id}, {threat.id}: {table.title}"))
    deliver(options, tables)
    if options.json:
        pairs = (both for pair in results for both in zip(*pair, strict=True))
        print_json(
            [curve_row(limited) | {"without_capacity": curve_row(free)} for limited, free in pairs], work.seconds
        )
