"""Selecting by a click or a rubber band."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from app.editors.canvas import Canvas, Gesture, Modifiers
from app.look import theme


class Select(Gesture):
    """A click selects; a drag draws a rubber band. Gestures that drag items extend it, to select on a click."""

    def __init__(self, canvas: Canvas, position: QPointF, modifiers: Modifiers) -> None:
        self.canvas, self.modifiers = canvas, modifiers
        self.start = self.point = canvas.to_drawing(position)

    def click(self) -> None:
        self.canvas.select_at(self.canvas.refs_at(self.canvas.to_screen(self.start)), self.modifiers)

    def move(self, position: QPointF, modifiers: Modifiers) -> None:
        self.point = self.canvas.to_drawing(position)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(QColor(theme.current().accent))
        painter.setBrush(theme.tinted(theme.current().accent, 0.12))
        painter.drawRect(self.canvas.transform.mapRect(QRectF(self.start, self.point).normalized()))

    def finish(self) -> None:
        document = self.canvas.document
        kept = document.selection if self.modifiers & Modifiers.ControlModifier else ()
        document.select([*kept, *self.canvas.refs_in(QRectF(self.start, self.point).normalized())])
