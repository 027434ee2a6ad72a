"""Curves and rankings for paper."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from app.drawing.colours import LIGHT
from app.drawing.figure import WIDTH, Figure, text_width
from app.drawing.section import round_step
from app.drawing.traces import Scale, Trace, decades, heights, value_range, x_step
from app.drawing.tracks import XY

# Corners and turn of each family's marker.
_MARKERS = ((16, 0), (4, 45), (3, 0), (4, 0), (3, 180), (5, 0), (3, 90), (3, 270), (6, 0))
_LEGEND_LINE = 15

Ranking = Sequence[tuple[str, float, float]]


def _colour(trace: Trace) -> str:
    return LIGHT.series[trace.family % len(LIGHT.series)]


def _marker(figure: Figure, trace: Trace, at: XY, exact: bool) -> None:
    figure.regular(
        at, 3.4, *_MARKERS[trace.family % len(_MARKERS)], _colour(trace) if exact else LIGHT.base, _colour(trace)
    )


def ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    step = round_step((high - low) / most)
    return [
        (n * step, f"{n * step:.6g}") for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    ]


def with_notes(figure: Figure, notes: Sequence[str]) -> Figure:
    """A chart that travels alone must still say how its numbers were obtained."""
    for note in notes:
        figure.text((4, figure.height + 4), note, 7.5, LIGHT.muted, room=WIDTH - 8)
        figure.height += 12
    return figure


def curve_chart(traces: Sequence[Trace], along: str, quantity: str, scale: Scale, notes: Sequence[str] = ()) -> Figure:
    """A filled marker is exact and a hollow one sampled, as on the screen."""
    legend = min(max((text_width(trace.label, 9) for trace in traces), default=0) + 44, 270)
    figure = Figure(max(240, _LEGEND_LINE * len(traces) + 20))
    left, top, right, bottom = 62, 12, WIDTH - legend - 12, figure.height - 38
    (low, high), last = value_range(traces, scale), max((trace.x[-1] for trace in traces), default=1) or 1

    def place(x: float, y: float) -> XY:
        return left + x / last * (right - left), bottom - (max(y, low) - low) / (high - low) * (bottom - top)

    for value, label in decades(low) if scale == "log" else ticks(low, high, 6):
        figure.line(
            [place(0, value), place(last, value)], LIGHT.border if value or scale == "log" else LIGHT.outline, 0.6
        )
        figure.text((left - 6, place(0, value)[1]), label, colour=LIGHT.muted, anchor="end")
    for value in np.arange(0, last * 1.0001, x_step(last)).tolist():
        figure.text((place(value, low)[0], bottom + 11), f"{value:g}", colour=LIGHT.muted, anchor="middle")
    figure.line([(left, top), (left, bottom), (right, bottom)], LIGHT.outline, 0.8)
    figure.text(((left + right) / 2, bottom + 27), along, anchor="middle")
    figure.text((9, (top + bottom) / 2), quantity, anchor="middle", room=bottom - top + 20, upright=True)
    for number, trace in enumerate(traces):
        if any(trace.half_widths):
            figure.area(map(place, *trace.band(scale, low)), _colour(trace), opacity=0.2)
        points = list(zip(trace.x, heights(np.asarray(trace.values), scale, np.nan), trace.half_widths, strict=True))
        for drawn, run in groupby(points, lambda point: not math.isnan(point[1])):
            if drawn:
                figure.line((place(x, y) for x, y, _ in run), _colour(trace), 1.5, trace.variant)
        for x, y, width in points[:: len(points) // 26 + 1]:
            if not math.isnan(y):
                _marker(figure, trace, place(x, y), exact=not width)
        y = top + 6 + _LEGEND_LINE * number
        figure.line([(right + 16, y), (right + 44, y)], _colour(trace), 1.5, trace.variant)
        _marker(figure, trace, (right + 30, y), exact=True)
        figure.text((right + 49, y), trace.label, room=legend - 38)
    return with_notes(figure, notes)


def bar_chart(ranking: Ranking, quantity: str, notes: Sequence[str] = ()) -> Figure:
    """Each entry is a label, a value and its half width."""
    figure, left, right = Figure(15 * len(ranking) + 42), 250, WIDTH - 30
    most, bottom = max((value + width for _, value, width in ranking), default=0) or 1, figure.height - 36

    def x_of(value: float) -> float:
        return left + max(value, 0) / most * (right - left)

    for value, label in ticks(0, most, 5):
        figure.line([(x_of(value), 2), (x_of(value), bottom)], LIGHT.border, 0.6)
        figure.text((x_of(value), bottom + 9), label, colour=LIGHT.muted, anchor="middle")
    for number, (label, value, width) in enumerate(ranking):
        y = 11 + 15 * number
        figure.text((left - 6, y), label, anchor="end", room=left - 8)
        figure.box(left, y - 5, x_of(value), y + 5, LIGHT.accent)
        if width:
            figure.line([(x_of(value - width), y), (x_of(value + width), y)], LIGHT.text)
    figure.text(((left + right) / 2, bottom + 25), quantity, anchor="middle")
    return with_notes(figure, notes)
