"""Which columns a kind of table has, what people call them, and their units."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple


class Quantity(Enum):
    TEXT = auto()
    FLAG = auto()
    NUMBER = auto()
    # 0 or more, with no unit.
    WEIGHT = auto()
    LENGTH = auto()
    FRACTION = auto()
    RATE = auto()
    TIME = auto()
    SECONDS = auto()
    # Numbers with names, such as "power: 500; cooling: 20".
    AMOUNTS = auto()
    ACCELERATION = auto()


_YEAR = 8760.0
# Each unit's size in metres, hours or wholes. The first is the model's own.
UNITS = {
    Quantity.LENGTH: {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "in": 0.0254},
    Quantity.FRACTION: {"0-1": 1.0, "%": 0.01},
    Quantity.TIME: {"h": 1.0, "s": 1 / 3600, "min": 1 / 60, "days": 24.0, "years": _YEAR},
    Quantity.RATE: {
        "1/h": 1.0,
        "1/day": 1 / 24,
        "1/year": 1 / _YEAR,
        "1/1000h": 1e-3,
        "1/million h": 1e-6,
        "FIT": 1e-9,
    },
    Quantity.SECONDS: {"s": 1.0, "ms": 0.001},
    Quantity.ACCELERATION: {"m/s2": 1.0, "cm/s2": 0.01, "mm/s2": 0.001, "g": 9.80665},
    Quantity.WEIGHT: {"-": 1.0, "%": 0.01},
}
_SPELLINGS = {
    "m": "metre metres meter meters",
    "mm": "millimetre millimetres millimeter millimeters",
    "cm": "centimetre centimetres centimeter centimeters",
    "ft": "foot feet",
    "in": "inch inches",
    "0-1": "- fraction 0..1",
    "-": "relative",
    "%": "percent pct percentage",
    "h": "hr hrs hour hours",
    "s": "sec seconds",
    "ms": "msec milliseconds",
    "m/s2": "m/s^2 m/s/s ms-2 ms^-2",
    "cm/s2": "cm/s^2 gal",
    "mm/s2": "mm/s^2",
    "g": "gn",
    "min": "mins minutes",
    "days": "d day",
    "years": "y yr yrs year a",
    "1/h": "/h /hr /hour h-1 h^-1",
    "1/day": "/day /d",
    "1/year": "/year /yr /y /a",
    "1/1000h": "/1000h /1000hours /1000hrs /1e3h",
    "1/million h": "fpmh /millionh /millionhours /1e6h /10^6h /106h /1e6hours /10^6hours 1e-6/h 10^-6/h 10-6/h",
    "FIT": "fit fits",
}
_BRACKETED = re.compile(r"(.*?)\s*[(\[{]\s*(?:in\s+(?=\S+[)\]]))?([^)\]}]*)[)\]}][\s*:]*", re.DOTALL)
_SUFFIX = re.compile(r"[\s_,]+(?:in[\s_]+(?=\w))?|(?=[/%])")


class Column(NamedTuple):
    key: str
    quantity: Quantity = Quantity.TEXT
    # Other headings, with commas between. Their words may come in either order.
    synonyms: str = ""


def unit_named(text: str, quantity: Quantity) -> str | None:
    wanted = re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("–", "-"))
    wanted = re.sub(r"^(?:1|failures?|f)?(?:/|per(?!cent))", "/", wanted).removesuffix(".")
    for unit in UNITS.get(quantity, ()):
        if wanted in (unit, *_SPELLINGS[unit].split()) or (quantity is Quantity.LENGTH and wanted == f"/{unit}"):
            return unit
    return None


def _squeezed(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


class Schema:
    def __init__(
        self, title: str, columns: Sequence[Column], unclear: Mapping[str, tuple[str, ...]] | None = None
    ) -> None:
        """`unclear` holds headings that could mean several columns, with those columns."""
        self.title, self.columns = title, {column.key: column for column in columns}
        self._unclear = unclear or {}

    def match(self, heading: str) -> tuple[tuple[str, ...], str]:
        """The columns that a heading could mean, and the unit that it gives, as written."""
        heading = heading.strip().replace("（", "(").replace("）", ")")
        if len(heading) > 80:
            return (), ""
        if (bracketed := _BRACKETED.fullmatch(heading)) and (keys := self._lookup(bracketed[1])):
            whole = self._lookup(heading)  # As in "x (aft)".
            return (whole, "") if whole and _squeezed(bracketed[2]) else (keys, bracketed[2].strip())
        for cut in _SUFFIX.finditer(heading):
            keys, unit = self._lookup(heading[: cut.start()]), heading[cut.end() :]
            if keys and unit_named(unit, self.columns[keys[0]].quantity):
                return keys, unit
        return self._lookup(heading), ""

    def _lookup(self, words: str) -> tuple[str, ...]:
        return self._headings.get(_squeezed(words) or words.strip(), ())

    @cached_property
    def _headings(self) -> dict[str, tuple[str, ...]]:
        headings: dict[str, tuple[str, ...]] = dict(self._unclear)
        for column in self.columns.values():
            for name in filter(None, (column.key.replace("_", " "), *column.synonyms.split(","))):
                for words in (name.split(), name.split()[::-1]):
                    headings.setdefault(_squeezed("".join(words)) or name.strip(), (column.key,))
        return headings
