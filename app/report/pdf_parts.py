"""Text and figures in a PDF."""

import html
from functools import cache
from itertools import groupby
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

import resources
from app.drawing.figure import Figure, Shape, Text, visible

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
# Every PDF reader supplies these. Each goes with a codec for the characters that it has.
_ASIAN = {"HeiseiKakuGo-W5": "shift_jis", "STSong-Light": "gbk", "HYGothic-Medium": "euc_kr"}


@cache
def register_fonts() -> frozenset[int]:
    """Returns the characters that the embedded font has."""
    fonts: list[Any] = [TTFont(name, str(resources.FOLDER / "report" / f"{name}.ttf")) for name in (REGULAR, BOLD)]
    for font in (*fonts, *map(UnicodeCIDFont, _ASIAN)):
        pdfmetrics.registerFont(font)
    return frozenset(fonts[0].face.charToGlyph)


def _runs(text: str, font: str) -> list[tuple[str, str]]:
    """Stretches of text with the font for each. A character that no font has is given by its code."""

    def font_for(character: str) -> str | None:
        asian = (name for name, codec in _ASIAN.items() if character.encode(codec, "ignore"))
        return font if ord(character) in register_fonts() else next(asian, None)

    if (text := visible(text)).isascii():
        return [(font, text)]
    return [
        (name or font, "".join(c if name else f"[U+{ord(c):X}]" for c in run)) for name, run in groupby(text, font_for)
    ]


def markup(text: str, font: str = REGULAR) -> str:
    """For a paragraph, in which the user's text stays text."""
    lines = (
        "".join(f'<font name="{name}">{html.escape(run)}</font>' for name, run in _runs(line, font))
        for line in text.split("\n")
    )
    return "<br/>".join(lines)


def width_of(text: str, size: float, font: str = REGULAR) -> float:
    return sum(pdfmetrics.stringWidth(run, name, size) for name, run in _runs(text, font))


def draw_text(
    canvas: Canvas, x: float, y: float, text: str, size: float, anchor: str = "start", font: str = REGULAR
) -> None:
    line = canvas.beginText(x - width_of(text, size, font) * {"start": 0, "middle": 0.5, "end": 1}[anchor], y)
    for name, run in _runs(text, font):
        line.setFont(name, size)
        line.textOut(run)
    canvas.drawText(line)


class FigureOnPage(Flowable):
    def __init__(self, figure: Figure, width: float, tallest: float) -> None:
        super().__init__()
        self._figure, self._scale = figure, min(width / figure.width, tallest / figure.height)
        self.width, self.height = figure.width * self._scale, figure.height * self._scale

    def draw(self) -> None:
        self.canv.translate(0, self.height)
        self.canv.scale(self._scale, self._scale)
        for mark in self._figure.marks:
            self.canv.saveState()
            self._text(mark) if isinstance(mark, Text) else self._shape(mark)
            self.canv.restoreState()

    def _text(self, text: Text) -> None:
        self.canv.translate(text.at[0], -text.at[1])
        self.canv.rotate(90 * text.upright)
        self.canv.setFillColor(text.colour)
        draw_text(self.canv, 0, 0, text.text, text.size, text.anchor)

    def _shape(self, shape: Shape) -> None:
        canvas, path = self.canv, self.canv.beginPath()
        for number, (x, y) in enumerate(shape.points):
            (path.lineTo if number else path.moveTo)(x, -y)
        if shape.fill:
            path.close()
            canvas.setFillColor(shape.fill, shape.opacity)
        if shape.stroke:
            canvas.setStrokeColor(shape.stroke)
            canvas.setLineWidth(shape.width)
            canvas.setDash(shape.dash_lengths)
        canvas.drawPath(path, stroke=bool(shape.stroke), fill=bool(shape.fill))
