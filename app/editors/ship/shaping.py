"""Gestures that change compartments: draw, move, resize, split and paint."""

from collections.abc import Mapping

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from app.drawing.section import PROFILE, frame_of
from app.editors import marks
from app.editors.canvas import Gesture, Modifiers
from app.editors.selecting import Select
from app.editors.ship.pane import Pane
from app.editors.ship.projection import rect_of
from app.editors.ship.state import Tool
from app.look import theme
from solvers.model.edits.compartments import split
from solvers.model.edits.lists import add, fresh_id, ids_taken
from solvers.model.geometry import TOLERANCE
from solvers.model.refs import Kind, Ref, ids_of
from solvers.model.ship import Box, Compartment, Span

_SMALLEST = 0.1


def _with_span(box: Box, axis: int, span: Span) -> Box:
    x, y, z = ((round(span[0], 6), round(span[1], 6)) if each == axis else box[each] for each in range(3))
    return x, y, z


class _Reshape(Select):
    """Shows `boxes` while the mouse moves, with a read-out, and then gives them to the compartments."""

    label = ""

    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers) -> None:
        super().__init__(pane, position, modifiers)
        self.pane = pane
        self.boxes: Mapping[str, Box] = {}

    def paint(self, painter: QPainter) -> None:
        pane, colours = self.pane, theme.current()
        clash = len(self.boxes) <= 50 and any(
            name not in self.boxes for box in self.boxes.values() for name in pane.view.geometry.intersecting(box)
        )
        colour = colours.warning if clash else colours.accent
        painter.setPen(marks.pen(colour, 2))
        painter.setBrush(theme.tinted(colour, 0.25))
        for box in self.boxes.values():
            painter.drawRect(pane.transform.mapRect(rect_of(frame_of(box, pane.axis))))
        for box in list(self.boxes.values())[:1]:
            spans = ", ".join(f"{'xyz'[axis]} {box[axis][0]:g} to {box[axis][1]:g}" for axis in (0, pane.axis))
            marks.badge(painter, pane.to_screen(self.point), f"{spans} m" + (", overlaps" if clash else ""))

    def finish(self) -> None:
        changes = {Ref(Kind.COMPARTMENT, name): dict(zip("xyz", box, strict=True)) for name, box in self.boxes.items()}
        self.pane.document.update(self.label, changes)


class Move(_Reshape):
    label = "Move compartments"

    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers, grabbed: str) -> None:
        super().__init__(pane, position, modifiers)
        selected = ids_of(pane.document.selection, Kind.COMPARTMENT)
        self._names = list(dict.fromkeys([grabbed, *selected])) if grabbed in selected else [grabbed]

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        super().move(position, modifiers)
        pane, dragged = self.pane, self.point - self.start
        boxes = {name: pane.view.geometry[name].box for name in self._names}
        for axis, shift in ((0, dragged.x()), (pane.axis, -dragged.y())):
            if abs(shift) * pane.scale > 4:  # A drag along one axis leaves the other exactly as it was.
                faces = [face + shift for face in boxes[self._names[0]][axis]]
                shift += pane.snap_shift(axis, faces, modifiers, self._names)
                boxes = {n: _with_span(b, axis, (b[axis][0] + shift, b[axis][1] + shift)) for n, b in boxes.items()}
        self.boxes = boxes

    def finish(self) -> None:
        self.pane.document.select(Ref(Kind.COMPARTMENT, name) for name in self._names)
        super().finish()


class Resize(_Reshape):
    """Neighbours that lie wholly against the dragged face follow it, as a bulkhead has two sides. Alt leaves them."""

    label = "Resize compartment"

    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers, name: str, side: tuple[int, int]) -> None:
        super().__init__(pane, position, modifiers)
        self._own = pane.view.geometry[name]
        # For each axis that is dragged, the end of the span that moves.
        self._ends = {
            axis: end for axis, end, moves in ((0, side[0] > 0, side[0]), (pane.axis, side[1] < 0, side[1])) if moves
        }

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        super().move(position, modifiers)
        wanted = dict(zip((0, self.pane.axis), self.pane.snapped(self.point, modifiers), strict=True))
        boxes = {self._own.id: self._own.box}
        for axis, end in self._ends.items():
            alone = modifiers & Modifiers.AltModifier or len(self._ends) > 1
            moving = [(self._own, end), *([] if alone else ((other, not end) for other in self._against(axis, end)))]
            low = max((item.box[axis][0] + _SMALLEST for item, upper in moving if upper), default=-1e6)
            high = min((item.box[axis][1] - _SMALLEST for item, upper in moving if not upper), default=1e6)
            face = min(max(wanted[axis], low), high)
            for item, upper in moving:
                span = (item.box[axis][0], face) if upper else (face, item.box[axis][1])
                boxes[item.id] = _with_span(boxes.get(item.id, item.box), axis, span)
        self.boxes = boxes

    def _against(self, axis: int, end: bool) -> list[Compartment]:
        own = self._own.box
        return [
            other
            for other in self.pane.view.compartments
            if abs(other.box[axis][not end] - own[axis][end]) <= TOLERANCE
            and all(
                own[each][0] - TOLERANCE <= other.box[each][0] and other.box[each][1] <= own[each][1] + TOLERANCE
                for each in range(3)
                if each != axis
            )
        ]


