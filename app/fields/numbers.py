"""Numbers as people type and paste them."""

import math
import re

from solvers import InputError

_SPACES = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'](?=\d{3}(?!\d))")
_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{group}\d{{3}})+(\{mark}\d*)?") for mark, group in (".,", ",.")}


def read_number(text: str, decimal_comma: bool = False) -> float:
    """A point or a comma may be the decimal mark. "4,528" is refused, unless commas are the user's decimal marks."""
    typed = text.strip()
    digits = _SPACES.sub("", typed.removesuffix("%").strip()).replace("−", "-")
    if _GROUPED["."].fullmatch(digits):
        if digits.count(",") > 1 or "." in digits:
            digits = digits.replace(",", "")
        elif not decimal_comma:
            readings = f"{digits.replace(',', '.')} or {digits.replace(',', '')}"
            raise InputError(f"'{typed}' could mean {readings}: type one of those")
    elif _GROUPED[","].fullmatch(digits) and (digits.count(".") > 1 or "," in digits):
        digits = digits.replace(".", "")
    digits = digits.replace(",", ".")
    if not _PLAIN.fullmatch(digits):
        raise InputError(f"'{typed}' is not a number" if typed else "a number is needed")
    if not math.isfinite(value := float(digits)):
        raise InputError(f"'{typed}' is too large")
    return value / 100 if typed.endswith("%") else value


def show_number(value: float) -> str:
    return f"{value + 0.0:.12g}"
