"""Numbers as people type, paste and save them."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from solvers.errors import InputError
from solvers.model.base import NumberMap

_SPACES = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
# By decimal mark: a number with the other mark between its thousands.
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{group}\d{{3}})+(\{mark}\d*)?") for mark, group in (".,", ",.")}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_AMOUNT = re.compile(r'(?:"[^"]*"|[^;])+')
MARKS = (".", ",")


def tidy(text: str) -> str:
    """Without padding, spaces between thousands, or typographic forms of digits and signs."""
    if not text.isascii():
        text = "".join(c if c in "²³¹½¼¾" else unicodedata.normalize("NFKC", c) for c in text)
        text = text.replace("−", "-").replace("–", "-")
    return _SPACES.sub("", text.strip())


def reads_either_way(digits: str) -> bool:
    """Such as 4,528 or 4.528: a decimal mark, or a mark between thousands."""
    return _EITHER_WAY.fullmatch(digits) is not None


def evident_mark(digits: str) -> str | None:
    """The decimal mark that these digits prove to be in use, if they prove any."""
    if reads_either_way(digits):
        return None
    grouped = (mark for mark in MARKS if _GROUPED[mark].fullmatch(digits))
    return next(grouped, None) or next(
        (m for m in MARKS if m in digits and _PLAIN.fullmatch(digits.replace(m, "."))), None
    )


def value_of(digits: str, mark: str) -> float:
    """`mark` settles digits that read either way; others speak for themselves. Raises `InputError`."""
    mark = evident_mark(digits) or mark
    plain = digits.replace("," if mark == "." else ".", "") if _GROUPED[mark].fullmatch(digits) else digits
    if not _PLAIN.fullmatch(plain := plain.replace(mark, ".")):
        raise InputError(f"'{digits}' is not a number" if digits else "a number is needed")
    if not math.isfinite(value := float(plain)):
        raise InputError(f"'{digits}' is too large")
    return value


def read_number(text: str, decimal_comma: bool = False) -> float:
    """One typed number. A point is always a decimal mark; "4,528" is refused unless commas are the user's too."""
    digits = tidy(text.strip().removesuffix("%"))
    if reads_either_way(digits) and "," in digits and not decimal_comma:
        raise InputError(
            f"'{digits}' could mean {digits.replace(',', '.')} or {digits.replace(',', '')}: type one of those"
        )
    value = value_of(digits, "," if "," in digits else ".")
    return value / 100 if text.strip().endswith("%") else value


def show_number(value: float) -> str:
    return f"{value + 0.0:.12g}"


def read_groups(text: str, size: int, decimal_comma: bool = False) -> tuple[tuple[float, ...], ...]:
    """Groups of numbers, with spaces within a group and semicolons between."""
    words = (re.split(r",?\s+", part.strip()) for part in text.split(";") if part.strip())
    groups = tuple(tuple(read_number(word, decimal_comma) for word in group) for group in words)
    if any(len(group) != size for group in groups):
        raise InputError(f"write groups of {size} numbers, with spaces within a group and semicolons between")
    return groups


def show_groups(groups: tuple[tuple[float, ...], ...]) -> str:
    return "; ".join(" ".join(map(show_number, group)) for group in groups)


def amount_digits(text: str) -> list[str]:
    return [tidy(entry.rpartition(":")[2]) for entry in _AMOUNT.findall(text)]


def read_amounts(text: str, read: Callable[[str], float] = read_number) -> NumberMap:
    """Such as "power: 500; cooling: 20". A name that holds a semicolon is in quotes, and a lone number has no name."""
    amounts: dict[str, float] = {}
    for entry in _AMOUNT.findall(text):
        name, _, number = entry.strip().rpartition(":")
        name = name[1:-1].replace('""', '"') if (name := name.strip()).startswith('"') and name.endswith('"') else name
        if name in amounts:
            raise InputError(f"'{name}' is given twice" if name else "say what each number is for, as in power: 500")
        if entry.strip():
            amounts[name] = read(number)
    return NumberMap(amounts)


def show_amounts(amounts: Mapping[str, float]) -> str:
    def quoted(name: str) -> str:
        return '"{}"'.format(name.replace('"', '""')) if set(name) & set(';"') or name != name.strip() else name

    def plain(value: float) -> str:
        digits = repr(value).removesuffix(".0")
        return digits + "0" * reads_either_way(digits)

    return "; ".join(f"{quoted(name)}: {plain(value)}" for name, value in amounts.items())


def named_amounts(amounts: NumberMap, choices: Sequence[str]) -> NumberMap:
    """A lone number is for the only choice that there is."""
    if "" not in amounts:
        return amounts
    if len(set(choices)) != 1 or len(amounts) > 1:
        raise InputError(f"say what the number is for, as in {next(iter(choices), 'power')}: {amounts['']:g}")
    return NumberMap({choices[0]: amounts[""]})