class Draw(_Reshape):
    """The new compartment is as deep as the nearest one in the same cut, and shares its zone."""

    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers) -> None:
        super().__init__(pane, position, modifiers)
        self._corner = pane.snapped(self.start, modifiers)

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        super().move(position, modifiers)
        box = self._nearest().box
        for axis, *ends in zip(
            (0, self.pane.axis), self._corner, self.pane.snapped(self.point, modifiers), strict=True
        ):
            box = _with_span(box, axis, (min(ends), max(ends)))
        self.boxes = {"": box} if all(high - low >= _SMALLEST for low, high in box) else {}

    def finish(self) -> None:
        document = self.pane.document
        for x, y, z in self.boxes.values():
            name = fresh_id("compartment_1", ids_taken(document.project, Kind.COMPARTMENT, None))
            drawn = Compartment(id=name, x=x, y=y, z=z, zone=self._nearest().zone)
            project = add(document.project, Kind.COMPARTMENT, None, drawn)
            document.commit("Draw compartment", project, [Ref(Kind.COMPARTMENT, name)])

    def _nearest(self) -> Compartment:
        view, middle = self.pane.view, (self.start + self.point) / 2
        if not view.in_cut:
            depth = (round(view.cut) - 5, round(view.cut) + 5) if view.axis == PROFILE else (view.cut - 1, view.cut + 2)
            return Compartment(id="", x=depth, y=depth, z=depth)
        return view.in_cut[min(view.in_cut, key=lambda name: (view.rect(name).center() - middle).manhattanLength())]


class Split(Gesture):
    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers) -> None:
        self._pane = pane
        self.move(position, modifiers)

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        pane, point = self._pane, self._pane.to_drawing(position)
        self._position, self._name = position, pane.view.compartment_at(point)
        self._axis = pane.axis if modifiers & Modifiers.ShiftModifier else 0
        value = -point.y() if self._axis else point.x()
        self._at = round(value + pane.snap_shift(self._axis, [value], modifiers), 6)
        if self._name is not None:
            low, high = pane.view.geometry[self._name].box[self._axis]
            if abs(value - (low + high) / 2) * pane.scale < 4 or not low < self._at < high:
                self._at = (low + high) / 2

    def paint(self, painter: QPainter) -> None:
        if self._name is not None:
            r = self._pane.view.rect(self._name)
            cut = (
                QLineF(r.left(), -self._at, r.right(), -self._at)
                if self._axis
                else QLineF(self._at, r.top(), self._at, r.bottom())
            )
            painter.setPen(marks.pen(theme.current().accent, 2))
            painter.drawLine(self._pane.transform.map(cut))
            marks.badge(painter, self._position, f"{'xyz'[self._axis]} = {self._at:g} m")

    def finish(self) -> None:
        if self._name is not None:
            document = self._pane.document
            document.commit("Split compartment", split(document.project, self._name, self._axis, self._at))

    click = finish


class Paint(Gesture):
    def __init__(self, pane: Pane, position: QPointF, modifiers: Modifiers) -> None:
        self._pane, self._last = pane, position
        self._painted: set[str] = set()
        self.move(position, modifiers)

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        view, stroke = self._pane.view, QLineF(self._last, position)
        steps = int(stroke.length() / 3) + 1  # A quick stroke must not skip compartments.
        for step in range(steps + 1):
            point = self._pane.to_drawing(stroke.pointAt(step / steps))
            through = modifiers & Modifiers.ShiftModifier
            self._painted.update(
                filter(None, view.compartments_through(point) if through else [view.compartment_at(point)])
            )
        self._last = position

    def paint(self, painter: QPainter) -> None:
        for frame in {self._pane.view.frames[name] for name in self._painted}:
            painter.fillRect(self._pane.transform.mapRect(rect_of(frame)), theme.tinted(theme.current().accent, 0.35))

    def finish(self) -> None:
        state = self._pane.state
        change = {"weight": state.brush_weight} if state.tool is Tool.WEIGHT else {"zone": state.brush_zone or None}
        changes = {Ref(Kind.COMPARTMENT, name): change for name in self._painted}
        self._pane.document.update(f"Paint {next(iter(change))}s", changes)

    click = finish
