"""The ship's structure. Metres and tonnes; x forward, y to port, z up from the baseline."""

from solvers.model.base import Item, Record

Span = tuple[float, float]
Point = tuple[float, float, float]
Box = tuple[Span, Span, Span]


class Compartment(Item, frozen=True, kw_only=True):
    x: Span
    y: Span
    z: Span
    zone: str | None = None
    weight: float = 1.0
    permeability: float = 0.95
    # The kind of space, by which a standard may set another permeability.
    space: str = ""
    # The chance that a hit on it does no harm.
    protection: float = 0.0

    @property
    def box(self) -> Box:
        return self.x, self.y, self.z

    @property
    def centre(self) -> Point:
        return sum(self.x) / 2, sum(self.y) / 2, sum(self.z) / 2

    @property
    def lateral_area(self) -> float:
        return (self.x[1] - self.x[0]) * (self.z[1] - self.z[0])


class Deck(Item, frozen=True, kw_only=True):
    """A name for a height, shown as a frame of reference in the drawings."""

    z: float


class Hull(Record, frozen=True):
    vertices: tuple[Point, ...] = ()
    faces: tuple[tuple[int, int, int], ...] = ()


class Loading(Item, frozen=True, kw_only=True):
    displacement: float
    centre_of_gravity: Point
    # The virtual rise of the centre of gravity from slack tanks.
    free_surface: float = 0.0


class Opening(Item, frozen=True, kw_only=True):
    """A point through which water would flood down. It does no harm if it leads to a compartment that is flooded."""

    point: Point
    compartment: str | None = None
