"""The fields of each kind of item, in the order in which they are shown."""

from typing import Any

from app import catalogue
from app.fields import design, rows, service, stability
from app.fields.field import Field, element, plain, section
from app.fields.forms import (
    Amounts,
    Choice,
    Context,
    Form,
    Notes,
    Number,
    Numbers,
    Reference,
    RuleText,
    Several,
    Summary,
    Word,
)
from app.fields.laws import FAILURE, FAILURE_DATA
from app.fields.mission import MISSION
from solvers import Project
from solvers.model.base import NumberMap
from solvers.model.operations import Threat
from solvers.model.refs import Kind


def _resources(context: Context) -> list[str]:
    used = (name for concept in context.project.concepts for name in concept.resources)
    return list(dict.fromkeys([*used, *catalogue.RESOURCES]))


def _hull_summary(project: Project) -> str:
    return f"{len(project.hull.faces):,} triangles" if project.hull else ""


def _stability_summary(project: Project) -> str:
    return "Default settings" if project.stability == Project().stability else "Own settings"


def _set_threat_kind(threat: Threat, kind: str) -> dict[str, Any]:
    return {"kind": kind, "weights": NumberMap(), "cases": ()}


def _threat_data_lost(threat: Threat) -> str:
    held = "zone weights" if threat.weights else "cases" if threat.cases else ""
    return held and f"The {held} of '{threat.label}' went with its kind. Undo brings them back."


_ID = plain("id", "Id", Form(), help="What rules, routes and tables call it. Changing it updates them all.")
_NAME = plain("name", "Name", Form(), help="Shown in place of the id")
_NOTES = plain("notes", "Notes", Notes())
_YES_NO = Choice({False: "No", True: "Yes"})
_RESOURCE = Word(_resources)
_COMPARTMENTS = Several(Reference(Kind.COMPARTMENT))
_ANY_CAPABILITY = plain("capability", "Capability", Reference(Kind.CAPABILITY, any_concept=True))
_THREAT_KINDS = {
    "uniform": "Uniform",
    "area": "Lateral area",
    "zones": "Zone weights",
    "weights": "Compartment weights",
    "cases": "Listed cases",
    "connection-failures": "Connection failures",
}

_EQUIPMENT = [
    plain("kind", "Kind", Word(lambda context: catalogue.KINDS), help="Chooses the symbol"),
    plain(
        "supplies", "Supplies", Several(_RESOURCE), help="Resources that it makes while it works, with commas between"
    ),
    plain("needs", "Needs", Several(_RESOURCE), help="It works only while it has all of these"),
    plain("carries", "Carries", Several(_RESOURCE), help="Resources that it passes on; it gets a port on each side"),
    plain("start_probability", "Starts", Number(), unit="0–1", help="The chance that it comes on line from standby"),
    plain("cost", "Cost", Number(optional=True), help="Of one more like it. Blank is the project's price"),
    *service.CAPACITY,
    *section(
        "Failure and repair",
        *FAILURE_DATA,
        plain(
            "destroyed_if_hit", "Destroyed if hit", Number(), unit="0–1", help="Otherwise it stops, but can be repaired"
        ),
    ),
    *service.SURGES,
]

