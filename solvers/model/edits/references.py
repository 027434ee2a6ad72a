"""Renaming and deleting items, and all that refers to them."""

from collections.abc import Collection, Iterable, Mapping
from typing import TypeVar

from msgspec.structs import replace

from solvers.errors import InputError
from solvers.model import rules
from solvers.model.base import NumberMap, Record
from solvers.model.design import Uncertainty
from solvers.model.edits.lists import by_list, ids_taken, map_items
from solvers.model.edits.routes import mend_gaps
from solvers.model.operations import Mission, Phase, Threat
from solvers.model.project import Project
from solvers.model.refs import Kind, Ref, items_of
from solvers.model.routing import without_repeats
from solvers.model.ship import Opening
from solvers.model.systems import Capability, Component, Concept, Connection, Equipment

# From an old id to its new one, or to None if the item is gone.
Renames = Mapping[str, str | None]
RecordT = TypeVar("RecordT", bound=Record)


def rename(project: Project, kind: Kind, concept: str | None, new_ids: Mapping[str, str]) -> Project:
    """Change ids within one list. A capability is renamed in every concept, since concepts are compared by it."""
    concepts: list[str | None] = [concept]
    if kind is Kind.CAPABILITY:
        concepts = [item.id for item in project.concepts]
    for each in concepts:
        present = {item.id: new_ids[item.id] for item in items_of(project, kind, each) if item.id in new_ids}
        taken = ids_taken(project, kind, each).difference(present)
        for new_id in present.values():
            if not new_id.strip():
                raise InputError("the id must not be empty")
            if new_id in taken:
                raise InputError(f"the id '{new_id}' is already in use" + (f" in '{each}'" if each != concept else ""))
            taken.add(new_id)
        project = _change_ids(project, kind, each, present)
    return _retarget_demands(project, new_ids) if kind is Kind.CAPABILITY else project


def delete(project: Project, refs: Iterable[Ref]) -> Project:
    """Remove items and whatever cannot exist without them. Routes are led round a removed compartment."""
    after = project
    for (kind, concept), listed in by_list(refs).items():
        if kind is not Kind.PROJECT:
            after = _change_ids(after, kind, concept, dict.fromkeys(ref.id for ref in listed))
    orphaned = _capability_ids(project) - _capability_ids(after)
    return mend_gaps(project, _retarget_demands(after, dict.fromkeys(orphaned)))


def rename_zone(project: Project, old: str, new: str) -> Project:
    """If zone `new` exists already the two become one, with its weights."""

    def in_threat(threat: Threat) -> Threat:
        kept = [(zone, weight) for zone, weight in threat.weights.items() if zone != old or new not in threat.weights]
        return replace(threat, weights=NumberMap((new if zone == old else zone, weight) for zone, weight in kept))

    if old == new:
        return project
    project = map_items(
        project, Kind.COMPARTMENT, None, lambda item: replace(item, zone=new) if item.zone == old else item
    )
    return _retarget_ranges(map_items(project, Kind.THREAT, None, in_threat), {old: new}, "zone-weight")


def rename_resource(project: Project, old: str, new: str) -> Project:
    def in_equipment(item: Equipment) -> Equipment:
        fields = ("supplies", "needs", "carries")
        item = replace(item, capacity=_keys(item.capacity, {old: new}), demand=_keys(item.demand, {old: new}))
        return replace(item, **{field: _each(getattr(item, field), {old: new}) for field in fields})

    def in_connection(item: Connection) -> Connection:
        return replace(item, resource=new) if item.resource == old else item

    for concept in project.concepts:
        project = map_items(project, Kind.COMPONENT, concept.id, in_equipment)
        project = map_items(project, Kind.CONNECTION, concept.id, in_connection)
    return map_items(project, Kind.PALETTE_ENTRY, None, in_equipment)


def retarget_compartments(project: Project, renames: Renames) -> Project:
    def in_place(item: Component | Opening) -> Component | Opening:
        return replace(item, compartment=item.compartment and renames.get(item.compartment, item.compartment))

    def in_connection(item: Connection) -> Connection:
        route, via = (without_repeats(renames.get(name, name) for name in names) for names in (item.route, item.via))
        return replace(item, route=route, via=via, protection=_keys(item.protection, renames))

    def in_concept(item: Concept) -> Concept:
        return replace(item, protection=_keys(item.protection, renames))

    def in_threat(threat: Threat) -> Threat:
        cases = ((case, _each(case.compartments, renames)) for case in threat.cases)
        kept = (replace(case, compartments=taken) for case, taken in cases if taken or not case.compartments)
        return replace(threat, cases=tuple(kept))

    for concept in project.concepts:
        project = map_items(project, Kind.COMPONENT, concept.id, in_place)
        project = map_items(project, Kind.CONNECTION, concept.id, in_connection)
    project = map_items(project, Kind.OPENING, None, in_place)
    project = map_items(project, Kind.CONCEPT, None, in_concept)
    project = replace(project, design=replace(project.design, forbidden=_each(project.design.forbidden, renames)))
    return map_items(project, Kind.THREAT, None, in_threat)


