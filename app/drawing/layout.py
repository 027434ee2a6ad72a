"""Automatic layout: layers from the suppliers to the capabilities. Nothing recurses, so rings are harmless."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter

from solvers.model import rules
from solvers.model.dependencies import evaluation_order, reachable
from solvers.model.systems import Concept, Position

GRID = 10
_COLUMN, _GAP, _SWEEPS = 220, 22, 4


def automatic_layout(concept: Concept, heights: Mapping[str, float]) -> dict[str, Position]:
    edges = [(item.source, item.target) for item in concept.connections if item.source != item.target]
    columns = _layers(concept)
    edges += [(name, item.id) for item in concept.capabilities for name in rules.mentioned(item.rule)]
    _untangle(columns, edges)
    # A layer of hundreds of end users is folded, so that the whole keeps the shape of a screen.
    most = max(12, math.ceil(1.5 * math.sqrt(len(heights))))
    folded = []
    for column in columns:
        parts = math.ceil(len(column) / most)
        folded += [column[part::parts] for part in range(parts)]
    tallest = max((sum(heights[name] + _GAP for name in column) for column in folded), default=0)
    positions = {}
    for number, column in enumerate(folded):
        gap = min((tallest - sum(heights[name] for name in column)) / len(column), max(3 * _GAP, tallest / 12))
        y = (tallest - sum(heights[name] + gap for name in column) + gap) / 2
        for name in column:
            positions[name] = (float(number * _COLUMN), float(round(y / GRID) * GRID))
            y += heights[name] + gap
    top = min((y for _, y in positions.values()), default=0)
    return {name: (x, y - top) for name, (x, y) in positions.items()}


def _layers(concept: Concept) -> list[list[str]]:
    """A component lies one layer beyond the farthest of those that feed it.

    Two-way links join equals. Of the links that close a loop, the ones that point back towards the prime movers are
    ignored: these are the suppliers of the resource that is needed most.
    """
    onward = defaultdict(list)
    for connection in concept.connections:
        if not connection.two_way:
            onward[connection.source].append(connection.target)
    demand = defaultdict[str, int](int)
    for component in concept.components:
        for need in component.needs:
            demand[need] += 1
    fed = {target for targets in onward.values() for target in targets}
    rank: dict[str, int] = {}

    def urgency(name: str, supplies: Sequence[str]) -> float:
        return math.inf if name not in fed else max((demand[resource] for resource in supplies), default=-1)

    levels = {item.id: urgency(item.id, item.supplies) for item in concept.components}
    for level in sorted(set(levels.values()), reverse=True):
        starts = [name for name in levels if levels[name] == level and name not in rank]
        for name in reachable(starts, lambda node: (target for target in onward[node] if target not in rank)):
            rank[name] = len(rank)
    feeders: dict[str, list[str]] = {name: [] for name in rank}
    for source in rank:
        for target in onward[source]:
            if rank[source] < rank[target] or (source != target and not onward[target]):
                feeders[target].append(source)
    depth: dict[str, int] = {}
    for name in TopologicalSorter(feeders).static_order():
        depth[name] = max((depth[feeder] + 1 for feeder in feeders[name]), default=0)
    last = max(depth.values(), default=0)
    for capability in evaluation_order(concept.capabilities):
        depth[capability.id] = max([last, *(depth[name] for name in rules.mentioned(capability.rule))]) + 1
    layers = defaultdict(list)
    for name in (item.id for item in (*concept.components, *concept.capabilities)):
        layers[depth[name]].append(name)
    return [layers[number] for number in sorted(layers)]


def _untangle(columns: list[list[str]], edges: Sequence[tuple[str, str]]) -> None:
    """Sort each layer by the mean height of its neighbours, sweeping to and fro."""
    layer = {name: number for number, column in enumerate(columns) for name in column}
    neighbours = defaultdict(list)
    for first, second in edges:
        neighbours[first].append(second)
        neighbours[second].append(first)
    height = {name: (row + 0.5) / len(column) for column in columns for row, name in enumerate(column)}
    for sweep in range(_SWEEPS + 1):
        direction = -1 if sweep % 2 else 1
        for column in columns[::direction]:
            pull = {}
            for name in column:
                behind = [height[other] for other in neighbours[name] if (layer[name] - layer[other]) * direction > 0]
                pull[name] = sum(behind) / len(behind) if behind else height[name]
            column.sort(key=pull.__getitem__)
            height.update({name: (row + 0.5) / len(column) for row, name in enumerate(column)})
