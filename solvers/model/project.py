"""The whole of a study, as one immutable value."""

from collections.abc import Iterable
from typing import TypeVar

from solvers.errors import InputError, listing
from solvers.model.base import Item, Record
from solvers.model.design import DesignSettings, Uncertainty
from solvers.model.operations import Mission, Requirement, Threat
from solvers.model.pipes import VibrationSettings
from solvers.model.ship import Compartment, Deck, Hull, Loading, Opening
from solvers.model.stability import SEA_AREAS, STANDARDS, SeaArea, StabilitySettings, Standard
from solvers.model.systems import Concept, Equipment

ItemT = TypeVar("ItemT", bound=Item)


class Project(Record, frozen=True, kw_only=True):
    name: str = ""
    notes: str = ""
    # A line for the top and bottom of every page of a report, such as a security classification.
    marking: str = ""
    decks: tuple[Deck, ...] = ()
    compartments: tuple[Compartment, ...] = ()
    concepts: tuple[Concept, ...] = ()
    threats: tuple[Threat, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    missions: tuple[Mission, ...] = ()
    uncertainties: tuple[Uncertainty, ...] = ()
    design: DesignSettings = DesignSettings()
    vibration: VibrationSettings = VibrationSettings()
    palette: tuple[Equipment, ...] = ()
    bulkheads: tuple[float, ...] = ()
    loadings: tuple[Loading, ...] = ()
    openings: tuple[Opening, ...] = ()
    sea_areas: tuple[SeaArea, ...] = ()
    standards: tuple[Standard, ...] = ()
    stability: StabilitySettings = StabilitySettings()
    # The outline (x, z) that the wind meets. Without one, that of the hull and the compartments is used.
    wind_profile: tuple[tuple[float, float], ...] = ()
    hull: Hull | None = None

    @property
    def all_sea_areas(self) -> tuple[SeaArea, ...]:
        return tuple(by_id([*SEA_AREAS, *self.sea_areas]).values())

    @property
    def all_standards(self) -> tuple[Standard, ...]:
        return tuple(by_id([*STANDARDS, *self.standards]).values())

    def concept(self, concept_id: str) -> Concept:
        return pick(self.concepts, concept_id, "concept")

    def threat(self, threat_id: str) -> Threat:
        return pick(self.threats, threat_id, "threat")


def by_id(items: Iterable[ItemT]) -> dict[str, ItemT]:
    return {item.id: item for item in items}


def pick(items: tuple[ItemT, ...], item_id: str, noun: str) -> ItemT:
    """The item with this id, or an error that offers the ids there are."""
    for item in items:
        if item.id == item_id:
            return item
    choices = f"choose from {listing((item.id for item in items), 12)}" if items else "there are none"
    raise InputError(f"there is no {noun} '{item_id}': {choices}")
