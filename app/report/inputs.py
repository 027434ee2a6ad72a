"""The report's appendix: the model's own data, so that a reviewer can check what went in."""

from collections.abc import Iterator, Sequence
from typing import Any

from app.report.content import Block, Heading, Scope
from app.results.table import Cell, Table
from solvers import Monitor
from solvers.files.numbers import show_amounts, show_groups
from solvers.model.laws import Law
from solvers.model.refs import Kind
from solvers.model.systems import Concept
from solvers.reliability.structure import parts_of

_MOST_ROWS = 500


def inputs(scope: Scope, monitor: Monitor) -> Iterator[Block]:
    rooms = [
        (
            item.label,
            *(f"{low:g} to {high:g}" for low, high in item.box),
            item.zone or "",
            f"{item.weight:g}",
            f"{item.permeability:g}",
        )
        for item in scope.project.compartments
    ]
    yield from _table(
        "Compartments", ["Compartment", "x (m)", "y (m)", "z (m)", "Zone", "Weight", "Permeability"], rooms
    )
    for concept in scope.concepts:
        monitor.check()
        if tables := list(_concept(scope, concept)):
            yield Heading(concept.label)
            yield from tables


def _concept(scope: Scope, concept: Concept) -> Iterator[Table]:
    names = scope.names(concept)
    routes = [
        (
            names.of(Kind.CONNECTION, item.id),
            item.resource + " (two-way)" * item.two_way + ("" if item.limit is None else f", up to {item.limit:g}"),
            ", ".join(names.of(Kind.COMPARTMENT, name) for name in item.route),
        )
        for item in concept.connections
    ]
    yield from _table(f"{concept.label}: routes", ["Connection", "Carries", "Through"], routes)
    amounts = [
        (item.label, show_amounts(item.capacity), show_amounts(item.demand), f"{item.load_priority:g}")
        for item in concept.components
        if item.capacity or item.demand
    ]
    yield from _table(
        f"{concept.label}: capacities and demands", ["Component", "Capacity", "Demand", "Priority"], amounts
    )
    laws = [
        (names(ref), _law(item.failure), _law(item.repair))
        for ref, item in parts_of(concept).items()
        if item.failure or item.repair
    ]
    laws += [(f"{item.label} (common cause)", _law(item.failure), "") for item in concept.common_causes]
    yield from _table(f"{concept.label}: failure and repair, in hours", ["Item", "Failure", "Repair"], laws)


def _law(law: Law | None) -> str:
    def shown(value: Any) -> str:
        return show_groups(value) if isinstance(value, tuple) else f"{value:g}"

    if law is None:
        return ""
    return f"{law.__struct_config__.tag}: " + ", ".join(
        f"{name} {shown(getattr(law, name))}" for name in law.__struct_fields__
    )


def _table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[Table]:
    more = [f"The first {_MOST_ROWS} of {len(rows):,}: export the tables for the rest."] * (len(rows) > _MOST_ROWS)
    if rows:
        yield Table(title, header, [list(map(Cell, row)) for row in rows[:_MOST_ROWS]], more)
