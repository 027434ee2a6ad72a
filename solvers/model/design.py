"""What the searches for a better design work with: prices, and ranges for what is not known."""

from typing import Literal

from solvers.model.base import Item, Record

Input = Literal["zone-weight", "failure-rate", "start-probability", "sea-area"]


class DesignSettings(Record, frozen=True, kw_only=True):
    """Prices are in any one unit."""

    metre_cost: float = 1.0
    component_cost: float = 100.0
    protection_cost: float = 60.0
    # The protection that this price buys a compartment.
    protection: float = 0.9
    # Compartments that no new route enters, and that no component is moved to.
    forbidden: tuple[str, ...] = ()


class Uncertainty(Item, frozen=True, kw_only=True):
    """An input that may lie anywhere from `low` to `high`; or, for the sea area, be any of `targets`."""

    input: Input
    # Zones, components or sea areas. With none, all to which the input applies.
    targets: tuple[str, ...] = ()
    low: float = 0.5
    high: float = 1.0
