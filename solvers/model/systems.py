"""A concept: one design of the distributed systems, and the capabilities that they give."""

from msgspec import field

from solvers.model.base import Item, NumberMap, Record
from solvers.model.laws import Law

Position = tuple[float, float]


class Equipment(Item, frozen=True, kw_only=True):
    """What a piece of equipment does. On its own it is an entry of the palette."""

    kind: str = ""
    supplies: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    # Only gives the editor its ports: any working component passes on any resource that it has.
    carries: tuple[str, ...] = ()
    failure: Law | None = None
    repair: Law | None = None
    # The spare part that can take its place, which a mission may carry, and how long fitting that takes.
    spare: str = ""
    exchange_hours: float = 1.0
    # Crews go to the highest first.
    priority: float = 0.0
    destroyed_if_hit: float = 1.0
    start_probability: float = 1.0


class Component(Equipment, frozen=True, kw_only=True):
    compartment: str | None = None
    position: Position | None = None


class Connection(Item, frozen=True, kw_only=True):
    source: str = field(name="from")
    target: str = field(name="to")
    resource: str
    route: tuple[str, ...] = ()
    # Waypoints that the editor keeps on the route whenever it finds the route again.
    via: tuple[str, ...] = ()
    two_way: bool = False
    failure: Law | None = None
    repair: Law | None = None
    spare: str = ""
    exchange_hours: float = 1.0
    priority: float = 0.0

    @property
    def directions(self) -> tuple[tuple[str, str], ...]:
        """Each (sender, receiver) pair that this connection serves."""
        forward = (self.source, self.target)
        return (forward, (self.target, self.source)) if self.two_way else (forward,)


class Capability(Item, frozen=True, kw_only=True):
    rule: str
    # On a mission, the capability is rated as rescued while only this rule holds.
    fallback: str = ""
    position: Position | None = None


class Takeover(Record, frozen=True):
    lost: str
    by: str
    hours: float


class CommonCause(Item, frozen=True, kw_only=True):
    """A failure of its own, which stops all its members at once."""

    members: tuple[str, ...] = ()
    failure: Law | None = None


class Lineup(Item, frozen=True, kw_only=True):
    capability: str
    standby: tuple[str, ...] = ()


class Direction(Item, frozen=True, kw_only=True):
    prior: float
    survival: NumberMap = NumberMap()


class Concept(Item, frozen=True, kw_only=True):
    components: tuple[Component, ...] = ()
    connections: tuple[Connection, ...] = ()
    capabilities: tuple[Capability, ...] = ()
    takeovers: tuple[Takeover, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    lineups: tuple[Lineup, ...] = ()
    directions: tuple[Direction, ...] = ()

    @property
    def resources(self) -> list[str]:
        """Every resource that is named, in order of first use."""
        named = [name for item in self.components for name in (*item.supplies, *item.needs, *item.carries)]
        return list(dict.fromkeys([*named, *(connection.resource for connection in self.connections)]))
