"""The fields that are small tables of their own."""

from collections.abc import Callable, Iterable

from app.fields.forms import Context, Form, Number, Reference, Row, Rows, Several
from solvers import InputError
from solvers.model.base import NumberMap
from solvers.model.operations import Case, Phase
from solvers.model.refs import Kind
from solvers.model.stability import PERMEABILITIES
from solvers.model.systems import Takeover
from solvers.reliability.structure import parts_of


def zones(context: Context) -> list[str]:
    return list(dict.fromkeys(item.zone for item in context.project.compartments if item.zone))


def _number_for_each(headings: tuple[str, str], names: Callable[[Context], Iterable[str]]) -> Rows:
    """Every name has a row; a blank number leaves the name out."""
    return Rows(
        ((headings[0], Form()), (headings[1], Number(optional=True))),
        lambda numbers, context: [(name, numbers.get(name)) for name in dict.fromkeys([*names(context), *numbers])],
        lambda rows: NumberMap((name, number) for name, number in rows if number is not None),
    )


def _blank_takeover(context: Context) -> Row:
    if not (components := context.items(Kind.COMPONENT)):
        raise InputError("a takeover needs components")
    return components[0].id, components[-1].id, 1.0


def _spare_parts(context: Context) -> list[str]:
    return [item.spare for concept in context.project.concepts for item in parts_of(concept).values() if item.spare]


def _blank_phase(context: Context) -> Row:
    return 1.0, _ANY_CAPABILITY.options(context)[0]


_ANY_CAPABILITY = Reference(Kind.CAPABILITY, any_concept=True)
SPARES = _number_for_each(("Part", "Number"), _spare_parts)
PHASES = Rows(
    (("Hours", Number()), ("Capability", _ANY_CAPABILITY)),
    lambda phases, context: [(phase.hours, phase.capability) for phase in phases],
    lambda rows: tuple(Phase(*row) for row in rows),
    _blank_phase,
)
ZONE_WEIGHTS = _number_for_each(("Zone", "Weight"), zones)
SURVIVAL = _number_for_each(("Component", "Survives"), lambda context: (c.id for c in context.items(Kind.COMPONENT)))
CASES = Rows(
    (("Weight", Number()), ("Compartments", Several(Reference(Kind.COMPARTMENT)))),
    lambda cases, context: [(case.weight, case.compartments) for case in cases],
    lambda rows: tuple(Case(compartments=compartments, weight=weight) for weight, compartments in rows),
    lambda context: (1.0, ()),
)
TAKEOVERS = Rows(
    (("Lost", Reference(Kind.COMPONENT)), ("By", Reference(Kind.COMPONENT)), ("After (h)", Number())),
    lambda takeovers, context: [(takeover.lost, takeover.by, takeover.hours) for takeover in takeovers],
    lambda rows: tuple(Takeover(*row) for row in rows),
    _blank_takeover,
)
PERMEABILITY = _number_for_each(("Space", "Permeability"), lambda context: PERMEABILITIES)
OUTLINE = Rows(
    (("x", Number()), ("z", Number())), lambda points, context: list(points), tuple, lambda context: (0.0, 0.0)
)
