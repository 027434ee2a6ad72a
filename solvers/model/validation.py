"""The errors that no project may have: wrong numbers, duplicate or dangling ids, broken rules, excess size."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import singledispatch
from graphlib import CycleError
from itertools import islice

from solvers import limits
from solvers.model import mission_checks, rules, service_checks, stability_checks
from solvers.model.dependencies import evaluation_order
from solvers.model.design import Uncertainty
from solvers.model.number_checks import Causes, coordinate, coordinates, count, not_negative, probability
from solvers.model.operations import Mission, Requirement, Threat
from solvers.model.problems import Problem, Severity
from solvers.model.project import Project
from solvers.model.refs import PROJECT, Kind, Ref, all_lists
from solvers.model.ship import Compartment, Deck, Loading, Opening
from solvers.model.stability import SeaArea, Standard
from solvers.model.systems import Capability, CommonCause, Component, Concept, Connection, Direction, Equipment, Lineup

MOST_ERRORS = 200
_MOST_ITEMS = {
    Kind.COMPARTMENT: limits.COMPARTMENTS,
    Kind.CONCEPT: limits.CONCEPTS,
    Kind.COMPONENT: limits.COMPONENTS,
    Kind.CONNECTION: limits.CONNECTIONS,
    Kind.CAPABILITY: limits.CAPABILITIES,
    Kind.THREAT: limits.THREATS,
    Kind.UNCERTAINTY: limits.UNCERTAINTIES,
}


def errors(project: Project, most: int = MOST_ERRORS) -> list[Problem]:
    """Every error, up to `most`. A project that is too large gets only that said of it."""
    found = list(_excess(project)) or islice(_faults(project), most)
    return [Problem(Severity.ERROR, ref, cause) for ref, cause in found]


def unknown(noun: str, name: str, known: Collection[str]) -> str:
    """The cause of a dangling id, with the id that was probably meant."""
    close = get_close_matches(name, list(known), n=1, cutoff=0.7) if len(known) <= 500 and len(name) <= 60 else []
    return f"there is no {noun} '{name}'" + (f" (did you mean '{close[0]}'?)" if close else "")


def check_rule(text: str, known: Collection[str]) -> None:
    """Raise a `RuleError` at the first place where the rule does not parse or names something unknown."""
    for token in rules.id_tokens(text):
        if token.id not in known:
            raise rules.RuleError(unknown("component or capability", token.id, known), token.start, token.end)


@dataclass(frozen=True)
class _Scope:
    """The ids that an item may refer to."""

    compartments: set[str]
    threats: set[str]
    components: set[str]
    capabilities: set[str]
    rule_names: set[str]

    @classmethod
    def of(cls, project: Project, concepts: Iterable[Concept]) -> "_Scope":
        components = {item.id for concept in concepts for item in concept.components}
        capabilities = {item.id for concept in concepts for item in concept.capabilities}
        compartments, threats = ({item.id for item in items} for items in (project.compartments, project.threats))
        return cls(compartments, threats, components, capabilities, components | capabilities)


def _excess(project: Project) -> Iterator[tuple[Ref, str]]:
    for kind, concept, items in all_lists(project):
        if len(items) > (most := _MOST_ITEMS.get(kind, len(items))):
            owner = PROJECT if concept is None else Ref(Kind.CONCEPT, concept)
            yield owner, f"{kind.count(len(items))} are more than the limit of {most:,}"
    for threat in project.threats:
        if len(threat.cases) > limits.CASES:
            yield (
                Ref(Kind.THREAT, threat.id),
                f"{len(threat.cases):,} cases are more than the limit of {limits.CASES:,}",
            )


def _faults(project: Project) -> Iterator[tuple[Ref, str]]:
    whole = _Scope.of(project, project.concepts)
    concepts = {concept.id: concept for concept in project.concepts}
    scopes: dict[str | None, _Scope] = {None: whole}
    for kind, concept, items in all_lists(project):
        if concept is not None and concept not in scopes:
            scopes = {concept: _Scope.of(project, [concepts[concept]])}
        for item_id, uses in Counter(item.id for item in items).items():
            if not item_id.strip():
                yield Ref(kind, item_id, concept), "the id is empty"
            elif len(item_id) > limits.ID_LENGTH:
                yield Ref(kind, item_id[:40], concept), f"the id is longer than {limits.ID_LENGTH} characters"
            elif uses > 1:
                yield Ref(kind, item_id, concept), f"duplicate id: {kind.count(uses)} have it"
        if kind is Kind.CONCEPT and len(concepts) < len(items):
            return  # References within a concept mean nothing until it is clear which concept is which.
        for item in items:
            for cause in _check(item, scopes[concept]):
                yield Ref(kind, item.id, concept), cause
    for item in project.concepts:
        yield from _circular_rules(item)
    for cause in (*stability_checks.project_faults(project), *_settings_faults(project, whole)):
        yield PROJECT, cause


def _settings_faults(project: Project, scope: _Scope) -> Causes:
    yield from service_checks.vibration_faults(project.vibration)
    for name in ("metre_cost", "component_cost", "protection_cost"):
        yield from service_checks.amount(f"design: {name}", getattr(project.design, name))
    yield from probability("design: protection", project.design.protection)
    yield from _known("design: forbidden", "compartment", project.design.forbidden, scope.compartments)


def _circular_rules(concept: Concept) -> Iterator[tuple[Ref, str]]:
    try:
        evaluation_order(concept.capabilities)
    except rules.RuleError:
        return  # Already reported at the capability.
    except CycleError as error:
        ring = error.args[1][::-1]
        yield Ref(Kind.CAPABILITY, ring[0], concept.id), f"the rule is circular: {' → '.join(ring)}"


def _known(field: str, noun: str, names: Iterable[str | None], known: set[str]) -> Causes:
    for name in names:
        if name not in known and name is not None:
            yield f"{field}: {unknown(noun, name, known)}"


@singledispatch
def _check(item: object, scope: _Scope) -> Causes:
    raise NotImplementedError(type(item))


@_check.register
def _compartment(item: Compartment, scope: _Scope) -> Causes:
    for axis, span, ends in zip("xyz", item.box, ("aft to fore", "starboard to port", "bottom to top"), strict=True):
        yield from coordinates(axis, span)
        if span[0] >= span[1]:
            yield f"{axis} must increase from {ends}, but runs from {span[0]:g} to {span[1]:g}"
    yield from not_negative("weight", item.weight)
    yield from probability("permeability", item.permeability)
    yield from probability("protection", item.protection)


@_check.register
def _deck(item: Deck, scope: _Scope) -> Causes:
    return coordinate("z", item.z)


@_check.register
def _stability_item(item: Loading | SeaArea | Standard, scope: _Scope) -> Causes:
    return stability_checks.item_faults(item)


@_check.register
def _opening(item: Opening, scope: _Scope) -> Causes:
    yield from coordinates("point", item.point)
    yield from _known("compartment", "compartment", [item.compartment], scope.compartments)


@_check.register
def _equipment(item: Equipment, scope: _Scope) -> Causes:
    if not all(name.strip() for name in (*item.supplies, *item.needs, *item.carries)):
        yield "a resource has an empty name"
    yield from mission_checks.upkeep_faults(item)
    yield from probability("destroyed_if_hit", item.destroyed_if_hit)
    yield from probability("start_probability", item.start_probability)
    yield from service_checks.equipment_faults(item)


@_check.register
def _component(item: Component, scope: _Scope) -> Causes:
    yield from _equipment(item, scope)
    yield from _known("compartment", "compartment", [item.compartment], scope.compartments)
    yield from coordinates("position", item.position)


@_check.register
def _connection(item: Connection, scope: _Scope) -> Causes:
    yield from _known("from", "component", [item.source], scope.components)
    yield from _known("to", "component", [item.target], scope.components)
    yield from _known("route", "compartment", item.route, scope.compartments)
    yield from _known("via", "compartment", item.via, scope.compartments)
    yield from _known("protection", "compartment", item.protection, scope.compartments)
    yield from service_checks.connection_faults(item)
    yield from mission_checks.upkeep_faults(item)
    if not item.resource.strip():
        yield "the resource is empty"


@_check.register
def _capability(item: Capability, scope: _Scope) -> Causes:
    if item.id in scope.components:
        yield "duplicate id: a component has it too, so a rule could not tell them apart"
    yield from coordinates("position", item.position)
    for prefix, text in (("", item.rule), ("fallback: ", item.fallback)):
        try:
            check_rule(text, scope.rule_names)
        except rules.RuleError as error:
            yield f"{prefix}{error}"


@_check.register
def _concept(item: Concept, scope: _Scope) -> Causes:
    components = {component.id for component in item.components}
    for number, takeover in enumerate(item.takeovers, 1):
        yield from _known(f"takeover {number}", "component", [takeover.lost, takeover.by], components)
        yield from not_negative(f"takeover {number}: hours", takeover.hours)
    yield from _known("lineup", "line-up", [item.lineup], {lineup.id for lineup in item.lineups})
    yield from count("most_running", item.most_running or 0)
    yield from _known("protection", "compartment", item.protection, scope.compartments)
    yield from service_checks.protection_faults(item.protection)


@_check.register
def _uncertainty(item: Uncertainty, scope: _Scope) -> Causes:
    check = probability if item.input == "start-probability" else service_checks.amount
    yield from check("low", item.low)
    yield from check("high", item.high)
    if item.low > item.high:
        yield f"low ({item.low:g}) must not exceed high ({item.high:g})"


@_check.register
def _lineup(item: Lineup, scope: _Scope) -> Causes:
    yield from _known("capability", "capability", [item.capability], scope.capabilities)
    yield from _known("standby", "component", item.standby, scope.components)


@_check.register
def _direction(item: Direction, scope: _Scope) -> Causes:
    yield from probability("prior", item.prior)
    yield from _known("survival", "component", item.survival, scope.components)
    for name, chance in item.survival.items():
        yield from probability(f"survival of '{name}'", chance)


@_check.register
def _threat(item: Threat, scope: _Scope) -> Causes:
    if item.weights and item.kind != "zones":
        yield f"the field 'weights' belongs to the kind 'zones', not '{item.kind}'"
    if item.cases and item.kind != "cases":
        yield f"the field 'cases' belongs to the kind 'cases', not '{item.kind}'"
    for zone, weight in item.weights.items():
        yield from not_negative(f"weight of zone '{zone}'", weight)
    for number, case in enumerate(item.cases, 1):
        if not (0 <= case.weight < math.inf and scope.compartments.issuperset(case.compartments)):
            yield from not_negative(f"case {number}: weight", case.weight)
            yield from _known(f"case {number}", "compartment", case.compartments, scope.compartments)


@_check.register
def _mission(item: Mission, scope: _Scope) -> Causes:
    yield from mission_checks.mission_faults(item)
    yield from _known("capability", "capability", [item.capability], scope.capabilities)
    yield from _known("phases", "capability", [phase.capability for phase in item.phases], scope.capabilities)
    yield from _known("threat", "threat", [item.threat], scope.threats)


@_check.register
def _common_cause(item: CommonCause, scope: _Scope) -> Causes:
    yield from _known("members", "component", item.members, scope.components)
    yield from mission_checks.law_faults("failure", item.failure)


@_check.register
def _requirement(item: Requirement, scope: _Scope) -> Causes:
    if not 0 <= item.hits <= limits.HITS:
        yield f"hits must be between 0 and the limit of {limits.HITS}, not {item.hits}"
    yield from probability("at_least", item.at_least)
    yield from _known("capability", "capability", [item.capability], scope.capabilities)
    yield from _known("threat", "threat", [item.threat], scope.threats)
