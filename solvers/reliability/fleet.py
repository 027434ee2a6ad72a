"""The failures to expect in a fleet whose failed items are replaced at once."""

import numpy as np

from solvers.errors import InputError
from solvers.model.laws import Constant, Exponential, Fixed, Law, PerDemand
from solvers.model.refs import Ref
from solvers.model.systems import Concept
from solvers.monitor import UNWATCHED, Monitor
from solvers.reliability.hazards import failed_by, time_at
from solvers.reliability.structure import parts_of

_STEPS = 2000


def fleet_count(law: Law, units: int, hours: float) -> float:
    if not (1 <= units <= 1e9 and 0 <= hours <= 1e9):
        raise InputError("a fleet has from 1 to 1e9 units, which run from 0 to 1e9 hours")
    match law:
        case Exponential(rate):
            return units * rate * hours
        case Constant(probability):
            return units * probability
        case Fixed(life):
            return units * (hours // life if life else 1.0)
        case PerDemand(probability, interval):
            return units * probability * (hours // interval)
    return units * _renewals(law, hours)


def fleet_failures(concept: Concept, ships: int, hours: float, monitor: Monitor = UNWATCHED) -> list[tuple[Ref, float]]:
    """For each item that has a failure law, the most first."""
    laws = {ref: item.failure for ref, item in parts_of(concept).items() if item.failure}
    distinct, counts = set(laws.values()), dict[Law, float]()
    for law in distinct:
        monitor.report(len(counts) / len(distinct), "Counting failures")
        counts[law] = fleet_count(law, ships, hours)
    return sorted(((ref, counts[law]) for ref, law in laws.items()), key=lambda entry: -entry[1])


def _renewals(law: Law, hours: float) -> float:
    """The renewal equation on a grid. After many lives the count grows steadily, so the grid covers only the first."""
    span = min(hours, 30 * float(time_at(law, np.array([3.0]))[0]))
    whole, half = (failed_by(law, (np.arange(_STEPS + 1) + shift).clip(0) * span / _STEPS) for shift in (0, -0.5))
    gains = np.zeros(_STEPS + 1)
    for n in range(1, _STEPS + 1):
        gains[n] = (whole[n] - gains[:n].sum() + gains[1:n] @ half[n:1:-1]) / (1 - half[1])
    return float(gains.sum() + (hours / span - 1) * 2 * gains[_STEPS // 2 + 1 :].sum()) if span else 0.0
