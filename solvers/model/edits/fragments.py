"""Copying part of a project, and pasting it into the same or another one."""

from collections.abc import Collection, Iterable

from msgspec.structs import replace

from solvers.model import rules
from solvers.model.base import Item, NumberMap, Record
from solvers.model.edits.lists import add, fresh_id, ids_taken
from solvers.model.edits.routes import reroute
from solvers.model.project import Project
from solvers.model.refs import Kind, Ref, items_of
from solvers.model.ship import Compartment
from solvers.model.systems import Capability, Component, Connection, Position


class Fragment(Record, frozen=True):
    compartments: tuple[Compartment, ...] = ()
    components: tuple[Component, ...] = ()
    connections: tuple[Connection, ...] = ()
    capabilities: tuple[Capability, ...] = ()


def copy(project: Project, concept: str | None, refs: Collection[Ref]) -> Fragment:
    """The chosen items, with the connections that run between chosen components."""
    chosen = set(refs)
    compartments = tuple(item for item in project.compartments if Ref(Kind.COMPARTMENT, item.id) in chosen)
    components, capabilities = (
        tuple(item for item in items_of(project, kind, concept) if Ref(kind, item.id, concept) in chosen)
        for kind in (Kind.COMPONENT, Kind.CAPABILITY)
    )
    ends = {component.id for component in components}
    connections = items_of(project, Kind.CONNECTION, concept)
    inner = tuple(item for item in connections if item.source in ends and item.target in ends)
    return Fragment(compartments, components, inner, capabilities)


def paste(project: Project, concept: str | None, fragment: Fragment, shift: Position) -> tuple[Project, list[Ref]]:
    """Add copies under fresh ids. Nodes move by `shift`; compartments go just forward of the ship's bow.

    References to things that this project lacks are dropped.
    """
    project, refs = _paste_compartments(project, fragment.compartments)
    if concept is None:
        return project, refs
    rule_names = ids_taken(project, Kind.COMPONENT, concept)
    new_ids = _fresh_ids([*fragment.components, *fragment.capabilities], rule_names)
    compartments = ids_taken(project, Kind.COMPARTMENT, None)

    def shifted(position: Position | None) -> Position | None:
        return None if position is None else (position[0] + shift[0], position[1] + shift[1])

    for component in fragment.components:
        place = component.compartment if component.compartment in compartments else None
        pasted = replace(component, id=new_ids[component.id], compartment=place, position=shifted(component.position))
        project = add(project, Kind.COMPONENT, concept, pasted)
        refs.append(Ref(Kind.COMPONENT, pasted.id, concept))
    for capability in fragment.capabilities:
        kept = (
            rules.keeping(rules.parse(text), lambda name: name in new_ids or name in rule_names)
            for text in (capability.rule, capability.fallback)
        )
        rule, fallback = (rules.renamed(rules.write(each), new_ids) for each in kept)
        copied = replace(
            capability, id=new_ids[capability.id], rule=rule, fallback=fallback, position=shifted(capability.position)
        )
        project = add(project, Kind.CAPABILITY, concept, copied)
        refs.append(Ref(Kind.CAPABILITY, copied.id, concept))
    connection_ids = _fresh_ids(fragment.connections, ids_taken(project, Kind.CONNECTION, concept))
    for item in fragment.connections:
        if item.source in new_ids and item.target in new_ids:
            joined = replace(item, id=connection_ids[item.id], source=new_ids[item.source], target=new_ids[item.target])
            joined = replace(
                joined, protection=NumberMap(each for each in item.protection.items() if each[0] in compartments)
            )
            project = add(project, Kind.CONNECTION, concept, joined)
            if not compartments.issuperset([*item.route, *item.via]):
                project = reroute(project, [Ref(Kind.CONNECTION, joined.id, concept)])
    return project, refs


def _paste_compartments(project: Project, compartments: tuple[Compartment, ...]) -> tuple[Project, list[Ref]]:
    new_ids = _fresh_ids(compartments, ids_taken(project, Kind.COMPARTMENT, None))
    aft = min((item.x[0] for item in compartments), default=0)
    shift = max((item.x[1] for item in project.compartments), default=aft) - aft
    copies = [replace(item, id=new_ids[item.id], x=(item.x[0] + shift, item.x[1] + shift)) for item in compartments]
    return add(project, Kind.COMPARTMENT, None, *copies), [Ref(Kind.COMPARTMENT, item.id) for item in copies]


def _fresh_ids(items: Iterable[Item], taken: Collection[str]) -> dict[str, str]:
    used, new_ids = set(taken), {}
    for item in items:
        new_ids[item.id] = fresh_id(item.id, used)
        used.add(new_ids[item.id])
    return new_ids
