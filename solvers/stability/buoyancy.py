"""The volume and moments of a body below any plane, exactly, for many planes at once.

Each triangle, with a point on the waterplane, makes a tetrahedron. The waterplane itself then adds no volume, so
it need never be built. A triangle that the plane crosses has one corner alone on its side, and the tetrahedron of that
corner is added or taken away.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.stability.mending import Faces, Mesh, Points

# By the pattern of a triangle's submerged corners: the lone corner, whether it is added or taken away, and whether the
# whole triangle counts first.
_LONE = np.array([0, 0, 1, 2, 2, 1, 0, 0])
_SIGN = np.array([0, 1, 1, -1, 1, -1, -1, 0], float)
_WHOLE = np.array([0, 0, 0, 1, 0, 1, 1, 1], float)
_CROSSED = _SIGN != 0


class Part(NamedTuple):
    """A mesh with the sums over each triangle that do not depend on the plane."""

    vertices: Points
    faces: Faces
    terms: Points

    @classmethod
    def of(cls, mesh: Mesh, origin: Points) -> "Part":
        vertices = mesh.vertices - origin
        a, b, c = vertices[mesh.faces].transpose(1, 0, 2)
        normal, total = np.cross(b - a, c - a), a + b + c
        # Six times the tetrahedron with apex p is [a·n, n]·[1, −p]; its centroid is (total + p) / 4.
        volume = np.column_stack([(a * normal).sum(axis=1), normal])
        return cls(vertices, mesh.faces, np.hstack([volume, (volume[:, None, :] * total[:, :, None]).reshape(-1, 12)]))


class Immersion(NamedTuple):
    """One entry a plane. Coordinates are along that plane's own axes: forward, to port, up."""

    volume: Points
    # Of the volume, with a row an axis.
    moments: Points
    area: Points
    # Of the waterplane: ∫x, ∫y, and ∫x², ∫xy, ∫y².
    first: Points
    second: Points


class Body:
    """Parts with weights: the hull with 1, and each flooded space with minus its permeability."""

    def __init__(self, parts: Sequence[tuple[Part, float]]) -> None:
        starts = np.cumsum([0, *(len(part.vertices) for part, _ in parts)])
        self.vertices = np.vstack([part.vertices for part, _ in parts])
        self._corners = np.vstack(
            [part.faces + start for (part, _), start in zip(parts, starts, strict=False)]
        ).T.copy()
        self._weights = np.repeat([weight for _, weight in parts], [len(part.faces) for part, _ in parts])
        self._terms = np.vstack([part.terms for part, _ in parts]) * self._weights[:, None]
        self.volume = float(self._terms[:, 0].sum() / 6)

    def below(self, axes: Points, levels: Points) -> Immersion:
        """`axes` holds for each plane three rows: forward, port and up. The plane is up·point = level."""
        planes, count = len(levels), len(self.vertices)
        local = (axes.transpose(1, 0, 2).reshape(-1, 3) @ self.vertices.T).reshape(3, planes, count)
        local[2] -= levels[:, None]
        wet = (local[2] < 0).T.copy().view(np.uint8)
        pattern = wet[self._corners[0]] + 2 * wet[self._corners[1]] + 4 * wet[self._corners[2]]
        sums = (_WHOLE.take(pattern).T @ self._terms).reshape(planes, 4, 4)
        apex = np.column_stack([np.ones(planes), -levels[:, None] * axes[:, 2]])
        whole = np.einsum("pij,pj->pi", sums, apex)
        volume = whole[:, 0]
        moments = np.einsum("pij,pj->ip", axes, whole[:, 1:])
        moments[2] -= 3 * levels * volume

        crossed = np.flatnonzero(_CROSSED.take(pattern))
        face, plane = np.divmod(crossed, planes)
        kind, flat = pattern.ravel()[crossed], local.reshape(3, -1)
        lone, offset = _LONE[kind], plane * count
        a, b, c = (flat.take(self._corners[(lone + step) % 3, face] + offset, axis=1) for step in range(3))
        (x1, y1), (x2, y2) = (a[:2] + a[2] / (a[2] - other[2]) * (other[:2] - a[:2]) for other in (b, c))
        # Twice the area that the cut sweeps on the waterplane, as seen from the apex.
        swept = (x2 * y1 - x1 * y2) * _SIGN[kind] * self._weights[face]
        tip, x, y = -a[2] * swept, x1 + x2, y1 + y2
        rows = (tip, tip * (a[0] + x), tip * (a[1] + y), tip * a[2], swept, swept * x, swept * y)
        squares = (swept * (x * x - x1 * x2), swept * (x * y + x1 * y1 + x2 * y2) / 2, swept * (y * y - y1 * y2))
        totals = np.array([np.bincount(plane, row, planes) for row in (*rows, *squares)], float)
        volume = (volume + totals[0]) / 6
        moments = (moments + totals[1:4]) / 24
        moments[2] += levels * volume
        return Immersion(volume, moments, totals[4] / 2, totals[5:7] / 6, totals[7:] / 12)
