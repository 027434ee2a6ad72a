"""The frames of reference around a pane: metres along the ship, deck names, and where the other pane cuts."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from app.drawing.section import PROFILE, round_step
from app.editors import marks
from app.editors.canvas import Canvas
from app.editors.ship.state import ShipState
from app.look import theme

GUTTER, RULER, MARKER, _TITLE = 54, 18, 16, 18


def paint_scales(painter: QPainter, canvas: Canvas, state: ShipState, axis: int) -> None:
    colours, area = theme.current(), QRectF(canvas.rect())
    marks.use_font(painter, 10)
    painter.fillRect(QRectF(0, 0, GUTTER, area.height()), theme.tinted(colours.base, 0.92))
    if axis == PROFILE:
        _levels(painter, canvas, state.deck_lines(), lift=7)
        _ruler(painter, canvas)
    else:
        step = round_step(26 / canvas.scale)
        low, high = (math.ceil(-edge / step) for edge in (canvas.visible_area.bottom(), canvas.visible_area.top()))
        names = {n: f"{abs(n) * step:g} m {'P' if n > 0 else 'S'}" if n else "CL" for n in range(low, high)}
        _levels(painter, canvas, [(name, n * step) for n, name in names.items()], lift=0)
    _cut_marker(painter, canvas, state.cuts[axis])
    decks = state.deck_lines()
    plan = f"Plan of {decks[state.deck_number][0]}" if decks else "Plan"
    title = f"Profile, cut at y = {round(state.cuts[1], 1) + 0.0:g} m" if axis == PROFILE else plan
    marks.use_font(painter, 11, bold=True)
    box = QRectF(0, 0, min(painter.fontMetrics().horizontalAdvance(title) + 14, area.width() / 2), _TITLE)
    painter.fillRect(box, theme.tinted(colours.base, 0.92))
    marks.text(painter, box.adjusted(6, 2, 0, 0), title, colours.muted)


def _levels(painter: QPainter, canvas: Canvas, levels: list[tuple[str, float]], lift: int) -> None:
    last = math.inf
    for name, height in levels:
        y = canvas.to_screen(QPointF(0, -height)).y()
        painter.setPen(QColor(theme.current().outline))
        painter.drawLine(QLineF(GUTTER - 4, y, GUTTER, y))
        if last - y >= 11 and _TITLE + 4 <= y - lift <= canvas.height() - 5:
            marks.text(painter, QRectF(2, y - 6 - lift, GUTTER - 8, 12), name, theme.current().muted, marks.RIGHT)
            last = y


def _ruler(painter: QPainter, canvas: Canvas) -> None:
    colours, top = theme.current(), canvas.height() - RULER
    painter.fillRect(QRectF(0, top, canvas.width(), RULER), QColor(colours.base))
    step = round_step(56 / canvas.scale)
    for number in range(math.ceil(canvas.visible_area.left() / step), math.ceil(canvas.visible_area.right() / step)):
        x = canvas.to_screen(QPointF(number * step, 0)).x()
        if GUTTER + 10 < x < canvas.width() - 12:
            marks.text(painter, QRectF(x - 28, top + 4, 56, 13), f"{number * step:g}", colours.muted, marks.CENTRE)
            painter.drawLine(QLineF(x, top, x, top + 3))
    marks.text(painter, QRectF(2, top + 4, GUTTER - 8, 13), "x (m)", colours.muted, marks.RIGHT)


def _cut_marker(painter: QPainter, canvas: Canvas, cut: float) -> None:
    y, right = canvas.to_screen(QPointF(0, -cut)).y(), canvas.width() - 2
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.current().accent))
    painter.drawPolygon([QPointF(right - MARKER + 4, y), QPointF(right, y - 6), QPointF(right, y + 6)])
