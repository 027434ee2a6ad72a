"""GHS geometry files. They are always in feet, with x aft and y to starboard.

A line of one star begins a shape (its sections), of two a component (a shape, placed), and of three a part. The hull is
the components of the parts that displace water.
"""

import re
from collections.abc import Iterator

import numpy as np
from manifold3d import Manifold, OpType

from solvers.errors import InputError
from solvers.files.hulls.meshes import numbers_in
from solvers.stability.lofting import HalfSection, loft
from solvers.stability.mending import Mesh, Points
from solvers.stability.solid import manifold_of, mesh_of

_DISPLACER = 1


class _Record:
    """The lines that follow one line of stars."""

    def __init__(self, start: int, lines: list[tuple[int, str]]) -> None:
        self.line, self._lines = start, iter(lines)

    def text(self) -> str:
        self.line, text = next(self._lines, (self.line, ""))
        if not text:
            raise InputError(f"line {self.line}: the record ends too early; the file may be truncated")
        return text

    def name(self) -> str:
        return self.text().partition("\\")[0].strip().upper()

    def numbers(self, count: int) -> list[float]:
        return numbers_in(re.split(r"\s*,\s*|\s+", self.text()), count, self.line)

    def count(self) -> int:
        return int(self.numbers(1)[0])


def read_ghs(text: str) -> Mesh:
    """In feet, with x forward and y to port."""
    shapes, components, wanted = {}, {}, []
    for stars, record in _records(text):
        name = record.name()
        if stars == 1:
            shapes[name] = record
        elif stars == 2:
            components[name] = (record.count(), record.numbers(1)[0], record.numbers(3), record.name())
        else:
            record.text()  # The fluid.
            if record.count() == _DISPLACER:
                record.text(), record.text()  # Its density, and a reference point.
                wanted += [record.name() for _ in range(record.count())]
    placed = [components.get(name) for name in wanted] or [(0, 1.0, [0.0, 0.0, 0.0], name) for name in list(shapes)[:1]]
    if not placed or not all(each and each[3] in shapes for each in placed):
        raise InputError("the file has no hull, or names a component or shape that it does not define")
    sections = {name: _sections(shapes[name]) for name in {each[3] for each in placed if each}}
    solids = [
        (effect, _component(side, shift, *sections[shape])) for side, effect, shift, shape in filter(None, placed)
    ]
    added = Manifold.batch_boolean([solid for effect, solid in solids if effect > 0], OpType.Add)
    return mesh_of(Manifold.batch_boolean([added, *(solid for effect, solid in solids if effect < 0)], OpType.Subtract))


def _records(text: str) -> Iterator[tuple[int, _Record]]:
    lines = [(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    starts = [n for n, (_, line) in enumerate(lines) if re.fullmatch(r"\*{1,4}", line)]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        if (stars := len(lines[start][1])) < 4:
            yield stars, _Record(lines[start][0], lines[start + 1 : end])


def _sections(record: _Record) -> tuple[list[HalfSection], bool]:
    """The half sections from aft to fore, and whether they were given whole."""
    sections, whole = [], False
    for _ in range(record.count()):
        place, count = record.numbers(2)
        points = np.array([record.numbers(2) for _ in range(int(count))]).reshape(-1, 2)
        if not len(points):
            raise InputError(f"line {record.line}: the section has no points")
        if points[:, 0].min() < -0.01 * np.ptp(points):
            if abs(points[:, 0].min() + points[:, 0].max()) > 0.02 * np.ptp(points):
                raise InputError(f"line {record.line}: the section is not symmetric; export the hull as STL")
            whole = True
        sections.append((-place, _half(points)))
    return sorted(sections, key=lambda section: section[0]), whole


def _half(points: Points) -> Points:
    """The starboard points, from the keel up, wherever the outline starts and whichever way it runs."""
    (y, z), tolerance = points.T, 1e-3 * np.ptp(points)
    if (y * np.roll(z, -1) - np.roll(y, -1) * z).sum() < 0:
        points = points[::-1]
    on_centreline = np.flatnonzero(np.abs(points[:, 0]) <= tolerance)
    if len(on_centreline) and points[on_centreline, 1].min() < points[:, 1].mean():
        points = np.roll(points, -on_centreline[points[on_centreline, 1].argmin()], axis=0)
    to_port = np.append(points[:, 0] < -tolerance, True).argmax()
    return points[:to_port] if to_port else points[points[:, 0] >= -tolerance]


def _component(side: int, shift: list[float], sections: list[HalfSection], whole: bool) -> Manifold:
    """`side` is 1 for starboard, −1 for port and 0 for both."""
    solid = manifold_of(loft(sections))
    if whole or (side == 0 and not shift[1]):
        return solid.translate((-shift[0], -shift[1] * (side or 1), shift[2]))
    starboard = solid.trim_by_plane((0, -1, 0), 0).translate((-shift[0], -shift[1], shift[2]))
    port = starboard.mirror((0, 1, 0))
    return starboard + port if side == 0 else starboard if side > 0 else port
