"""A hull from its half sections; and a frigate's sections from her main particulars."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from solvers.errors import InputError
from solvers.model.ship import Hull
from solvers.stability.buoyancy import Body, Part
from solvers.stability.mending import Mesh, Points

SEA_WATER = 1.025
# A section's x, and its points (half breadth, z) from the keel up and over the deck.
HalfSection = tuple[float, Points]

_STATIONS, _POINTS_BELOW_WATER = 23, 7


def to_hull(mesh: Mesh) -> Hull:
    vertices = mesh.vertices.round(max(0, 8 - int(np.log10(np.ptp(mesh.vertices, axis=0).max())))) + 0.0
    return Hull(tuple(map(tuple, vertices.tolist())), tuple(map(tuple, mesh.faces.tolist())))


def to_mesh(hull: Hull) -> Mesh:
    return Mesh(np.array(hull.vertices, float).reshape(-1, 3), np.array(hull.faces, np.int64).reshape(-1, 3))


def loft(sections: Sequence[HalfSection], by_height: bool = False) -> Mesh:
    """Join each section to the next by triangles that keep every point. The sections run from aft to fore.

    Points are paired by their share of the girth or, for sections that only rise, `by_height`.
    """
    if len(sections) < 2:
        raise InputError("a hull needs at least two sections")
    # The two sides are kept a hair apart, so that a stem or a keel is never a fold of no thickness.
    hair = 2e-6 * (sections[-1][0] - sections[0][0])
    vertices, rings, girths, count = [], [], [], 0
    for x, points in sections:
        points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1, initial=0) > hair)]
        points = points if len(points) > 1 else np.vstack([points, points + (0, 2 * hair)])  # noqa: RUF005
        points = points[int(points[0, 0] <= hair and len(points) > 2 and points[0, 1] == points[1, 1]) :]
        vertices.append(np.column_stack([np.full(len(points), x), np.maximum(points[:, 0], hair), points[:, 1]]))
        rings.append(list(range(count, count := count + len(points))))
        # The girth still settles the order along a flat bottom or deck.
        girths.append(points[:, 1] + hair * _girth_shares(points) if by_height else _girth_shares(points))
    port = [
        face for (a, b), shares in zip(pairwise(rings), pairwise(girths), strict=True) for face in _strip(a, b, *shares)
    ]
    # What is left open is the rim of the port side, which is joined straight across to its mirror image.
    rim = [*rings[0], *(ring[-1] for ring in rings[1:-1]), *rings[-1][::-1], *(ring[0] for ring in rings[-2:0:-1])]
    across = [face for a, b in pairwise([*rim, rim[0]]) for face in ((b, a, a + count), (b, a + count, b + count))]
    half, faces = np.vstack(vertices), np.array(port)
    return Mesh(np.vstack([half, half * [1, -1, 1]]), np.vstack([faces, faces[:, ::-1] + count, across]))


def _girth_shares(points: Points) -> Points:
    """0 at the keel, 1 at the deck edge and 2 at the last point, so that deck edges meet deck edges."""
    girth = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    edge = max(int((points[:, 1] + 0.2 * points[:, 0]).argmax()), 1)
    return np.asarray(np.interp(girth, [0, girth[edge], girth[-1] + 1e-12], [0, 1, 2]))


def _strip(aft: list[int], fore: list[int], aft_shares: Points, fore_shares: Points) -> list[tuple[int, int, int]]:
    faces, a, f = [], 0, 0
    while a < len(aft) - 1 or f < len(fore) - 1:
        if f == len(fore) - 1 or (a < len(aft) - 1 and aft_shares[a + 1] <= fore_shares[f + 1]):
            faces.append((aft[a], aft[a + 1], fore[f]))
            a += 1
        else:
            faces.append((aft[a], fore[f + 1], fore[f]))
            f += 1
    return faces


def frigate_form(length: float, beam: float, draught: float, depth: float, displacement: float, aft: float = 0) -> Hull:
    """A round-bilged, transom-sterned, flush-decked form, filled out until it displaces this much at this draught."""
    if not (min(length, beam, draught) >= 0.01 and max(length, beam, depth) <= 2000 and depth > draught):
        raise InputError("the sizes must lie between 0.01 and 2,000 m, and the depth must exceed the draught")

    def tonnes(fullness: float) -> float:
        body = Body([(Part.of(loft(_sections(length, beam, draught, depth, fullness)), np.zeros(3)), 1.0)])
        return SEA_WATER * float(body.below(np.eye(3)[None], np.array([draught])).volume[0])

    if beam > length:
        raise InputError("the beam must not exceed the length")
    fine, full = 1.0, 12.0
    if not tonnes(fine) <= displacement <= tonnes(full):
        raise InputError(f"with these sizes this form can displace from {tonnes(fine):,.0f} to {tonnes(full):,.0f} t")
    for _ in range(30):
        middle = (fine + full) / 2
        fine, full = (middle, full) if tonnes(middle) < displacement else (fine, middle)
    return to_hull(loft([(aft + x, points) for x, points in _sections(length, beam, draught, depth, fine)]))


def _sections(length: float, beam: float, draught: float, depth: float, fullness: float) -> list[HalfSection]:
    """Below the waterline each is a quarter of a superellipse, whose exponent is the fullness; above it they flare."""
    sections, turn = [], np.linspace(0, np.pi / 2, _POINTS_BELOW_WATER)
    for along in np.linspace(0, 1, _STATIONS).tolist():
        run, entrance = max(1 - along / 0.42, 0), max(along - 0.46, 0) / 0.54
        at_water = beam / 2 * (1 - 0.24 * run**2) * (1 - entrance**2.1)
        at_deck = beam / 2 * 1.08 * (1 - 0.17 * run**2) * (1 - entrance**3.4)
        keel = draught * (0.82 * max(1 - along / 0.3, 0) ** 1.6 + 0.9 * max(along / 0.09 - 0.91 / 0.09, 0) ** 2.5)
        power = 2 / (1 + (fullness - 1) * (1 - 0.6 * entrance))
        below = np.column_stack(
            [at_water * np.sin(turn) ** power, draught - (draught - keel) * np.cos(turn).round(15) ** power]
        )
        sections.append((along * length, np.vstack([below, (at_deck, depth)])))
    return sections
