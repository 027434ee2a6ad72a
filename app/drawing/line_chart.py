"""Lines and shaded areas on free axes: as a value for the screen, and as a figure for paper."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from app.drawing.charts import ticks, with_notes
from app.drawing.colours import LIGHT
from app.drawing.figure import WIDTH, Figure
from app.drawing.tracks import XY

SHADE = 0.35


def points_of(x: Iterable[float], y: Iterable[float]) -> list[XY]:
    return [(float(a), float(b)) for a, b in zip(x, y, strict=True)]


class Stroke(NamedTuple):
    # Blank for one that the legend leaves out.
    label: str
    # NaN breaks a line.
    points: Sequence[XY]
    family: int
    dashes: int = 0
    filled: bool = False
    dots: bool = False


class Chart(NamedTuple):
    title: str
    along: str
    quantity: str
    strokes: Sequence[Stroke]
    notes: Sequence[str] = ()
    # Whether a metre is as long on both axes.
    to_scale: bool = False
    # Names for the heights 1, 2, …, in place of numbers.
    levels: Sequence[str] = ()

    @property
    def ranges(self) -> list[tuple[float, float]]:
        points = np.array([point for stroke in self.strokes for point in stroke.points]).reshape(-1, 2)
        points = points[np.isfinite(points).all(axis=1)]
        if self.levels and len(points):
            points = np.vstack([points, (points[0, 0], len(self.levels))])
        spans = zip(points.min(axis=0), points.max(axis=0), strict=True) if len(points) else [(0, 1)] * 2
        return [(float(low), float(high) if high > low + 1e-12 else low + 1e-3) for low, high in spans]


def line_chart(chart: Chart) -> Figure:
    figure, ((first, last), (low, high)) = Figure(240), chart.ranges
    left, top, right, bottom = 62.0, 12.0, WIDTH - 200, figure.height - 38
    if chart.to_scale:
        right = min(right, left + (bottom - top) * (last - first) / (high - low))
        top = bottom - (right - left) * (high - low) / (last - first)

    def place(x: float, y: float) -> XY:
        return left + (x - first) / (last - first) * (right - left), bottom - (y - low) / (high - low) * (bottom - top)

    for value, label in list(enumerate(chart.levels, 1)) or ticks(low, high, 7):
        figure.line([place(first, value), place(last, value)], LIGHT.border if value else LIGHT.outline, 0.6)
        figure.text((left - 6, place(first, value)[1]), label, colour=LIGHT.muted, anchor="end")
    for value, label in ticks(first, last, int(right - left) // 40 + 1):
        figure.text((place(value, low)[0], bottom + 11), label, colour=LIGHT.muted, anchor="middle")
    figure.line([(left, top), (left, bottom), (right, bottom)], LIGHT.outline, 0.8)
    figure.text(((left + right) / 2, bottom + 27), chart.along, anchor="middle")
    figure.text((9, (top + bottom) / 2), chart.quantity, anchor="middle", room=bottom - top + 20, upright=True)
    y = 3.0
    for stroke in chart.strokes:
        colour = LIGHT.series[stroke.family % len(LIGHT.series)]
        runs = groupby(stroke.points, lambda point: math.isfinite(point[1]))
        pieces = [[place(*point) for point in run] for finite, run in runs if finite]
        if stroke.label:
            figure.text((right + 49, y := y + 15), stroke.label, room=150)
            swatch = [(right + 16, y - 4), (right + 44, y - 4), (right + 44, y + 4), (right + 16, y + 4)]
            pieces.append(swatch if stroke.filled else [(right + 16, y), (right + 44, y)])
        for piece in pieces:
            if stroke.filled:
                figure.area(piece, colour, colour, SHADE)
            elif stroke.dots:
                for point in piece:
                    figure.regular(point, 2.5, 12, 0, colour, colour)
            else:
                figure.line(piece, colour, 1.5, stroke.dashes)
    return with_notes(figure, chart.notes)