_OWN_FIELDS = {
    Kind.DECK: [plain("z", "Height", Number(), unit="m")],
    Kind.COMPARTMENT: [
        element("x", 0, "x_aft", "x aft"),
        element("x", 1, "x_fore", "x fore"),
        element("y", 0, "y_starboard", "y starboard"),
        element("y", 1, "y_port", "y port"),
        element("z", 0, "z_bottom", "z bottom"),
        element("z", 1, "z_top", "z top"),
        plain("zone", "Zone", Word(rows.zones, blank=None)),
        plain(
            "weight", "Hit weight", Number(), help="Its relative chance of a hit, under a threat by compartment weights"
        ),
        plain("protection", "Protection", Number(), unit="0–1", help="The chance that a hit on it does no harm"),
        stability.SPACE,
        plain("permeability", "Permeability", Number(), unit="0–1", help="The share of its volume that water can fill"),
    ],
    Kind.CONCEPT: [
        plain(
            "lineup",
            "Line-up in force",
            Reference(Kind.LINEUP, optional=True),
            help="For the hit curves. Blank: all is running",
        ),
        plain(
            "most_running", "Most running", Number(whole=True, optional=True), help="Units, in the search for a line-up"
        ),
        plain("protection", "Protection", Amounts(), help="Of compartments, in this concept alone, as in S3D1: 0.9"),
        plain("takeovers", "Takeovers", rows.TAKEOVERS, help="One component stands in for another"),
    ],
    Kind.COMPONENT: [
        plain("compartment", "Compartment", Reference(Kind.COMPARTMENT, optional=True)),
        plain("locked", "Locked", _YES_NO, help="No search moves or duplicates it"),
        *_EQUIPMENT,
    ],
    Kind.PALETTE_ENTRY: _EQUIPMENT,
    Kind.CONNECTION: [
        plain("source", "From", Reference(Kind.COMPONENT)),
        plain("target", "To", Reference(Kind.COMPONENT)),
        plain("resource", "Resource", _RESOURCE),
        plain("two_way", "Two-way", _YES_NO),
        plain("route", "Route", _COMPARTMENTS, help="A hit in any of these compartments cuts it"),
        plain("via", "Waypoints", _COMPARTMENTS, help="The route is found through these compartments, in turn"),
        plain("locked", "Locked", _YES_NO, help="No search changes a locked route"),
        *service.CONNECTION,
        *section("Failure and repair", *FAILURE_DATA),
        *service.PIPE,
    ],
    Kind.CAPABILITY: [
        plain("rule", "Rule", RuleText()),
        plain(
            "fallback",
            "Fallback",
            Form(),
            help="A lesser rule. While only it holds, a mission rates the capability as rescued",
        ),
    ],
    Kind.LINEUP: [
        plain("capability", "Capability", Reference(Kind.CAPABILITY)),
        plain("standby", "Standby", Several(Reference(Kind.COMPONENT)), help="Components that are not running"),
    ],
    Kind.DIRECTION: [
        plain("prior", "Prior", Number(), unit="0–1", help="The chance that the threat comes from this direction"),
        plain("survival", "Chance of survival", rows.SURVIVAL, help="Blank means 1"),
    ],
    Kind.THREAT: [
        Field(
            "kind",
            "Kind",
            Choice(_THREAT_KINDS),
            lambda threat: threat.kind,
            _set_threat_kind,
            caution=_threat_data_lost,
        ),
        plain(
            "weights", "Weight of a compartment in each zone", rows.ZONE_WEIGHTS, applies=lambda t: t.kind == "zones"
        ),
        plain("cases", "Cases", rows.CASES, applies=lambda threat: threat.kind == "cases"),
    ],
    Kind.REQUIREMENT: [
        _ANY_CAPABILITY,
        plain("hits", "After hits", Number(whole=True)),
        plain("at_least", "At least", Number(), unit="0–1", help="The availability that is required"),
        plain("threat", "Threat", Reference(Kind.THREAT, optional=True), help="Blank means every threat"),
    ],
    Kind.MISSION: MISSION,
    Kind.UNCERTAINTY: design.UNCERTAINTY,
    Kind.COMMON_CAUSE: [
        plain("members", "Members", Several(Reference(Kind.COMPONENT)), help="They all stop when it occurs"),
        *FAILURE,
    ],
    Kind.LOADING: [
        plain("displacement", "Displacement", Number(), unit="t"),
        element("centre_of_gravity", 0, "lcg", "LCG, x"),
        element("centre_of_gravity", 1, "tcg", "TCG, y"),
        element("centre_of_gravity", 2, "kg", "KG, z"),
        plain("free_surface", "Free surface", Number(), unit="m", help="The virtual rise of KG from slack tanks"),
    ],
    **stability.OWN_FIELDS,
}

FIELDS: dict[Kind, list[Field]] = {kind: [_ID, _NAME, *own, _NOTES] for kind, own in _OWN_FIELDS.items()}
FIELDS[Kind.PROJECT] = [
    plain("name", "Name", Form()),
    plain("marking", "Marking", Form(), help="A line for the top and bottom of every page of a report"),
    plain("bulkheads", "Bulkheads", Numbers(), unit="m", help="x of each watertight bulkhead, and of both ends"),
    Field("hull", "Hull", Summary(), _hull_summary, lambda project, value: {}, applies=lambda p: p.hull is not None),
    Field(
        "stability",
        "Stability",
        Summary(),
        _stability_summary,
        lambda project, value: {},
        help="Set with Damage and Criteria, in the Stability workspace",
        applies=lambda project: project.hull is not None,
    ),
    plain(
        "wind_profile",
        "Wind profile",
        rows.OUTLINE,
        help="Without one, the hull and what stands on it are used",
        applies=lambda project: project.hull is not None,
    ),
    *service.VIBRATION,
    *design.SEARCHES,
    _NOTES,
]
