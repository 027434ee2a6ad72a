"""What the ship is exposed to, and what is asked of her."""

from typing import Literal

from solvers.model.base import Item, NumberMap, Record

ThreatKind = Literal["uniform", "area", "zones", "weights", "cases", "connection-failures"]


class Case(Record, frozen=True, kw_only=True):
    """One hit that takes several compartments."""

    compartments: tuple[str, ...] = ()
    weight: float


class Threat(Item, frozen=True, kw_only=True):
    kind: ThreatKind
    weights: NumberMap = NumberMap()
    cases: tuple[Case, ...] = ()


STARTING_THREATS = (Threat(id="uniform", kind="uniform"), Threat(id="area", kind="area"))


class Attack(Record, frozen=True):
    probability: float | None = None
    rate: float | None = None


class Mission(Item, frozen=True, kw_only=True):
    hours: float
    capability: str
    required_availability: float
    threat: str | None = None
    attack: Attack | None = None


class Requirement(Item, frozen=True, kw_only=True):
    """A capability must be available after `hits` with probability `at_least`, under one threat or under all."""

    capability: str
    hits: int
    at_least: float
    threat: str | None = None
