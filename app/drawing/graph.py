"""A concept as nodes, ports and wires, with where each lies."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from app.drawing.layout import automatic_layout
from solvers import Project
from solvers.model import rules
from solvers.model.edits.lists import set_fields
from solvers.model.refs import Kind, Ref
from solvers.model.systems import Capability, Component, Concept, Position

Bezier = tuple[Position, Position, Position, Position]
WIDTH, HEADER, ROW = 160, 38, 18
# The name of the port in a node's header, which feeds rules. No resource can have it.
WORKS = ""


class Port(NamedTuple):
    node: str
    resource: str
    is_output: bool


@dataclass(frozen=True)
class Node:
    ref: Ref
    item: Component | Capability
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]

    @cached_property
    def rows(self) -> list[str]:
        return [name for name in dict.fromkeys([*self.inputs, *self.outputs]) if name != WORKS]

    @property
    def height(self) -> float:
        return HEADER + ROW * len(self.rows) + (4 if self.rows else 0)

    @property
    def ports(self) -> list[Port]:
        sides = ((self.inputs, False), (self.outputs, True))
        return [Port(self.item.id, name, is_output) for names, is_output in sides for name in names]

    def offset(self, resource: str, right: bool) -> Position:
        y = HEADER / 2 if resource == WORKS else HEADER + ROW * (self.rows.index(resource) + 0.5) + 1
        return WIDTH if right else 0, y


class Wire(NamedTuple):
    """A connection; or, with no `ref`, a mention in a rule."""

    ref: Ref | None
    source: str
    target: str
    resource: str
    two_way: bool = False


def bezier(start: Position, end: Position, leaves_right: bool = True, enters_left: bool = True) -> Bezier:
    reach = min(max(abs(end[0] - start[0]) / 2, 36 + abs(end[1] - start[1]) / 14), 150)
    first, second = start[0] + (reach if leaves_right else -reach), end[0] + (-reach if enters_left else reach)
    return start, (first, start[1]), (second, end[1]), end


class Graph:
    def __init__(self, concept: Concept) -> None:
        self.concept = concept
        self.nodes = _nodes(concept)
        self.wires = [
            Wire(None, name, item.id, WORKS) for item in concept.capabilities for name in rules.mentioned(item.rule)
        ]
        self.wires += [
            Wire(Ref(Kind.CONNECTION, item.id, concept.id), item.source, item.target, item.resource, item.two_way)
            for item in concept.connections
        ]
        self.positions = self._positions()

    def automatic_positions(self) -> dict[str, Position]:
        return automatic_layout(self.concept, {name: node.height for name, node in self.nodes.items()})

    def pinned(self, project: Project, moves: Mapping[str, Position] | None = None) -> Project:
        """The project with every node's place written down. Edits to nodes start from it, so that none jumps."""
        nodes, positions = self.nodes, self.positions | dict(moves or {})
        changes = {
            nodes[name].ref: {"position": at} for name, at in positions.items() if nodes[name].item.position != at
        }
        return set_fields(project, changes)

    def bezier(self, wire: Wire, positions: Mapping[str, Position]) -> Bezier:
        """A two-way wire has no forwards, so it joins the sides that face each other."""

        def end(name: str, right: bool) -> Position:
            across, down = self.nodes[name].offset(wire.resource, right)
            return positions[name][0] + across, positions[name][1] + down

        ahead = positions[wire.target][0] - positions[wire.source][0]
        leaves_right, enters_left = (ahead > -WIDTH, ahead > WIDTH) if wire.two_way else (True, True)
        return bezier(end(wire.source, leaves_right), end(wire.target, not enters_left), leaves_right, enters_left)

    def _positions(self) -> dict[str, Position]:
        """Nodes that have no place of their own are laid out automatically, below those that have."""
        placed = {name: node.item.position for name, node in self.nodes.items() if node.item.position is not None}
        if len(placed) == len(self.nodes):
            return placed
        automatic = {name: at for name, at in self.automatic_positions().items() if name not in placed}
        floor = max((y + self.nodes[name].height + 30 for name, (_, y) in placed.items()), default=0)
        drop = floor - min(y for _, y in automatic.values())
        return placed | {name: (x, y + drop) for name, (x, y) in automatic.items()}


def _nodes(concept: Concept) -> dict[str, Node]:
    arriving, leaving = defaultdict(list), defaultdict(list)
    for connection in concept.connections:
        for sender, receiver in connection.directions:
            leaving[sender].append(connection.resource)
            arriving[receiver].append(connection.resource)
    nodes = {}
    for item in concept.components:
        inputs = tuple(dict.fromkeys([*item.needs, *item.carries, *arriving[item.id]]))
        outputs = tuple(dict.fromkeys([WORKS, *item.supplies, *item.carries, *leaving[item.id]]))
        nodes[item.id] = Node(Ref(Kind.COMPONENT, item.id, concept.id), item, inputs, outputs)
    for capability in concept.capabilities:
        nodes[capability.id] = Node(Ref(Kind.CAPABILITY, capability.id, concept.id), capability, (WORKS,), (WORKS,))
    return nodes
