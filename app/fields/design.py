"""The fields of prices, and of ranges for uncertain inputs."""

from typing import Any

from app.fields import rows
from app.fields.field import Field, part, plain, section
from app.fields.forms import Choice, Context, Number, Reference, Several, Word
from solvers.model.design import Uncertainty
from solvers.model.refs import Kind

INPUTS = {
    "zone-weight": "Zone weight",
    "failure-rate": "Factor on failure rate",
    "start-probability": "Start probability",
    "sea-area": "Sea area",
}


def _targets(context: Context) -> list[str]:
    others = (*context.project.all_sea_areas, *context.items(Kind.COMPONENT))
    return [*rows.zones(context), *(item.id for item in others)]


def _choose_input(item: Uncertainty, kind: str) -> dict[str, Any]:
    return {"input": kind, "targets": (), "low": 0.5, "high": 1.0 if kind == "start-probability" else 2.0}


UNCERTAINTY = [
    Field("input", "Input", Choice(INPUTS), lambda item: item.input, _choose_input),
    plain("targets", "Of", Several(Word(_targets)), help="Zones, components or sea areas. Blank means all"),
    plain("low", "From", Number(), applies=lambda item: item.input != "sea-area"),
    plain("high", "To", Number(), applies=lambda item: item.input != "sea-area"),
]
SEARCHES = section(
    "Design searches",
    part("design", "metre_cost", "Cost a metre", tip="Of route. All costs are in any one unit"),
    part("design", "component_cost", "Component cost", tip="The cost of one that has none of its own"),
    part("design", "protection_cost", "Protection cost", tip="The cost of protecting one compartment"),
    part("design", "protection", "It protects", "0–1", "The chance that such a compartment survives a hit"),
    part(
        "design",
        "forbidden",
        "Forbidden",
        "",
        "No search uses these compartments",
        Several(Reference(Kind.COMPARTMENT)),
    ),
)
