"""Checks of one number. Each takes the field's name and its value, and yields what is wrong."""

import math
from collections.abc import Callable, Iterable, Iterator

from solvers import limits

Causes = Iterator[str]


def number_check(allowed: Callable[[float], bool], demand: str) -> Callable[[str, float], Causes]:
    def check(field: str, value: float) -> Causes:
        if not math.isfinite(value):
            yield f"{field} must be a finite number, not {'NaN' if math.isnan(value) else 'infinity'}"
        elif not allowed(value):
            yield f"{field} must be {demand}, not {value:.12g}"

    return check


not_negative = number_check(lambda value: value >= 0, "0 or more (never negative)")
positive = number_check(lambda value: value > 0, "more than 0")
probability = number_check(lambda value: 0 <= value <= 1, "between 0 and 1")
sized = number_check(lambda value: 1e-12 <= value <= 1e15, "more than 0 (from 1e-12 to 1e15)")
count = number_check(lambda value: 0 <= value <= 1e6 and value == int(value), "a whole number from 0 to 1,000,000")
rank = number_check(lambda value: abs(value) <= 1000, "between −1,000 and 1,000")
coordinate = number_check(lambda value: abs(value) <= limits.COORDINATE, f"within ±{limits.COORDINATE:,.0f}")


def coordinates(field: str, values: Iterable[float] | None) -> Causes:
    for value in values or ():
        if not abs(value) <= limits.COORDINATE:
            yield from coordinate(field, value)
