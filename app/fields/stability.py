"""The fields of damage stability: its settings, and the items that only it uses."""

from typing import Any

from app.fields import rows
from app.fields.field import Field, element, plain
from app.fields.forms import Choice, Groups, Number, Reference, Word
from solvers.model.refs import Kind
from solvers.model.ship import Compartment
from solvers.model.stability import PERMEABILITIES


def _number(key: str, label: str, unit: str = "", optional: bool = False, **more: Any) -> Field:
    return plain(key, label, Number(optional=optional), unit=unit, **more)


def _set_space(item: Compartment, space: str) -> dict[str, Any]:
    return {"space": space, "permeability": PERMEABILITIES.get(space.casefold(), item.permeability)}


SPACE = Field(
    "space",
    "Kind of space",
    Word(lambda context: list(PERMEABILITIES)),
    lambda item: item.space,
    _set_space,
    help="Choosing one of those on offer sets the permeability",
)
DAMAGE = [
    plain("impact", "Impact point", Choice({"missile": "Missile", "mine": "Mine", "table": "From the table"})),
    plain("impact_table", "Table: place density; …", Groups(2)),
    _number("length_sure_save", "Length, sure save", "share of L"),
    _number("length_sure_kill", "Length, sure kill", "share of L"),
    _number("penetration_sure_save", "Penetration, sure save", "share of B"),
    _number("penetration_sure_kill", "Penetration, sure kill", "share of B"),
    _number("above_water", "Share of hits above water", "0–1"),
    _number("hit_probability", "Chance of being hit", "0–1"),
]
CRITERIA = [
    _number("required_index", "Required index", "0–1", optional=True),
    _number("wind_speed", "Wind speed", "kn"),
    _number("wind_coefficient", "Wind coefficient"),
    _number("list_limit", "List limit", "°"),
    _number("harmless_list", "K is 1 up to a list of", "°"),
    _number("area_limit", "A1 ends at", "°"),
    _number("least_area_ratio", "A1 / A2 for s = 0"),
    _number("area_ratio", "A1 / A2 for calm seas"),
    _number("roll_back", "Roll-back", "°"),
    _number("full_roll_back", "Roll-back for s = 1", "°"),
    _number("freeboard_margin", "Freeboard margin", "m"),
]
OWN_FIELDS = {
    Kind.OPENING: [
        *(element("point", position, axis, axis) for position, axis in enumerate("xyz")),
        plain(
            "compartment",
            "Leads to",
            Reference(Kind.COMPARTMENT, optional=True),
            help="It does no harm when this compartment is flooded anyway",
        ),
    ],
    Kind.SEA_AREA: [
        _number("calm_probability", "P(Hs ≤ 8 ft)", "0–1"),
        _number("wave_height", "Hs, 99 %", "m", True, help="The significant wave height exceeded 1 % of the time"),
    ],
    Kind.STANDARD: [
        _number("applies_above", "For L above", "m", help="A shorter ship must take 6 m of damage"),
        _number("length_share", "Damage", "× L", help="Its length, as a share of the waterline's"),
        _number("length_deduction", "Less", "m"),
        _number("least_length", "At least", "m"),
        _number("most_length", "At most", "m", True),
        _number("list_limit", "List limit", "°"),
        plain("list_includes_wind", "List with wind", Choice({False: "No", True: "Yes"})),
        _number("wind_speed", "Wind speed", "kn"),
        _number("roll_back", "Roll-back", "°"),
        _number("area_ratio", "A1 / A2 above"),
        _number("least_freeboard", "Freeboard", "m", True, help="The least allowed; blank means no limit"),
        plain("permeabilities", "Permeability by kind of space", rows.PERMEABILITY),
    ],
}
