"""New items with sensible values, for the user to fill in."""

from itertools import count, islice

from msgspec.structs import replace

from solvers.errors import InputError
from solvers.model.base import Item
from solvers.model.design import Uncertainty
from solvers.model.edits.lists import add, ids_taken
from solvers.model.edits.routes import reroute
from solvers.model.laws import Exponential
from solvers.model.operations import Mission, Requirement, Threat
from solvers.model.project import Project
from solvers.model.refs import Kind, Ref, items_of
from solvers.model.ship import Compartment, Deck, Loading, Opening
from solvers.model.stability import SeaArea, Standard
from solvers.model.systems import Capability, CommonCause, Component, Concept, Connection, Direction, Equipment, Lineup


def add_blank(project: Project, kind: Kind, concept: str | None) -> tuple[Project, Ref]:
    project, (ref,) = add_blanks(project, kind, concept, 1)
    return reroute(project, [ref] if kind is Kind.CONNECTION else []), ref


def add_blanks(project: Project, kind: Kind, concept: str | None, number: int) -> tuple[Project, list[Ref]]:
    if number == 0:
        return project, []
    if kind.in_concept and concept is None:
        raise InputError("add a concept first")
    owner = concept if kind.in_concept else None
    taken, blank = ids_taken(project, kind, owner), _blank(project, kind, concept)
    ids = list(islice((name for n in count(1) if (name := f"{kind.name.lower()}_{n}") not in taken), number))
    return add(project, kind, owner, *(replace(blank, id=name) for name in ids)), [
        Ref(kind, name, owner) for name in ids
    ]


def _blank(project: Project, kind: Kind, concept: str | None) -> Item:
    def first(needed: Kind, least: int = 1) -> list[str]:
        if len(items := items_of(project, needed, concept)) < least:
            raise InputError(f"a {kind.noun} needs at least {needed.count(least)} in the concept")
        return [item.id for item in items[:least]]

    match kind:
        case Kind.COMPARTMENT:
            if not project.compartments:
                return Compartment(id="", x=(0, 10), y=(-5, 5), z=(0, 3))
            bow = max(project.compartments, key=lambda item: item.x[1])
            return Compartment(id="", x=(bow.x[1], bow.x[1] + 5), y=bow.y, z=bow.z, zone=bow.zone)
        case Kind.DECK:
            return Deck(id="", z=max((deck.z + 3 for deck in project.decks), default=0))
        case Kind.CONNECTION:
            source, target = first(Kind.COMPONENT, 2)
            return Connection(id="", source=source, target=target, resource="power")
        case Kind.CAPABILITY:
            return Capability(id="", rule="")
        case Kind.COMMON_CAUSE:
            return CommonCause(id="", failure=Exponential(1e-5))
        case Kind.LINEUP:
            return Lineup(id="", capability=first(Kind.CAPABILITY)[0])
        case Kind.DIRECTION:
            return Direction(id="", prior=1)
        case Kind.THREAT:
            return Threat(id="", kind="uniform")
        case Kind.REQUIREMENT:
            return Requirement(id="", capability=first(Kind.CAPABILITY)[0], hits=2, at_least=0.8)
        case Kind.MISSION:
            return Mission(
                id="",
                hours=24,
                capability=first(Kind.CAPABILITY)[0],
                required_availability=0.95,
                threat=next((item.id for item in project.threats), None),
            )
        case Kind.UNCERTAINTY:
            return Uncertainty(id="", input="failure-rate", low=0.5, high=2)
        case Kind.LOADING:
            return Loading(id="", displacement=1000, centre_of_gravity=(0, 0, 0))
        case Kind.OPENING:
            top = max(project.compartments, key=lambda item: item.z[1], default=None)
            return Opening(id="", point=(*top.centre[:2], top.z[1]) if top else (0, 0, 10))
        case Kind.SEA_AREA:
            return SeaArea(id="", calm_probability=0.5, wave_height=8)
        case Kind.STANDARD:
            return Standard(id="")
    plain: dict[Kind, type[Item]] = {Kind.CONCEPT: Concept, Kind.COMPONENT: Component, Kind.PALETTE_ENTRY: Equipment}
    return plain[kind](id="")
