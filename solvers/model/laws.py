"""Laws for the time to a failure or a repair, in hours."""

from solvers.model.base import Record


class Exponential(Record, frozen=True, tag_field="law", tag="exponential"):
    rate: float


class Constant(Record, frozen=True, tag_field="law", tag="constant"):
    probability: float


class Fixed(Record, frozen=True, tag_field="law", tag="fixed"):
    hours: float


Law = Exponential | Constant | Fixed
