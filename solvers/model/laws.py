"""Laws for the time to a failure or a repair, in hours. `solvers.reliability.hazards` gives their meaning."""

from solvers.model.base import Record


class Exponential(Record, frozen=True, tag_field="law", tag="exponential"):
    rate: float


class Constant(Record, frozen=True, tag_field="law", tag="constant"):
    """At once with this probability, or else never."""

    probability: float


class Fixed(Record, frozen=True, tag_field="law", tag="fixed"):
    hours: float


class Weibull(Record, frozen=True, tag_field="law", tag="weibull"):
    shape: float
    scale: float


class Normal(Record, frozen=True, tag_field="law", tag="normal"):
    """The mean and the standard deviation before it is truncated at zero."""

    location: float
    deviation: float


class Lognormal(Record, frozen=True, tag_field="law", tag="lognormal"):
    median: float
    sigma: float


class Gamma(Record, frozen=True, tag_field="law", tag="gamma"):
    shape: float
    scale: float


class PerDemand(Record, frozen=True, tag_field="law", tag="per-demand"):
    """A demand comes every `interval` hours, and each fails with this probability."""

    probability: float
    interval: float


class Wear(Record, frozen=True, tag_field="law", tag="wear"):
    """It fails when any parameter passes its limit. Each is (mean growth an hour, variance an hour, limit)."""

    parameters: tuple[tuple[float, float, float], ...]


class RisingRate(Record, frozen=True, tag_field="law", tag="rising-rate"):
    """Steps of wear come at `wear_rate`, and each adds `increment` to a failure rate that starts at `rate`."""

    rate: float
    wear_rate: float
    increment: float


Law = Exponential | Constant | Fixed | Weibull | Normal | Lognormal | Gamma | PerDemand | Wear | RisingRate
