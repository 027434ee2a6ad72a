"""Why each capability is lost: minimal cut sets, importance, and hits to loss."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from app.cli import options as shared
from app.cli.output import deliver, print_json, solving
from app.results import weak_points as tables
from app.results.names import Names
from app.results.table import Table
from solvers import InputError, Monitor, limits
from solvers.model.refs import Kind
from solvers.vulnerability.curves import Settings, solve_curves
from solvers.vulnerability.cut_sets import CutSet, minimal_cut_sets, quick_order
from solvers.vulnerability.endurance import Endurance, endurance
from solvers.vulnerability.exposure import Exposure
from solvers.vulnerability.importance import Importance, importance
from solvers.vulnerability.shared_spaces import SharedSpace, shared_spaces
from solvers.vulnerability.single_points import SinglePoint, single_points

NAME = "weak-points"
_KINDS = (Kind.COMPARTMENT, Kind.COMPONENT, Kind.CONNECTION)


@dataclass(frozen=True)
class _Findings:
    exposure: Exposure
    order: int
    # The cut sets' probabilities are for this many hits.
    hits: int
    cut_sets: list[CutSet]
    importance: Importance
    endurance: Endurance
    single_points: list[SinglePoint]
    shared: list[SharedSpace]


def configure(parser: ArgumentParser) -> None:
    shared.add_project(parser, "concept", "threat", "capability")
    shared.add_table_output(parser)
    parser.add_argument("--order", type=int, metavar="N", help="largest cut set (default: 2 to 4, by the ship's size)")
    parser.add_argument("--top", type=int, default=15, metavar="N", help="rows of each ranking (default: %(default)s)")
    shared.add_settings(parser, hits=2)


def run(options: Namespace) -> None:
    settings = shared.settings_of(options)
    if options.top < 1:
        raise InputError(f"--top must be 1 or more, not {options.top}")
    with shared.opened(options.file) as project, solving() as work:
        exposures = [
            Exposure(project, whole.concept.id, whole.threat.id, [name])
            for whole in shared.exposures(project, options)
            for name in whole.capabilities
        ]
        results = [
            _find(exposure, options.order, settings, work.monitor.share(number, len(exposures)))
            for number, exposure in enumerate(exposures)
        ]
    top = limits.CUT_SETS if options.output else options.top
    deliver(options, (table for found in results for table in _tables(found, top)))
    if options.json:
        print_json([_row(found) for found in results], work.seconds)


def _find(exposure: Exposure, order: int | None, settings: Settings, monitor: Monitor) -> _Findings:
    order = quick_order(exposure) if order is None else order
    hits = max(settings.hits, order)
    (cut_sets,) = minimal_cut_sets(exposure, order, hits, monitor.part(0, 0.3))
    ids = (exposure.concept.id, exposure.threat.id, exposure.capabilities[0])
    gains = importance(exposure.project, *ids, settings, monitor.part(0.3, 0.7))
    curves = solve_curves(exposure, replace(settings, hits=hits), monitor.part(0.7, 0.8))
    (lasts,) = endurance(exposure, curves, settings, monitor.part(0.8, 1))
    return _Findings(
        exposure, order, hits, cut_sets, gains, lasts, single_points(exposure), shared_spaces(exposure.concept)
    )


def _row(found: _Findings) -> dict[str, Any]:
    exposure, lasts, gains = found.exposure, found.endurance, found.importance
    never = math.isinf(lasts.fewest_hits[0])
    return {
        "concept": exposure.concept.id,
        "threat": exposure.threat.id,
        "capability": lasts.capability,
        "order": found.order,
        "cut_sets": [[exposure.events.ids[event] for event in cut.events] for cut in found.cut_sets],
        "cut_set_probabilities": [cut.probability for cut in found.cut_sets],
        "cut_set_hits": found.hits,
        "single_points": [{"kind": ref.kind.noun, "id": ref.id} for ref, _ in found.single_points],
        "shared_compartments": [
            {
                "kind": each.kind,
                "sharing": [ref.id for ref in each.sharing],
                "out_of": each.out_of,
                "compartments": each.compartments,
            }
            for each in found.shared
        ],
        "importance": {
            "hits": gains.hits,
            "method": "sampled" if gains.histories else "exact",
            **{
                kind.value: [
                    {"id": ref.id, "gain": gain, "half_width": width}
                    for ref, gain, width in gains.gains
                    if ref.kind is kind
                ]
                for kind in _KINDS
            },
        },
        # JSON has no infinity.
        "never_lost": never,
        "expected_hits": None if math.isinf(lasts.expected_hits) else lasts.expected_hits,
        "expected_hits_half_width": lasts.half_width,
        "fewest_hits": None if never else [int(bound) for bound in lasts.fewest_hits],
    }


def _tables(found: _Findings, top: int) -> Iterator[Table]:
    exposure, names, step = found.exposure, Names(), tables.step_of(found.exposure.events)
    about = f"concept '{exposure.concept.id}', threat '{exposure.threat.id}', capability '{exposure.capabilities[0]}'"
    for table in (
        tables.endurance_table([found.endurance], step, found.importance.seed, names),
        tables.cut_set_table(found.cut_sets, exposure.events, found.order, found.hits, names, top),
        tables.importance_table(found.importance, _KINDS, step, names, top),
        tables.single_point_table(found.single_points, names),
        tables.shared_space_table(found.shared, names),
    ):
        more = [f"{len(table.rows) - top:,} more rows: raise --top, or use --json."] if len(table.rows) > top else []
        yield (replace(table, title=f"{table.title}: {about}", rows=table.rows[:top], notes=[*table.notes, *more]))