def _change_ids(project: Project, kind: Kind, concept: str | None, renames: Renames) -> Project:
    if not renames:
        return project
    project = map_items(project, kind, concept, lambda item: _with_ids(item, renames, "id"))
    if kind is Kind.COMPARTMENT:
        return retarget_compartments(project, renames)
    if kind is Kind.THREAT:
        project = map_items(project, Kind.REQUIREMENT, None, lambda item: _with_ids(item, renames, "threat"))
        return map_items(
            project, Kind.MISSION, None, lambda item: replace(item, threat=renames.get(item.threat, item.threat))
        )
    if kind is Kind.SEA_AREA:
        return _retarget_ranges(project, renames, "sea-area")
    if kind is Kind.COMPONENT:
        # A range may name a component of several concepts, and then holds for both its old id and its new one.
        elsewhere = {item.id for each in project.concepts for item in each.components}
        project = _retarget_ranges(project, renames, "failure-rate", "start-probability", kept=elsewhere)
    if kind in (Kind.COMPONENT, Kind.CAPABILITY, Kind.LINEUP):
        retarget = _retarget_lineup if kind is Kind.LINEUP else _retarget_concept
        return map_items(
            project, Kind.CONCEPT, None, lambda item: retarget(item, renames) if item.id == concept else item
        )
    return project


def _retarget_ranges(project: Project, renames: Renames, *inputs: str, kept: Collection[str] = ()) -> Project:
    """A range that loses its last target goes too, since one with none would apply to everything."""

    def in_range(item: Uncertainty) -> Uncertainty | None:
        if item.input not in inputs or not item.targets:
            return item
        targets = _each(
            (new for name in item.targets for new in [name] * (name in kept) + [*_each([name], renames)]), {}
        )
        return replace(item, targets=targets) if targets else None

    return map_items(project, Kind.UNCERTAINTY, None, in_range)


def _retarget_lineup(concept: Concept, renames: Renames) -> Concept:
    return replace(concept, lineup=concept.lineup and renames.get(concept.lineup, concept.lineup))


def _retarget_concept(concept: Concept, renames: Renames) -> Concept:
    lineups = _all_with_ids(concept.lineups, renames, "capability")
    return replace(
        concept,
        connections=_all_with_ids(concept.connections, renames, "source", "target"),
        capabilities=tuple(_retarget_rule(capability, renames) for capability in concept.capabilities),
        takeovers=_all_with_ids(concept.takeovers, renames, "lost", "by"),
        common_causes=tuple(replace(item, members=_each(item.members, renames)) for item in concept.common_causes),
        lineups=tuple(replace(lineup, standby=_each(lineup.standby, renames)) for lineup in lineups),
        directions=tuple(replace(item, survival=_keys(item.survival, renames)) for item in concept.directions),
        lineup=next((item.id for item in lineups if item.id == concept.lineup), None),
    )


def _retarget_rule(capability: Capability, renames: Renames) -> Capability:
    def retargeted(text: str) -> str:
        if any(renames.get(name, name) is None for name in rules.mentioned(text)):
            text = rules.write(rules.keeping(rules.parse(text), lambda name: renames.get(name, name) is not None))
        return rules.renamed(text, {old: new for old, new in renames.items() if new})

    return replace(capability, rule=retargeted(capability.rule), fallback=retargeted(capability.fallback))


def _retarget_demands(project: Project, renames: Renames) -> Project:
    def in_phases(mission: Mission) -> Mission:
        """A phase whose capability is gone keeps its time, and takes the mission's."""
        names = (renames.get(phase.capability, phase.capability) or mission.capability for phase in mission.phases)
        return replace(mission, phases=tuple(map(Phase, (phase.hours for phase in mission.phases), names)))

    for kind in (Kind.MISSION, Kind.REQUIREMENT):
        project = map_items(project, kind, None, lambda item: _with_ids(item, renames, "capability"))
    return map_items(project, Kind.MISSION, None, in_phases)


def _capability_ids(project: Project) -> set[str]:
    return {capability.id for concept in project.concepts for capability in concept.capabilities}


def _each(names: Iterable[str], renames: Renames) -> tuple[str, ...]:
    return tuple(dict.fromkeys(new for name in names if (new := renames.get(name, name)) is not None))


def _keys(numbers: NumberMap, renames: Renames) -> NumberMap:
    return NumberMap((new, number) for name, number in numbers.items() if (new := renames.get(name, name)))


def _with_ids(record: RecordT, renames: Renames, *fields: str) -> RecordT | None:
    """The record with these fields renamed, or None if one of them names something that is gone."""
    changes = {field: renames[name] for field in fields if (name := getattr(record, field)) in renames}
    if None in changes.values():
        return None
    return replace(record, **changes) if changes else record


def _all_with_ids(records: Iterable[RecordT], renames: Renames, *fields: str) -> tuple[RecordT, ...]:
    return tuple(kept for record in records if (kept := _with_ids(record, renames, *fields)) is not None)
