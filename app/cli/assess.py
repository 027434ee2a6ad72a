"""The probability that each capability is still available after 0..K hits."""

from argparse import ArgumentParser, Namespace
from typing import Any

from app import wording
from app.cli import options as shared
from app.cli.output import deliver, print_json, solving
from app.results.curves import curve_table
from app.results.table import Table
from solvers import Curve, Project
from solvers.vulnerability.curves import solve_curves

NAME = "assess"


def configure(parser: ArgumentParser) -> None:
    shared.add_project(parser, "concept", "threat", "capability")
    shared.add_table_output(parser)
    shared.add_settings(parser)


def run(options: Namespace) -> None:
    settings = shared.settings_of(options)
    with shared.opened(options.file) as project, solving() as work:
        exposures = shared.exposures(project, options)
        results = [
            solve_curves(exposure, settings, work.monitor.share(number, len(exposures)))
            for number, exposure in enumerate(exposures)
        ]
    deliver(options, (_table(project, curves) for curves in results))
    if options.json:
        print_json([curve_row(curve) for curves in results for curve in curves], work.seconds)


def curve_row(curve: Curve) -> dict[str, Any]:
    fields = ("concept", "threat", "capability", "method", "availability", "half_width", "loss", "exact_to")
    return {field: getattr(curve, field) for field in (*fields, "histories", "seed")}


def _table(project: Project, curves: list[Curve]) -> Table:
    step = wording.step_noun(project.threat(curves[0].threat).kind)
    title = f"{curves[0].concept}, {curves[0].threat}: availability ({project.name})"
    return curve_table(title, curves, [curve.capability for curve in curves], step)
