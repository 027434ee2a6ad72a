"""What a curve of righting arms says of survival: list, freeboard, the areas A1 and A2, and the factor s."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from solvers.model.stability import EIGHT_FEET, SeaArea, StabilitySettings
from solvers.model.stability_checks import LARGEST_ANGLE
from solvers.stability.floating import Fate, Floating, LoadedShip, axes_at
from solvers.stability.mending import Points

# Arms are solved at HEELS, and joined by cubics through the four nearest to give FINE.
HEELS = np.linspace(-LARGEST_ANGLE, LARGEST_ANGLE, 19)
FINE = np.linspace(-LARGEST_ANGLE, LARGEST_ANGLE, 361)
UNSOLVED = "the solver did not converge"
_UPRIGHT = len(FINE) // 2
_NEAREST = (np.searchsorted(HEELS, FINE, "right") - 2).clip(0, len(HEELS) - 4)[:, None] + np.arange(4)
_CUBIC = np.array(
    [np.linalg.solve(np.vander(HEELS[near] - at, 4).T, [0, 0, 0, 1]) for near, at in zip(_NEAREST, FINE, strict=True)]
)
REASONS: dict[int, str] = {Fate.SINKS: "she sinks", Fate.PLUNGES: "she goes down by one end", Fate.UNSOLVED: UNSOLVED}


class Wind(NamedTuple):
    arm: float
    roll_back: float
    area_ratio: float
    area_limit: float

    def arms(self, heels: Points) -> Points:
        return np.asarray(self.arm * np.cos(np.radians(heels)) ** 2)


class Condition(NamedTuple):
    """A damaged ship at rest. Angles are in degrees towards `side`, the side that she lists to."""

    # Why she is lost whatever the criteria; empty if she is not. Numbers that cannot be had are then NaN.
    loss: str = ""
    side: int = 1
    heel: float = math.nan
    lolls: bool = False
    trim: float = math.nan
    level: float = math.nan
    freeboard: float = math.nan
    # A1 runs from the heel under wind to `end`; A2 lies over the roll-back to windward.
    wind_heel: float = math.nan
    end: float = math.nan
    a1: float = 0.0
    a2: float = math.nan
    # The largest roll-back that keeps A1 / A2 at the wanted ratio.
    greatest_roll_back: float = 0.0

    @property
    def ratio(self) -> float:
        return 0.0 if not self.a1 > 0 else self.a1 / self.a2 if self.a2 > 0 else math.inf


def refined(values: Points) -> Points:
    return np.asarray((values[_NEAREST] * _CUBIC).sum(axis=1))


def condition(ship: LoadedShip, flooded: Collection[str], floating: Floating, wind: Wind) -> Condition:
    """`floating` is at HEELS. A ship with no preference for a side is tried on both, and given the worse."""
    fates = floating.fates
    if fate := Fate.UNSOLVED if (fates == Fate.UNSOLVED).any() else Fate(fates[len(HEELS) // 2]):
        return Condition(REASONS[fate])
    arms, trims, levels = map(refined, (floating.gz, floating.trim, floating.level))
    open_points = [each.point for each in ship.project.openings if each.compartment not in flooded]
    ups = axes_at(np.radians(FINE), np.radians(trims))[:, 2] if open_points else np.zeros((len(FINE), 3))
    clearance = (ups @ (np.reshape(open_points, (-1, 3)) - ship.gravity).T).min(axis=1, initial=1e9) - levels
    sides = (1, -1) if abs(arms[_UPRIGHT]) < 1e-5 else (-int(np.sign(arms[_UPRIGHT])),)
    found = [
        _on_side(ship, side, side * arms[::side], trims[::side], levels[::side], clearance[::side], wind)
        for side in sides
    ]
    return min(found, key=lambda each: (not each.loss, round(each.ratio, 4)))


def _crossing(values: Points, start: int) -> float:
    """The first angle from FINE[start] on at which the values are not negative; NaN if they end first."""
    stops = np.flatnonzero(~(values[start:] < 0))
    if not len(stops) or np.isnan(values[at := start + stops[0]]):
        return math.nan
    before = values[at - 1] if at and values[at - 1] < 0 else -math.inf
    return float(FINE[at] - (FINE[1] - FINE[0]) * values[at] / (values[at] - before))


def _on_side(
    ship: LoadedShip, side: int, arms: Points, trims: Points, levels: Points, clearance: Points, wind: Wind
) -> Condition:
    balanced = abs(arms[_UPRIGHT]) < 1e-5
    lolls = bool(balanced and arms[_UPRIGHT + 1] < arms[_UPRIGHT])
    heel = 0.0 if balanced and not lolls else _crossing(arms, _UPRIGHT + 1)
    if math.isnan(heel):
        plunges = np.isnan(arms[_UPRIGHT:]).any()
        return Condition(
            REASONS[Fate.PLUNGES] if plunges else f"she capsizes: no equilibrium within {LARGEST_ANGLE}°", side
        )
    trim, level, clear = (float(np.interp(heel, FINE, values)) for values in (trims, levels, clearance))
    up = axes_at(np.radians([side * heel]), np.radians([trim]))[0, 2]
    freeboard = float(((ship.solid.deck - ship.gravity) @ up).min() - level)
    at_rest = Condition("an opening is under water" if clear < 0 else "", side, heel, lolls, trim, level, freeboard)
    reserve = arms - wind.arms(FINE)
    first = _crossing(reserve, int(np.searchsorted(FINE, heel, "right")))
    if math.isnan(first):
        return at_rest
    after = int(np.searchsorted(FINE, first, "right"))
    solved_to = FINE[after - 1 + np.append(np.isnan(reserve[after:]), True).argmax()]
    ends = (
        _crossing(-reserve, after),
        _crossing(-clearance, int(np.searchsorted(FINE, heel))),
        wind.area_limit,
        solved_to,
    )
    end = max(float(np.nanmin(ends)), first)
    swept = np.radians(FINE[1] - FINE[0]) * np.append(0, np.nancumsum(reserve[1:] + reserve[:-1]) / 2)
    at_first, at_end, at_roll = np.interp([first, end, first - wind.roll_back], FINE, swept).tolist()
    a1 = at_end - at_first
    # To windward A2 only grows, so it can be read backwards for the angle at which it reaches A1 / ratio.
    windward = np.append(0, np.maximum.accumulate((swept[:after][::-1] - at_first).clip(0)))
    greatest = float(np.interp(a1 / max(wind.area_ratio, 1e-9), windward, np.append(0, first - FINE[:after][::-1])))
    return at_rest._replace(wind_heel=first, end=end, a1=a1, a2=at_roll - at_first, greatest_roll_back=greatest)


def verdict(state: Condition, settings: StabilitySettings) -> str:
    """Why s is 0 in any sea, or empty."""
    if state.loss:
        return state.loss
    if state.heel >= settings.list_limit:
        return f"she {'lolls' if state.lolls else 'lists'} {settings.list_limit:g}° or more"
    if math.isnan(state.wind_heel):
        return "the wind capsizes her"
    return f"A1 is no more than {settings.least_area_ratio:g} × A2" if state.ratio <= settings.least_area_ratio else ""


def survival_factor(state: Condition, settings: StabilitySettings, sea: SeaArea) -> float:
    """The paper's Table 2 gives three points, and these are straight lines between them."""
    assert sea.wave_height is not None
    if verdict(state, settings):
        return 0.0
    if state.ratio < settings.area_ratio:
        return sea.calm_probability * _between(state.ratio, settings.least_area_ratio, settings.area_ratio)
    rolling = _between(state.greatest_roll_back, settings.roll_back, settings.full_roll_back)
    dry = _between(state.freeboard - settings.freeboard_margin, 0, 0.5 * (sea.wave_height - EIGHT_FEET))
    return sea.calm_probability + (1 - sea.calm_probability) * min(rolling, dry)


def heel_factor(state: Condition, settings: StabilitySettings) -> float:
    """The paper's K, in its form from SOLAS: 1 up to a harmless list, and 0 from the limit."""
    return (
        0.0
        if math.isnan(state.heel)
        else math.sqrt(1 - _between(state.heel, settings.harmless_list, settings.list_limit))
    )


def _between(value: float, low: float, high: float) -> float:
    return min(max((value - low) / (high - low), 0.0), 1.0)
