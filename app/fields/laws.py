"""The fields of a failure or repair law: which law, and that law's parameters."""

from typing import Any

from msgspec.structs import replace

from app.fields.field import Field, plain
from app.fields.forms import Choice, Form, Groups, Number
from solvers import InputError
from solvers.model import laws
from solvers.model.laws import Exponential, Law

# Each with the values that it starts from.
LAWS: dict[str, tuple[str, Law]] = {
    "exponential": ("Exponential", Exponential(0.001)),
    "weibull": ("Weibull", laws.Weibull(1.5, 1000.0)),
    "lognormal": ("Lognormal", laws.Lognormal(4.0, 0.5)),
    "normal": ("Normal", laws.Normal(1000.0, 200.0)),
    "gamma": ("Gamma", laws.Gamma(2.0, 500.0)),
    "fixed": ("Fixed time", laws.Fixed(1.0)),
    "constant": ("Constant probability", laws.Constant(0.01)),
    "per-demand": ("Per demand", laws.PerDemand(0.001, 24.0)),
    "wear": ("Wear to a limit", laws.Wear(((0.001, 1e-5, 1.0),))),
    "rising-rate": ("Wear raises the rate", laws.RisingRate(1e-4, 0.01, 1e-4)),
}
# A repair or a deadline starts from hours, not from a service life.
_BRIEF: dict[str, Law] = {
    "exponential": Exponential(0.25),
    "weibull": laws.Weibull(1.5, 4.0),
    "normal": laws.Normal(4.0, 1.0),
    "gamma": laws.Gamma(2.0, 2.0),
}
# Label, unit and help.
_PARAMETERS = {
    "rate": ("rate", "1/h", ""),
    "probability": ("probability", "", ""),
    "hours": ("time", "h", ""),
    "shape": ("shape", "", ""),
    "scale": ("scale", "h", ""),
    "location": ("centre", "h", "The mean, before the law is truncated at zero"),
    "deviation": ("deviation", "h", "The standard deviation, before the law is truncated at zero"),
    "median": ("median", "h", ""),
    "sigma": ("sigma", "", "The standard deviation of the logarithm"),
    "interval": ("interval", "h", "The time between demands"),
    "parameters": ("wear", "", "For each worn quantity: growth an hour, variance an hour and limit; then a semicolon"),
    "wear_rate": ("steps", "1/h", "How often a step of wear comes"),
    "increment": ("rise", "1/h", "What each step of wear adds to the failure rate"),
}


def tag_of(law: Law | None) -> str | None:
    return None if law is None else str(law.__struct_config__.tag)


def law_fields(name: str, mean_label: str) -> list[Field]:
    """`name` is the field that holds the law. The last field is the mean of an exponential one."""
    title = name.capitalize()

    def tag(item: Any) -> str | None:
        return tag_of(getattr(item, name))

    def choose(item: Any, chosen: str | None) -> dict[str, Any]:
        return {name: (_BRIEF if name != "failure" else {}).get(chosen, LAWS[chosen][1]) if chosen else None}

    def mean(item: Any) -> float | None:
        rate = getattr(item, name).rate
        return 1 / rate if rate else None

    def set_mean(item: Any, hours: float) -> dict[str, Any]:
        if hours <= 0:
            raise InputError("a mean time must be more than 0")
        return {name: Exponential(1 / hours)}

    def parameter(key: str, label: str, unit: str, tip: str) -> Field:
        return Field(
            f"{name}_{key}",
            f"{title} {label}",
            Groups(3) if key == "parameters" else Number(),
            lambda item: getattr(getattr(item, name), key),
            lambda item, value: {name: replace(getattr(item, name), **{key: value})},
            unit,
            tip,
            applies=lambda item: hasattr(getattr(item, name), key),
            rare=key not in ("rate", "probability", "hours"),
        )

    choice = Choice({None: "None"} | {law: label for law, (label, _) in LAWS.items()})
    return [
        Field(f"{name}_law", f"{title} law", choice, tag, choose),
        *(parameter(key, *words) for key, words in _PARAMETERS.items()),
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


FAILURE = law_fields("failure", "MTBF")
FAILURE_DATA = [
    *FAILURE,
    *law_fields("repair", "MTTR"),
    plain("priority", "Priority", Number(), help="Crews go to the highest first"),
    plain("spare", "Spare part", Form(), help="Its name in a mission's list of spares"),
    plain("exchange_hours", "Exchange", Number(), unit="h", help="How long fitting the spare takes"),
]
