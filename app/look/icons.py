"""Icons from the Material Design set, in colours that read on both themes."""

import json
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPaintEngine, QPainter, QPainterPath, QPen, QPixmap

from solvers.model.refs import Kind

_NEUTRAL, _ACTIVE = "#74839a", "#2f83e6"
# Half transparent, so that it fades on a light or a dark background.
_DISABLED = "#6078869a"
_EQUIPMENT = {
    "generator": "lightning-bolt",
    "diesel": "engine",
    "switchboard": "electric-switch",
    "converter": "current-ac",
    "chiller": "snowflake",
    "pump": "pump",
    "valve": "pipe-valve",
    "data switch": "lan",
    "sensor": "radar",
    "weapon": "crosshairs-gps",
    "motor": "cog",
    "shaft": "fan",
}
_KINDS = {
    Kind.PROJECT: "ferry",
    Kind.DECK: "layers-outline",
    Kind.COMPARTMENT: "crop-square",
    Kind.CONCEPT: "lightbulb-outline",
    Kind.COMPONENT: "cube-outline",
    Kind.CONNECTION: "vector-polyline",
    Kind.CAPABILITY: "flag-variant",
    Kind.COMMON_CAUSE: "link-variant",
    Kind.LINEUP: "format-list-checks",
    Kind.DIRECTION: "compass-outline",
    Kind.THREAT: "flare",
    Kind.REQUIREMENT: "clipboard-check-outline",
    Kind.MISSION: "map-marker-path",
    Kind.UNCERTAINTY: "plus-minus-variant",
    Kind.PALETTE_ENTRY: "cube-outline",
    Kind.LOADING: "weight",
    Kind.OPENING: "door-open",
    Kind.SEA_AREA: "waves",
    Kind.STANDARD: "scale-balance",
}


def name_for(kind: Kind, item: object = None) -> str:
    if kind in (Kind.COMPONENT, Kind.PALETTE_ENTRY):
        return _EQUIPMENT.get(getattr(item, "kind", ""), _KINDS[kind])
    return _KINDS[kind]


@cache
def _typeface() -> tuple[str, dict[str, str]]:
    """The font's family, and each icon's code point.

    Only qtawesome's files are used. Its code loads a dozen fonts, and on Windows installs them for the user.
    """
    package = find_spec("qtawesome")
    assert package is not None
    assert package.submodule_search_locations
    folder = Path(next(iter(package.submodule_search_locations)), "fonts")
    font, codes = (next(folder.glob(f"materialdesignicons6-*{suffix}")) for suffix in (".ttf", ".json"))
    families = QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFontFromData(font.read_bytes()))
    return next(iter(families), ""), json.loads(codes.read_bytes())


@lru_cache(maxsize=64)
def _font(pixels: int) -> QFont:
    font = QFont(_typeface()[0])
    font.setPixelSize(pixels)
    return font


def draw(painter: QPainter, name: str, box: QRectF, colour: QColor | str) -> None:
    """Draw an icon as a glyph, so that it stays sharp at any zoom."""
    glyph, font = chr(int(_typeface()[1][name], 16)), _font(max(round(box.height()), 1))
    if painter.paintEngine().type() == QPaintEngine.Type.SVG:  # Its reader will not have the font.
        outline = QPainterPath()
        outline.addText(0, 0, font, glyph)
        painter.fillPath(outline.translated(box.center() - outline.boundingRect().center()), QColor(colour))
        return
    usual = painter.font()
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, glyph)
    painter.setFont(usual)


def _pixmap(name: str, size: int, colour: str) -> QPixmap:
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        draw(painter, name, QRectF(0, 0, size, size), colour)
    return pixmap


@cache
def icon(name: str, colour: str | None = None) -> QIcon:
    result = QIcon()
    for size in (16, 24, 48):
        result.addPixmap(_pixmap(name, size, colour or _NEUTRAL))
        result.addPixmap(_pixmap(name, size, colour or _ACTIVE), QIcon.Mode.Normal, QIcon.State.On)
        result.addPixmap(_pixmap(name, size, colour or _DISABLED), QIcon.Mode.Disabled)
    return result


def line_sample(colour: QColor, style: Qt.PenStyle) -> QIcon:
    pixmap = QPixmap(48, 32)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setPen(QPen(colour, 4, style))
        painter.drawLine(2, 16, 46, 16)
    return QIcon(pixmap)
