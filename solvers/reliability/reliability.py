"""The chance that a capability lasts a given time with no repair, and what each failure adds to its loss."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.errors import InputError
from solvers.logic import bits
from solvers.logic.diagrams import FALSE, TRUE, Diagram, DiagramBuilder, OverBudgetError
from solvers.model.refs import Ref
from solvers.model.systems import Concept
from solvers.monitor import UNWATCHED, Monitor
from solvers.reliability.hazards import Floats, hazard
from solvers.reliability.structure import Source, Structure
from solvers.vulnerability.sampling import random_for, wilson_half_width

_CELLS = 8_000_000
SAMPLES = 2**17


class Contribution(NamedTuple):
    ref: Ref
    probability: float
    # The chance of loss with it failed, less that with it sound.
    birnbaum: float
    # The share of the chance of loss that would go if it never failed.
    criticality: float


class Reliability(NamedTuple):
    concept: str
    capability: str
    hours: list[float]
    reliability: list[float]
    unreliability: list[float]
    # 0 if exact.
    half_width: list[float]
    # At the last of the hours, the most critical first.
    importance: list[Contribution]

    @property
    def method(self) -> str:
        return "sampled" if any(self.half_width) else "exact"


def reliability(concept: Concept, capability: str, hours: Sequence[float], monitor: Monitor = UNWATCHED) -> Reliability:
    """Exact, unless the decision diagram is too large."""
    if not hours or not all(0 <= each < math.inf for each in hours):
        raise InputError("the hours must be 0 or more")
    structure = Structure(concept, capability)

    def build(builder: DiagramBuilder, order: list[Source]) -> tuple[Diagram | None, list[Source]]:
        return builder.export([structure.evaluate(builder.algebra, order, builder.spared)[capability]]), order

    try:
        diagram, sources = structure.with_diagram(build, monitor.part(0, 0.8)) if structure.sources else (None, [])
    except OverBudgetError:
        diagram, sources = None, structure.sources
    totals = np.array([hazard(source.law, hours) for source in sources]).reshape(-1, len(hours))
    sound, failed, rest = np.exp(-totals), -np.expm1(-totals), monitor.part(0.8, 1)
    held, lost, birnbaum = _exact(diagram, sound, failed, rest) if diagram else _sampled(structure, failed, rest)
    widths = wilson_half_width(lost, SAMPLES) if sources and not diagram else 0 * lost
    shares = [
        Contribution(source.ref, q, gain, min(q * gain / float(lost[-1]), 1) if lost[-1] else 0.0)
        for source, q, gain in zip(sources, failed[:, -1].tolist(), birnbaum.tolist(), strict=True)
    ]
    ranked = sorted(shares, key=lambda each: -each.criticality)
    return Reliability(concept.id, capability, list(hours), held.tolist(), lost.tolist(), widths.tolist(), ranked)


def _exact(diagram: Diagram, sound: Floats, failed: Floats, monitor: Monitor) -> tuple[Floats, Floats, Floats]:
    """Loss and survival are summed apart, from positive terms only, so that neither is left to a subtraction."""
    levels, nodes, root, times = list(diagram.levels()), len(diagram.level), diagram.roots[0], sound.shape[1]
    results, width = [], max(_CELLS // (2 * nodes), 1)
    for first in range(0, times, width):
        monitor.report(first / times, "Summing the diagram")
        values = np.zeros((nodes, 2, min(width, times - first)))
        values[TRUE, 0] = values[FALSE, 1] = 1
        for level, span in levels:
            p, q = sound[level, first : first + width], failed[level, first : first + width]
            values[span] = p * values[diagram.spared[span]] + q * values[diagram.struck[span]]
        results.append(values[root].copy())
    loss, reach, birnbaum = values[:, 1, -1], np.zeros(nodes), np.zeros(len(sound))
    reach[root] = 1
    for level, span in reversed(levels):
        birnbaum[level] = reach[span] @ (loss[diagram.struck[span]] - loss[diagram.spared[span]])
        np.add.at(reach, diagram.spared[span], reach[span] * sound[level, -1])
        np.add.at(reach, diagram.struck[span], reach[span] * failed[level, -1])
    held, lost = np.hstack(results).clip(0, 1)
    return held, lost, birnbaum.clip(0)


def _sampled(structure: Structure, failed: Floats, monitor: Monitor) -> tuple[Floats, Floats, Floats]:
    """Every time sees the same draws. Importance comes from how loss and each failure go together."""
    algebra, lost = bits.bit_algebra(bits.words_for(SAMPLES)), np.zeros(failed.shape[1])
    for column, chances in enumerate(failed.T):
        monitor.report(column / len(lost), "Sampling")
        spared = [bits.pack(random_for(0, n).random(SAMPLES) >= chance) for n, chance in enumerate(chances)]
        losses = ~structure.evaluate(algebra, structure.sources, spared)[structure.capability]
        lost[column] = bits.count(losses) / SAMPLES
    flags = np.array(spared, np.uint64).reshape(-1, len(losses))
    if_sound, if_failed = (bits.count(side & losses) / bits.count(side).clip(1) for side in (flags, ~flags))
    return 1 - lost, lost, (if_failed - if_sound).clip(0)
