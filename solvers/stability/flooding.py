"""One flooding in full: the curve of righting arms, how she lies, and where the water stands."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.model.project import Project, pick
from solvers.model.ship import Loading, Point
from solvers.stability.floating import LoadedShip, axes_at
from solvers.stability.hydrostatics import Upright, upright
from solvers.stability.index import wind_of
from solvers.stability.mending import Points
from solvers.stability.survival import HEELS, Condition, Wind, condition

# Towards the side that she lists to.
_SHOWN = np.arange(-30, 70.1, 1.25)


class Water(NamedTuple):
    """The points p of the ship with up · p = level."""

    up: Point
    level: float

    def height(self, x: float, y: float) -> float:
        return (self.level - self.up[0] * x - self.up[1] * y) / self.up[2]


class Flooding(NamedTuple):
    ship: LoadedShip
    flooded: tuple[str, ...]
    intact: Upright
    wind: Wind
    condition: Condition
    heels: Points
    gz: Points
    intact_gz: Points

    @property
    def water(self) -> Water | None:
        return water_of(self.ship.loading, self.condition)


def water_of(loading: Loading, state: Condition) -> Water | None:
    if math.isnan(state.heel):
        return None
    up = axes_at(np.radians([state.side * state.heel]), np.radians([state.trim]))[0, 2]
    return Water(tuple(up.tolist()), state.level + float(up @ loading.centre_of_gravity))


def flood(project: Project, loading: Loading, flooded: Sequence[str]) -> Flooding:
    names = tuple(pick(project.compartments, name, "compartment").id for name in flooded)
    ship = LoadedShip(project, loading)
    intact, wind, body = upright(ship), wind_of(ship), ship.body(names)
    state = condition(ship, names, ship.float_at(body, HEELS), wind)
    gz, intact_gz = (state.side * ship.float_at(each, state.side * _SHOWN).gz for each in (body, ship.body()))
    return Flooding(ship, names, intact, wind, state, _SHOWN, gz, intact_gz)
