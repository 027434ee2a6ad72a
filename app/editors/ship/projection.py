"""The ship as one pane sees it. Coordinates are metres: x to the right, and minus the pane's axis downwards."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from app.editors.ship.state import PROFILE, depth_axis
from app.editors.ship.tracks import XY, Frame, assign_tracks, polyline, track_point
from solvers.model.geometry import geometry_of
from solvers.model.routing import full_path, places_of
from solvers.model.ship import Box, Compartment
from solvers.model.systems import Concept


class Spot(NamedTuple):
    """Where a component is drawn, and how much room it has."""

    centre: XY
    size: float
    # The width that its label may take.
    room: float


def frame_of(box: Box, axis: int) -> Frame:
    return box[0][0], -box[axis][1], box[0][1], -box[axis][0]


def rect_of(frame: Frame) -> QRectF:
    return QRectF(frame[0], frame[1], frame[2] - frame[0], frame[3] - frame[1])


class Projection:
    """The profile shows all components and routes, whatever their y. The plan shows those of its deck."""

    def __init__(self, compartments: tuple[Compartment, ...], concept: Concept, axis: int, cut: float) -> None:
        self.compartments, self.concept, self.axis, self.cut = compartments, concept, axis, cut
        self.geometry = geometry_of(compartments)
        self.frames = {item.id: frame_of(item.box, axis) for item in compartments}
        depth = depth_axis(axis)
        self.in_cut = {item.id: item for item in compartments if item.box[depth][0] <= cut < item.box[depth][1]}
        self.places = places_of(concept)
        self.paths = {connection.id: full_path(connection, self.places) for connection in concept.connections}

    def rect(self, compartment: str) -> QRectF:
        return rect_of(self.frames[compartment])

    def shows(self, compartment: str | None) -> bool:
        return compartment is not None and (self.axis == PROFILE or compartment in self.in_cut)

    @cached_property
    def extent(self) -> QRectF:
        if not self.frames:
            return QRectF(0, -12, 80, 12) if self.axis == PROFILE else QRectF(0, -6, 80, 12)
        (left, top, _, _), (_, _, right, bottom) = (
            pick(list(self.frames.values()), axis=0) for pick in (np.min, np.max)
        )
        return rect_of((left, top, right, bottom))

    @cached_property
    def spots(self) -> dict[str, Spot]:
        """Components whose compartments lie one behind the other share out the room between them."""
        sharing = defaultdict(list)
        for name, place in self.places.items():
            if place is not None and self.shows(place):
                sharing[self.frames[place]].append(name)
        spots = {}
        for (left, top, right, bottom), names in sharing.items():
            width, height = right - left, (bottom - top) * 0.62
            size, columns = max(
                (min(width / n, height / math.ceil(len(names) / n)), n) for n in range(1, len(names) + 1)
            )
            pitch, rows = min(width / columns, size * 1.5), math.ceil(len(names) / columns)
            for number, name in enumerate(names):
                row, column = divmod(number, columns)
                x = (left + right) / 2 + (column - (columns - 1) / 2) * pitch
                spots[name] = Spot(
                    (x, bottom - height / 2 + (row - (rows - 1) / 2) * size),
                    size * 0.94,
                    pitch if columns > 1 else width,
                )
        return spots

    @cached_property
    def tracks(self) -> dict[str, float]:
        shown = {name: [self.frames[step] for step in path if self.shows(step)] for name, path in self.paths.items()}
        return assign_tracks(shown)

    @cached_property
    def lines(self) -> dict[str, list[list[XY]]]:
        """For each connection, the pieces of its route that this pane shows."""
        lines = {}
        for connection in self.concept.connections:
            runs = [(shown, list(run)) for shown, run in groupby(self.paths[connection.id], self.shows)]
            lines[connection.id] = [
                self.line(
                    connection.id,
                    run,
                    connection.source if n == 0 else "",
                    connection.target if n == len(runs) - 1 else "",
                )
                for n, (shown, run) in enumerate(runs)
                if shown
            ]
        return lines

    def line(self, connection: str, path: Sequence[str], source: str, target: str) -> list[XY]:
        start, end = (self.spots[name].centre if name in self.spots else None for name in (source, target))
        return polyline(tuple(map(self.frames.__getitem__, path)), self.tracks[connection], start, end)

    def handle(self, connection: str, compartment: str) -> QPointF:
        return QPointF(*track_point(self.frames[compartment], self.tracks[connection]))

    def compartment_at(self, point: QPointF, depth: float | None = None) -> str | None:
        """The compartment that is cut there, or that holds `depth`. In the profile, failing that, the nearest."""
        found = self.compartments_through(point)
        depth, axis = self.cut if depth is None else depth, depth_axis(self.axis)
        exact = [name for name in found if self.geometry[name].box[axis][0] <= depth < self.geometry[name].box[axis][1]]
        if exact or self.axis != PROFILE:
            return exact[-1] if exact else None
        return min(found, key=lambda name: abs(self.geometry[name].centre[axis] - depth), default=None)

    def compartments_through(self, point: QPointF) -> list[str]:
        at, axes = np.array([point.x(), -point.y()]), [0, self.axis]
        inside = ((self.geometry.low[:, axes] <= at) & (at < self.geometry.high[:, axes])).all(axis=1)
        return [self.geometry.ids[number] for number in np.flatnonzero(inside)]

    def connections_near(self, point: QPointF, reach: float) -> Iterator[str]:
        owners, starts, ends = self._segments
        along, offset = ends - starts, np.array([point.x(), point.y()]) - starts
        share = ((offset * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-12)).clip(0, 1)
        distance = np.linalg.norm(offset - share[:, None] * along, axis=1)
        near = np.flatnonzero(distance <= reach)
        return iter(dict.fromkeys(owners[number] for number in near[distance[near].argsort()]))

    @cached_property
    def _segments(self) -> tuple[list[str], np.ndarray, np.ndarray]:
        segments = [(name, pair) for name, pieces in self.lines.items() for piece in pieces for pair in pairwise(piece)]
        ends = np.array([pair for _, pair in segments], dtype=float).reshape(-1, 2, 2)
        return [name for name, _ in segments], ends[:, 0], ends[:, 1]
