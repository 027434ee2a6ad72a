"""The upright, intact ship: her hydrostatic particulars, and the wind's heeling arm."""

from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, OpType
from numpy.typing import ArrayLike

from solvers.errors import InputError
from solvers.model.project import Project
from solvers.stability.buoyancy import Body, Part
from solvers.stability.floating import LoadedShip, axes_at
from solvers.stability.lofting import SEA_WATER
from solvers.stability.mending import Points
from solvers.stability.solid import solid_of


class Particulars(NamedTuple):
    draught: float
    volume: float
    displacement: float
    lcb: float
    kb: float
    waterplane_area: float
    lcf: float
    kmt: float
    kml: float
    tonnes_per_cm: float


class Upright(NamedTuple):
    """A loading at rest. Draughts are above the baseline, at the hull's ends and at its middle."""

    draught_aft: float
    draught: float
    draught_fore: float
    trim: float
    gm: float
    windage: float
    # From half the draught to the centre of the exposed profile.
    wind_lever: float
    waterline_length: float


def hydrostatics(project: Project, draughts: ArrayLike | None = None) -> list[Particulars]:
    """On an even keel; by default at round draughts from keel to deck. Any with no waterplane is left out."""
    solid = solid_of(project.hull)
    levels = _round_levels(solid.low[2], solid.deck[:, 2].min()) if draughts is None else np.asarray(draughts, float)
    body = Body([(Part.of(solid.mesh, np.zeros(3)), 1.0)])
    wet = body.below(axes_at(0 * levels, 0 * levels), levels)
    rows = []
    for n in np.flatnonzero((wet.area > 1e-12) & (wet.volume > 1e-12)).tolist():
        volume, area = wet.volume[n], wet.area[n]
        (lcb, _, kb), radii = wet.moments[:, n] / volume, (wet.second[::2, n] - wet.first[:, n] ** 2 / area) / volume
        numbers = (
            levels[n],
            volume,
            SEA_WATER * volume,
            lcb,
            kb,
            area,
            wet.first[0, n] / area,
            kb + radii[1],
            kb + radii[0],
        )
        rows.append(Particulars(*map(float, (*numbers, SEA_WATER * area / 100))))
    return rows


def _round_levels(keel: float, deck: float) -> Points:
    power = 10 ** np.floor(np.log10(least := max(deck - keel, 1e-6) / 25))
    step = next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= least)
    return np.asarray((step * np.arange(np.floor(keel / step) + 1, np.ceil(deck / step))).round(12))


def wind_outline(project: Project) -> CrossSection:
    if len(project.wind_profile) >= 3:
        points = np.array(project.wind_profile, float)
        return CrossSection([points]) + CrossSection([points[::-1].copy()])  # Only an anticlockwise one is filled.
    solid = solid_of(project.hull)
    # A box that reaches down into the hull is bounded by it; only those on deck add to the outline.
    on_deck = (item for item in project.compartments if item.z[0] >= solid.deck[:, 2].min() - 0.1 * solid.high[2])
    houses = (
        CrossSection.square((x[1] - x[0], z[1] - z[0])).translate((x[0], z[0]))
        for x, _, z in (item.box for item in on_deck)
    )
    return CrossSection.batch_boolean([CrossSection(solid.profile), *houses], OpType.Add)


def upright(ship: LoadedShip) -> Upright:
    at_rest = ship.float_at(ship.body(), [0])
    if at_rest.fates[0]:
        most = SEA_WATER * ship.solid.mesh.volume
        cause = (
            f"the whole hull displaces only {most:,.0f} t"
            if ship.volume >= ship.solid.mesh.volume
            else "she goes down by one end: check its LCG"
        )
        raise InputError(f"loading '{ship.loading.id}' does not float even intact: {cause}")
    trim, (lcg, _, kg) = np.radians(at_rest.trim[0]), ship.gravity

    def water_at(x: float) -> float:
        return float(kg + (at_rest.level[0] + np.sin(trim) * (x - lcg)) / np.cos(trim))

    aft, fore, far = ship.solid.low[0], ship.solid.high[0], 1e5
    air = [(aft - far, water_at(aft - far)), (fore + far, water_at(fore + far)), (fore + far, 1e7), (aft - far, 1e7)]
    area, height = _area_and_height((wind_outline(ship.project) ^ CrossSection([np.array(air)])).to_polygons())
    draught = water_at((aft + fore) / 2)
    length = float(np.ptp(np.vstack(ship.solid.waterplane(draught) or [np.array([[aft, 0], [fore, 0]])])[:, 0]))
    gm = float(at_rest.transverse_gm[0])
    return Upright(
        water_at(aft), draught, water_at(fore), float(at_rest.trim[0]), gm, area, height - draught / 2, length
    )


def _area_and_height(outlines: list[Points]) -> tuple[float, float]:
    area = moment = 0.0
    for outline in outlines:
        (x, z), (next_x, next_z) = outline.T, np.roll(outline, -1, axis=0).T
        swept = x * next_z - next_x * z
        area, moment = area + swept.sum() / 2, moment + (swept * (z + next_z)).sum() / 6
    return float(area), float(moment / area) if area else 0.0


def wind_arm(ship: LoadedShip, at_rest: Upright, knots: float) -> float:
    """Upright, in metres. It falls with the square of the cosine of the heel."""
    force = ship.project.stability.wind_coefficient * knots**2 * at_rest.windage
    return force * at_rest.wind_lever / (1000 * ship.loading.displacement)
