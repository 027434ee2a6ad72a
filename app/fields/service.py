"""The fields of capacity, faults that spread, protection and pipes."""

from operator import attrgetter
from typing import Any

from app.fields.field import Field, part, plain, section
from app.fields.forms import Amounts, Choice, Number, Numbers, Summary
from solvers import Project
from solvers.files.numbers import named_amounts
from solvers.model.base import NumberMap
from solvers.model.pipes import Pipe, VibrationSettings
from solvers.model.systems import Connection

_OPTIONAL = Number(optional=True)


def _by_resource(key: str, label: str, among: str, tip: str) -> Field:
    def put(item: Any, amounts: NumberMap) -> dict[str, Any]:
        return {key: named_amounts(amounts, getattr(item, among))}

    return Field(key, label, Amounts(), attrgetter(key), put, help=tip)


def _protect_route(item: Connection, amounts: NumberMap) -> dict[str, Any]:
    return {"protection": NumberMap(dict.fromkeys(item.route, amounts[""])) if list(amounts) == [""] else amounts}


def _record_summary(item: Connection) -> str:
    record = item.acceleration
    return f"{len(record.values):,} values, {len(record.values) * record.interval:.4g} s" if record else ""


def _has_pipes(project: Project) -> bool:
    return project.vibration != VibrationSettings() or any(
        item.pipe for each in project.concepts for item in each.connections
    )


CAPACITY = section(
    "Capacity",
    _by_resource("capacity", "Capacity", "supplies", "The most that it supplies, as in power: 800. Blank is no limit"),
    _by_resource("demand", "Demand", "needs", "What it draws, as in power: 120; cooling: 30"),
    plain("load_priority", "Load priority", Number(), help="When supply runs short, the highest is served first"),
)
SURGES = section(
    "Surges",
    plain("voltage_rating", "Voltage rating", _OPTIONAL, unit="V", help="A surge above any rating fails it", rare=True),
    plain("current_rating", "Current rating", _OPTIONAL, unit="A", rare=True),
    plain("power_rating", "Power rating", _OPTIONAL, unit="kW", rare=True),
    plain("clamp_voltage", "Clamps at", _OPTIONAL, unit="V", help="For itself and all beyond it", rare=True),
    plain("current_limit", "Limits to", _OPTIONAL, unit="A", help="For itself and all beyond it", rare=True),
)
CONNECTION = section(
    "Capacity and damage",
    plain("limit", "Limit", _OPTIONAL, help="The most that it carries. Blank is no limit"),
    plain(
        "isolation",
        "Isolated",
        Number(),
        unit="0–1",
        help="The chance that its breaker or valve keeps a fault from its hub",
    ),
    plain("surge_voltage", "Surge", Number(), unit="V", help="What damage to it sends into its system"),
    plain("surge_current", "Surge", Number(), unit="A"),
    Field(
        "protection",
        "Protection",
        Amounts(),
        attrgetter("protection"),
        _protect_route,
        help="The chance that it survives a hit: one number for its whole route, or as in S3D1: 0.9; S4D1: 0.5",
    ),
)
_PIPE = (
    ("diameter", "Diameter", "m", "Outside"),
    ("wall", "Wall", "m", ""),
    ("span", "Span", "m", "The longest between two supports"),
    ("modulus", "Modulus", "MPa", "Young's modulus"),
    ("density", "Density", "kg/m³", "Of the wall"),
    ("contents_density", "Contents", "kg/m³", ""),
    ("pressure", "Pressure", "MPa", ""),
    ("pulsation", "Pulsation", "MPa", "The amplitude of the pressure's swing"),
    ("tensile_strength", "Tensile", "MPa", "Tensile strength"),
    ("fatigue_strength", "Fatigue", "MPa", "Fatigue strength under a symmetric cycle"),
    ("permissible_stress", "Permissible", "MPa", "The stress that sets the allowed displacement"),
    ("surface_factor", "Surface β", "", "0.8 to 0.85 for a new pipe, 0.5 for one that corrodes"),
    ("concentration_factor", "Factor k", "", "It multiplies the allowed stress"),
    ("safety_factor", "Safety n", "", "It divides the allowed stress"),
    ("damping", "Damping", "0–1", "As a share of critical damping"),
)
PIPE = section(
    "Pipe vibration",
    Field(
        "pipe",
        "Check as a pipe",
        Choice({False: "No", True: "Yes"}),
        lambda item: item.pipe is not None,
        lambda item, checked: {"pipe": Pipe()} if checked else {"pipe": None, "acceleration": None},
        rare=True,
    ),
    *(part("pipe", *each, rare=True) for each in _PIPE),
    part("pipe", "measured_velocity", "Measured", "mm/s", "The root mean square velocity", _OPTIONAL, rare=True),
    Field(
        "acceleration",
        "Record",
        Summary(),
        _record_summary,
        lambda item, value: {},
        applies=lambda item: bool(item.acceleration),
        rare=True,
    ),
)
VIBRATION = section(
    "Pipe vibration",
    part(
        "vibration",
        "shaft_rpm",
        "Shaft",
        "rpm",
        "One speed, or the lowest and the highest",
        Numbers(),
        applies=_has_pipes,
    ),
    part("vibration", "blades", "Blades", "", "", Number(whole=True), applies=_has_pipes),
    part(
        "vibration",
        "margin",
        "Margin",
        "0–1",
        "How far a natural frequency must lie from these rates",
        applies=_has_pipes,
    ),
    part("vibration", "warning_velocity", "Warning", "mm/s", applies=_has_pipes),
    part("vibration", "emergency_velocity", "Emergency", "mm/s", applies=_has_pipes),
)
