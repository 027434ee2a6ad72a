"""A vector figure made of shapes and text, which can be written as SVG or drawn into a PDF."""

import html
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from app.drawing.colours import LIGHT
from app.drawing.tracks import XY

# In line widths, in the order of the window's line styles.
DASHES = ((), (4, 2), (4, 2, 1, 2), (1, 2))
WIDTH = 680.0
Anchor = Literal["start", "middle", "end"]


class Shape(NamedTuple):
    """Closed if it is filled."""

    points: list[XY]
    stroke: str | None
    fill: str | None = None
    width: float = 1.0
    dashes: int = 0
    opacity: float = 1.0

    @property
    def dash_lengths(self) -> list[float]:
        return [length * self.width for length in DASHES[self.dashes % len(DASHES)]]


class Text(NamedTuple):
    # On the baseline.
    at: XY
    text: str
    size: float
    colour: str
    anchor: Anchor
    upright: bool


def text_width(text: str, size: float) -> float:
    """An estimate, on the generous side, since the reader's font is not known."""
    narrow, wide = " iljtfr.,:;-()'1I", "MWmw"
    ems = (1 if unicodedata.east_asian_width(c) in "WF" or c in wide else 0.38 if c in narrow else 0.66 for c in text)
    return size * sum(ems)


def visible(text: str) -> str:
    return re.sub("[\x00-\x1f\x7f\ufffe\uffff]", " ", text)


@dataclass
class Figure:
    """y runs downwards."""

    height: float
    width: float = WIDTH
    marks: list[Shape | Text] = field(default_factory=list)

    def line(self, points: Iterable[XY], colour: str, width: float = 1.0, dashes: int = 0) -> None:
        self.marks.append(Shape(list(points), colour, None, width, dashes))

    def area(self, points: Iterable[XY], fill: str, stroke: str | None = None, opacity: float = 1.0) -> None:
        self.marks.append(Shape(list(points), stroke, fill, 0.7, 0, opacity))

    def box(self, left: float, top: float, right: float, bottom: float, fill: str, stroke: str | None = None) -> None:
        self.area([(left, top), (right, top), (right, bottom), (left, bottom)], fill, stroke)

    def regular(self, centre: XY, radius: float, corners: int, turn: float, fill: str, stroke: str) -> None:
        """A regular polygon. With `turn` 0, a corner points up."""
        angles = (math.radians(turn) + 2 * math.pi * corner / corners for corner in range(corners))
        self.area([(centre[0] + radius * math.sin(a), centre[1] - radius * math.cos(a)) for a in angles], fill, stroke)

    def text(
        self,
        at: XY,
        text: str,
        size: float = 9,
        colour: str = LIGHT.text,
        anchor: Anchor = "start",
        room: float = math.inf,
        upright: bool = False,
    ) -> None:
        """`at` is level with the middle of the letters. Text longer than `room` is cut short."""
        shown = text = visible(text)[:300]
        while text and text_width(shown, size) > room:
            shown = (text := text[:-1]).rstrip() + "…"
        if len(text) > 1 or text == shown:
            drop = 0.35 * size
            self.marks.append(
                Text((at[0] + drop, at[1]) if upright else (at[0], at[1] + drop), shown, size, colour, anchor, upright)
            )

    def svg(self) -> str:
        size = f'width="{self.width:g}" height="{self.height:.0f}" viewBox="0 0 {self.width:g} {self.height:.0f}"'
        paper = f'<rect width="{self.width:g}" height="{self.height:.0f}" fill="{LIGHT.base}"/>'
        body = "\n".join(_svg_text(mark) if isinstance(mark, Text) else _svg_shape(mark) for mark in self.marks)
        font = 'font-family="DejaVu Sans, Verdana, sans-serif"'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>\n{paper}\n{body}\n</svg>\n'


def _svg_shape(shape: Shape) -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.points)
    look = f'fill="{shape.fill or "none"}" stroke="{shape.stroke or "none"}" stroke-width="{shape.width:g}"'
    if shape.dash_lengths:
        lengths = ",".join(f"{length:g}" for length in shape.dash_lengths)
        look += f' stroke-dasharray="{lengths}"'
    if shape.opacity < 1:
        look += f' fill-opacity="{shape.opacity:g}"'
    return f'<{"polygon" if shape.fill else "polyline"} points="{points}" {look}/>'


def _svg_text(text: Text) -> str:
    place = f"translate({text.at[0]:.1f} {text.at[1]:.1f})" + (" rotate(-90)" if text.upright else "")
    look = f'font-size="{text.size:.3g}" fill="{text.colour}" text-anchor="{text.anchor}"'
    return f'<text transform="{place}" {look}>{html.escape(text.text)}</text>'
