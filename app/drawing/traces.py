"""A curve to be plotted, and the axes that suit it, on the screen and on paper alike."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.drawing.section import round_step

# pyqtgraph's names.
_SYMBOLS = ("o", "s", "t1", "d", "t", "p", "star", "x", "h")
Floats = NDArray[np.float64]
Scale = Literal["probability", "log", "free"]


class Trace(NamedTuple):
    label: str
    values: Sequence[float]
    half_widths: Sequence[float]
    # Traces of one family share a colour and a symbol; the variant gives the dashes.
    family: int
    variant: int = 0
    # Where each value lies; by default at 0, 1, 2, …
    at: Sequence[float] | None = None

    @property
    def x(self) -> Floats:
        return np.arange(len(self.values), dtype=float) if self.at is None else np.asarray(self.at, dtype=float)

    @property
    def symbol(self) -> str:
        return _SYMBOLS[self.family % len(_SYMBOLS)]

    def band(self, scale: Scale, zero: float) -> tuple[Floats, Floats]:
        """The outline of its intervals."""
        values, widths = np.asarray(self.values), np.asarray(self.half_widths)
        edges = np.concatenate([values + widths, (values - widths)[::-1]])
        return np.concatenate([self.x, self.x[::-1]]), heights(
            edges if scale == "free" else edges.clip(0, 1), scale, zero
        )


def heights(values: Floats, scale: Scale, zero: float) -> Floats:
    """`zero` is where a log scale puts 0."""
    return np.where(values > 0, np.log10(np.where(values > 0, values, 1)), zero) if scale == "log" else values


def value_range(traces: Sequence[Trace], scale: Scale) -> tuple[float, float]:
    points = [pair for trace in traces for pair in zip(trace.values, trace.half_widths, strict=True)]
    if scale == "probability":
        # The whole range, unless the curves would all lie along its top.
        drop = 1 - min((value - width for value, width in points), default=0)
        return 1 - next((span for span in (0.001, 0.01, 0.05, 0.25) if drop <= span), 1), 1
    if scale == "log":
        smallest = min((value or width for value, width in points if value or width), default=0.1)
        return min(math.floor(math.log10(smallest)), -1), 0
    low, high = min([0, *(v - w for v, w in points)]), max([0, *(v + w for v, w in points)])
    return (low, high) if high > low else (-0.01, 0.01)


def x_step(last: float) -> float:
    return max(round_step(last / 12), 1)


def decades(bottom: float) -> list[tuple[float, str]]:
    return [(power, f"1e{power}" if power else "1") for power in range(0, int(bottom) - 1, int(bottom) // 7 or -1)]
