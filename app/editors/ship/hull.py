"""The hull and the water in the ship view. The outlines are cut in the background, since a hull can be large."""

from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF, QTransform

from app.drawing.section import PLAN, PROFILE
from app.editors import marks
from app.look import theme
from solvers.model.ship import Compartment, Hull, Point
from solvers.stability.flooding import Water
from solvers.stability.solid import solid_of

# Among the colours of a series.
_WATER = 1


class Outlines(NamedTuple):
    """By pane, in the drawing's coordinates."""

    by_axis: dict[int, list[list[list[float]]]]
    # Compartments are clipped below this height; above it they may stand on the deck.
    deck: float
    cut: float

    def path(self, axis: int) -> QPainterPath:
        path = QPainterPath()
        for outline in self.by_axis[axis]:
            path.addPolygon(QPolygonF([QPointF(*point) for point in outline]))
            path.closeSubpath()
        return path

    def inside(self, box: QRectF) -> QRectF:
        """A box of the plan, narrowed to the hull's breadth at its middle."""
        if self.cut >= self.deck:
            return box
        x, edges = box.center().x(), (pairwise([*outline, outline[0]]) for outline in self.by_axis[PLAN])
        sides = [
            y0 + (y1 - y0) * (x - x0) / (x1 - x0) for (x0, y0), (x1, y1) in chain(*edges) if (x0 <= x) != (x1 <= x)
        ]
        return (
            box.intersected(QRectF(box.left(), min(sides), box.width(), max(sides) - min(sides))) if sides else QRectF()
        )


def cut_outlines(hull: Hull, cut: float) -> Iterator[Outlines]:
    solid = solid_of(hull)
    deck = float(solid.deck[:, 2].min())
    found = {PROFILE: solid.profile, PLAN: solid.waterplane(cut) or solid.waterplane(deck - 1e-3)}
    yield Outlines({axis: [(each * (1, -1)).tolist() for each in found[axis]] for axis in found}, deck, cut)


def paint_hull(painter: QPainter, transform: QTransform, outlines: Outlines, axis: int) -> None:
    """What a box holds beyond the hull is faded out, not removed, since its edges can still be dragged."""
    colours, path, outside = theme.current(), transform.map(outlines.path(axis)), QRectF(painter.window())
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.strokePath(path, marks.pen(colours.muted, 2.5))
    if axis == PROFILE or outlines.cut < outlines.deck:
        if axis == PROFILE:
            outside.setTop(transform.map(QPointF(0, -outlines.deck)).y() + 2)
        painter.setClipRect(outside)
        mask = QPainterPath(path)
        mask.addRect(outside)
        painter.fillPath(mask, theme.tinted(colours.base, 0.85))
    painter.restore()


def paint_water(painter: QPainter, transform: QTransform, water: Water, hull: Outlines) -> None:
    """On the profile: at the centreline, and dashed at her two sides."""
    extent, sides, blue = hull.path(PROFILE).boundingRect(), hull.path(PLAN).boundingRect(), theme.series_colour(_WATER)
    aft, fore = extent.left() - 0.01 * extent.width(), extent.right() + 0.01 * extent.width()
    for y in (0.0, -sides.top(), -sides.bottom()):
        painter.setPen(marks.pen(blue, 1, Qt.PenStyle.DashLine) if y else marks.pen(blue, 2.5))
        painter.drawLine(transform.map(QLineF(aft, -water.height(aft, y), fore, -water.height(fore, y))))


def paint_flooded(
    painter: QPainter, transform: QTransform, box: QRectF, in_front: bool, level: tuple[Water, Compartment] | None
) -> None:
    """Outlined as open to the sea, and filled as far up as the water stands in the middle of its breadth."""
    blue, wet = theme.series_colour(_WATER), QPolygonF(box)
    if level is not None:
        water, y = level[0], sum(level[1].y) / 2
        aft, fore = (QPointF(x, -water.height(x, y)) for x in (box.left(), box.right()))
        floor = max(box.bottom(), aft.y(), fore.y()) + 1
        wet = wet.intersected(QPolygonF([aft, fore, QPointF(fore.x(), floor), QPointF(aft.x(), floor)]))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.tinted(blue, 0.35 if in_front else 0.15))
    painter.drawPolygon(transform.map(wet))
    painter.setPen(marks.pen(blue, 1.5, Qt.PenStyle.SolidLine if in_front else Qt.PenStyle.DashLine))
    painter.setBrush(theme.tinted(blue, 0.07))
    painter.drawRect(transform.mapRect(box))


def paint_openings(painter: QPainter, transform: QTransform, points: list[Point], axis: int) -> None:
    painter.setPen(marks.pen(theme.current().warning, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for point in points:
        painter.drawEllipse(transform.map(QPointF(point[0], -point[axis])), 3.5, 3.5)
