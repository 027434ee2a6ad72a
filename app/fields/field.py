"""A field: how to get a value from an item, and which of the model's fields change when it is set."""

import dataclasses
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from msgspec.structs import replace

from app.fields.forms import Context, Form, Number
from solvers import InputError
from solvers.files.numbers import read_number
from solvers.files.tables.schema import UNITS, Quantity, unit_named

_WITH_UNIT = re.compile(r"([-+\d.,eE ]*?\d)\s*([^\d\s.,eE+-].*)")
_QUANTITIES = {"m": Quantity.LENGTH, "h": Quantity.TIME, "1/h": Quantity.RATE}


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    form: Form
    get: Callable[[Any], Any]
    set: Callable[[Any, Any], Mapping[str, Any]]
    unit: str = ""
    help: str = ""
    # Some fields exist only for some items: a rate only with the exponential law.
    applies: Callable[[Any], bool] = lambda item: True
    # What else a change of it does to this item, for a notice.
    caution: Callable[[Any], str] = lambda item: ""
    # It applies to few items, so a table puts it last.
    rare: bool = False
    # The heading that it stands under in the property panel.
    section: str = ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def full_heading(self) -> str:
        """For where it stands without the heading of its section."""
        return ("Pipe: " if self.key.startswith("pipe_") else "") + self.heading

    def text(self, item: Any) -> str:
        return self.form.show(self.get(item)) if self.applies(item) else ""

    def read(self, text: str, context: Context) -> Any:
        """A number may be followed by the field's unit, or by another for the same quantity, as in "14 days"."""
        if isinstance(self.form, Number) and (match := _WITH_UNIT.fullmatch(text.strip())):
            if match[2].casefold() == self.unit.casefold():
                return self.form.read(match[1], context)
            if (quantity := _QUANTITIES.get(self.unit)) and (unit := unit_named(match[2], quantity)):
                return float(f"{read_number(match[1], context.decimal_comma) * UNITS[quantity][unit]:.14g}")
        return self.form.read(text, context)


def plain(key: str, label: str, form: Form, **more: Any) -> Field:
    """A field of the model as it stands."""
    return Field(key, label, form, attrgetter(key), lambda item, value: {key: value}, **more)


def element(name: str, position: int, key: str, label: str, unit: str = "m") -> Field:
    """One number of a span or a point."""

    def put(item: Any, value: float) -> dict[str, Any]:
        numbers = getattr(item, name)
        return {name: (*numbers[:position], value, *numbers[position + 1 :])}

    return Field(key, label, Number(), lambda item: getattr(item, name)[position], put, unit)


def part(
    whole: str, name: str, label: str, unit: str = "", tip: str = "", form: Form | None = None, **more: Any
) -> Field:
    """A field of a record within the item. It applies while the item has that record."""

    def put(item: Any, value: Any) -> dict[str, Any]:
        return {whole: replace(getattr(item, whole), **{name: value})}

    more.setdefault("applies", lambda item: getattr(item, whole) is not None)
    return Field(f"{whole}_{name}", label, form or Number(), attrgetter(f"{whole}.{name}"), put, unit, tip, **more)


def section(title: str, *fields: Field) -> list[Field]:
    return [dataclasses.replace(field, section=title) for field in fields]


def changes_from(item: Any, texts: Iterable[tuple[Field, str]], context: Context) -> dict[str, Any]:
    """What changes in an item when these texts are entered in turn. Text that is as shown changes nothing."""
    changes: dict[str, Any] = {}
    edited = item
    for field, text in texts:
        if field.applies(edited) and text not in (field.text(edited), field.text(item)):
            try:
                changes |= field.set(edited, field.read(text, context))
            except InputError as error:
                raise error.within(field.label) from None
            edited = replace(item, **changes)
    return changes
