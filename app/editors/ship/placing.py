"""Gestures that change where things are in the ship: components, waypoints, and the cut itself."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from app.drawing.section import depth_axis
from app.editors import marks
from app.editors.canvas import Gesture, Modifiers
from app.editors.selecting import Select
from app.editors.ship.painting import draw_line
from app.editors.ship.pane import Pane
from app.look import theme
from solvers.model.edits.lists import Changes, set_fields
from solvers.model.edits.routes import follow_ends
from solvers.model.refs import Kind, Ref, find
from solvers.model.routing import full_path, path_length


def paint_target(painter: QPainter, pane: Pane, compartment: str | None, position: QPointF, words: str = "") -> None:
    """Mark the compartment that something is about to be put in."""
    if compartment is not None:
        painter.setPen(marks.pen(theme.current().accent, 2))
        painter.setBrush(theme.tinted(theme.current().accent, 0.2))
        painter.drawRect(pane.transform.mapRect(pane.view.rect(compartment)))
        marks.badge(painter, position, pane.view.geometry[compartment].label + words)


class _ToCompartment(Select):
    """Drags something out of `home`, keeping to the same lane or deck where there is one."""

    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers, home: str) -> None:
        super().__init__(pane, position, modifiers)
        self.pane, self.home = pane, home
        self.target: str | None = None

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        super().move(position, modifiers)
        view = self.pane.view
        depth = None if self.home in view.in_cut else view.geometry[self.home].centre[depth_axis(view.axis)]
        self.target = view.compartment_at(self.point, depth)


class MoveComponents(_ToCompartment):
    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers, grabbed: Ref) -> None:
        super().__init__(pane, position, modifiers, pane.document.item(grabbed).compartment)
        selected = pane.document.selected(Kind.COMPONENT)
        self._refs = selected if grabbed in selected else [grabbed]

    def paint(self, painter: QPainter) -> None:
        paint_target(painter, self.pane, self.target, self.pane.to_screen(self.point))

    def finish(self) -> None:
        if self.target is not None:
            self.pane.document.select(self._refs)
            self.pane.document.update("Move components", {ref: {"compartment": self.target} for ref in self._refs})


class MoveWaypoint(_ToCompartment):
    """Dragging a route makes a waypoint, or moves the one that was grabbed."""

    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers, ref: Ref, by_handle: bool = False) -> None:
        self._by_handle = by_handle
        view, point = pane.view, pane.to_drawing(position)
        self._ref, self._connection, self._path = ref, pane.document.item(ref), view.paths[ref.id]

        def distance(name: str) -> tuple[bool, bool, float]:
            away = (view.handle(ref.id, name) - point).manhattanLength()
            return not view.rect(name).contains(point), name not in self._connection.via, away

        super().__init__(pane, position, modifiers, min(filter(view.shows, self._path), key=distance))
        self._preview = self._path

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        before = self.target
        super().move(position, modifiers)
        if self.target != before:
            project = self.pane.document.project
            edited = follow_ends(project, set_fields(project, self._changes()))
            self._preview = full_path(find(edited, self._ref), self.pane.view.places)

    def paint(self, painter: QPainter) -> None:
        view, connection = self.pane.view, self._connection
        painter.setPen(marks.pen(theme.current().accent, 3))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if self._preview:
            draw_line(painter, self.pane, view.line(connection.id, self._preview, connection.source, connection.target))
        length = f", route {path_length(view.geometry, self._preview):.0f} m"
        paint_target(painter, self.pane, self.target, self.pane.to_screen(self.point), length)

    def finish(self) -> None:
        self.pane.document.select([self._ref])
        self.pane.document.update("Move waypoint", self._changes())

    def click(self) -> None:
        if not self._by_handle:  # The route must stay selected for a double-click on its handle.
            super().click()

    def _changes(self) -> Changes:
        if self.target is None:
            return {}
        grabbed_at = self._path.index(self.home)
        others = [name for name in self._connection.via if name not in (self.home, self.target)]
        earlier = sum(name in self._path[:grabbed_at] for name in others)
        return {self._ref: {"via": (*others[:earlier], self.target, *others[earlier:])}}


class MoveCut(Gesture):
    def __init__(self, pane: Pane, position: QPointF) -> None:
        self._pane = pane
        self.move(position, Modifiers.NoModifier)

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        extent = self._pane.view.extent
        height = min(max(self._pane.to_drawing(position).y(), extent.top() + 0.01), extent.bottom())
        self._pane.state.cut_at(self._pane.axis, round(-height, 2))

    def paint(self, painter: QPainter) -> None:
        y = round(self._pane.to_screen(QPointF(0, -self._pane.state.cuts[self._pane.axis])).y())
        painter.setPen(marks.pen(theme.current().accent, 1, Qt.PenStyle.DashLine))
        painter.drawLine(0, y, self._pane.width(), y)
