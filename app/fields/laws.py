"""The fields of a failure or repair law: which law, and that law's parameters."""

from typing import Any, NamedTuple

from msgspec.structs import replace

from app.fields.field import Field
from app.fields.forms import Choice, Number
from solvers import InputError
from solvers.model.laws import Constant, Exponential, Fixed, Law


class _Parameter(NamedTuple):
    name: str
    label: str
    unit: str = ""


class _Entry(NamedTuple):
    label: str
    start: Law
    parameters: tuple[_Parameter, ...]


_LAWS = {
    "exponential": _Entry("Exponential", Exponential(0.001), (_Parameter("rate", "rate", "1/h"),)),
    "constant": _Entry("Constant probability", Constant(0.01), (_Parameter("probability", "probability"),)),
    "fixed": _Entry("Fixed time", Fixed(1.0), (_Parameter("hours", "time", "h"),)),
}


def law_fields(name: str, mean_label: str) -> list[Field]:
    """`name` is "failure" or "repair"."""
    title = name.capitalize()

    def tag(item: Any) -> str | None:
        law = getattr(item, name)
        return None if law is None else str(law.__struct_config__.tag)

    def choose(item: Any, chosen: str | None) -> dict[str, Any]:
        return {name: _LAWS[chosen].start if chosen else None}

    def mean(item: Any) -> float | None:
        rate = getattr(item, name).rate
        return 1 / rate if rate else None

    def set_mean(item: Any, hours: float) -> dict[str, Any]:
        if hours <= 0:
            raise InputError("a mean time must be more than 0")
        return {name: Exponential(1 / hours)}

    def parameter(laws: list[str], spec: _Parameter) -> Field:
        return Field(
            f"{name}_{spec.name}",
            f"{title} {spec.label}",
            Number(),
            lambda item: getattr(getattr(item, name), spec.name),
            lambda item, value: {name: replace(getattr(item, name), **{spec.name: value})},
            spec.unit,
            applies=lambda item: tag(item) in laws,
        )

    choice = Choice({None: "None"} | {law: entry.label for law, entry in _LAWS.items()})
    specs = dict.fromkeys(spec for entry in _LAWS.values() for spec in entry.parameters)
    return [
        Field(f"{name}_law", f"{title} law", choice, tag, choose),
        *(parameter([law for law, entry in _LAWS.items() if spec in entry.parameters], spec) for spec in specs),
        Field(
            f"{name}_mean",
            mean_label,
            Number(),
            mean,
            set_mean,
            "h",
            "1 / rate",
            lambda item: tag(item) == "exponential",
        ),
    ]


FAILURE_DATA = [*law_fields("failure", "MTBF"), *law_fields("repair", "MTTR")]
