"""Each concept's regret and robustness over the project's ranges of uncertain inputs."""

from argparse import ArgumentParser, Namespace
from typing import Any

from app.cli import options as shared
from app.cli.output import best_until_stopped, deliver, print_json, solving
from app.results.names import Names
from app.results.robustness import influence_table, standing_table
from solvers import InputError
from solvers.design.executors import executor_for
from solvers.design.exploring import Sweep, explore, suited_threat
from solvers.design.robustness import Robustness

NAME = "explore"


def configure(parser: ArgumentParser) -> None:
    shared.add_project(parser, "concept", "capability")
    shared.add_table_output(parser)
    parser.add_argument("--threat", metavar="ID", help="(default: the first that suits the ranges)")
    for flag, kind, default, tip in (
        ("hits", int, Sweep.hits, ""),
        ("hours", float, Sweep.hours, "without repair, if a failure rate is uncertain"),
        ("samples", int, Sweep.samples, "rounded up to a power of two"),
        ("seed", int, Sweep.seed, ""),
        ("tolerance", float, Robustness.tolerance, "the most regret with which a concept succeeds"),
        ("at-least", float, Robustness.at_least, "the least score with which it does"),
    ):
        parser.add_argument(f"--{flag}", type=kind, default=default, metavar="N", help=f"{tip} (default: %(default)s)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, such as tcp://host:8786")


def run(options: Namespace) -> None:
    with shared.opened(options.file) as project, solving() as work:
        threat = shared.chosen(project.threats, options.threat and [options.threat], "threat")[0]
        threat = threat if options.threat else suited_threat(project, threat)
        chosen = shared.chosen_capabilities(project, options)
        sweeps = [
            Sweep(
                project,
                tuple(each.id for each, has in chosen if name in has),
                threat.id,
                name,
                options.hits,
                options.hours,
                options.samples,
                options.seed,
            )
            for name in dict.fromkeys(name for _, names in chosen for name in names)
        ]
        if not sweeps:
            raise InputError("the project has no capabilities yet")
        with executor_for(options.scheduler) as executor:
            found = [
                best_until_stopped(explore(sweep, executor, work.monitor.share(n, len(sweeps))))
                for n, sweep in enumerate(sweeps)
            ]
        results = [Robustness(each, options.tolerance, options.at_least) for each in found]
    deliver(options, (make(result, Names()) for result in results for make in (standing_table, influence_table)))
    if options.json:
        print_json([_row(result) for result in results], work.seconds)


def _row(result: Robustness) -> dict[str, Any]:
    sweep, boundary = result.found.sweep, result.boundary
    ranges = [item.id for item in sweep.project.uncertainties]
    return {
        "capability": sweep.capability,
        "threat": sweep.threat,
        "method": "sampled",
        "samples": len(result.found.scores),
        "concepts": [each._asdict() | {"category": each.category} for each in result.standings],
        "inputs": [{"id": item.id, "on_score": score, "on_lead": lead} for item, score, lead in result.influences],
        "boundary": boundary
        and {"input": ranges[boundary.column], **dict(zip(boundary._fields[1:], boundary[1:], strict=True))},
        "worlds": dict(zip(ranges, result.found.inputs.T.tolist(), strict=True)),
        "scores": dict(zip(sweep.concepts, result.found.scores.T.tolist(), strict=True)),
    }
