"""Tables of one damaged state, of loads and margins, and of pipe checks."""

import math
from collections.abc import Sequence

from app import wording
from app.results.names import Names
from app.results.table import Cell, Table, Tone
from solvers.logic.causes import Balance, WhatIf
from solvers.model.pipes import VibrationSettings
from solvers.model.refs import Kind, Ref
from solvers.model.systems import Concept
from solvers.reliability import vibration

_TONES: dict[str, Tone] = {"pass": "good", "warning": "warning", "fail": "danger"}


def amount(value: float) -> Cell:
    return (
        Cell(f"{value:,.4g}" if value < 1e3 else f"{value:,.0f}", value) if math.isfinite(value) else Cell("no limit")
    )


def loss_table(outcome: WhatIf) -> Table:
    rows = [
        [Cell(outcome.label(ref)), Cell(ref.kind.noun), Cell(cause.nature), Cell(cause.text)]
        for ref, cause in outcome.causes.items()
    ]
    return Table("What is lost", ["Item", "Kind", "Loss", "Cause"], rows, [wording.NOT_SAMPLED])


def load_table(balances: Sequence[Balance], names: Names) -> Table:
    rows: list[list[Cell]] = []
    refs: list[list[Ref]] = []
    for resource, capacity, served, shed, loads in balances:
        rows.append([Cell(f"All {resource}"), *map(amount, (served, capacity, capacity - served))])
        rows += [
            [Cell(names(ref)), amount(demand), Cell(""), Cell("shed", tone="danger")] for ref, demand in shed.items()
        ]
        loads = sorted(loads, key=lambda each: -each.load / (each.limit or 1))
        rows += [[Cell(names(ref)), *map(amount, (load, limit, round(limit - load, 6)))] for ref, load, limit in loads]
        refs += [[], *([ref] for ref in shed), *([each.ref] for each in loads)]
    notes = ["Exact. Where there is a choice, the load is shared as evenly as the limits allow."]
    return Table("Loads and margins", ["Item", "Load", "Limit", "Margin"], rows, notes, refs)


def pipe_table(concept: Concept, settings: VibrationSettings, names: Names) -> Table:
    rows, refs = [], []
    for item in concept.connections:
        if pipe := item.pipe:
            refs.append([ref := Ref(Kind.CONNECTION, item.id, concept.id)])
            facts = [
                ("First natural frequency", vibration.natural_frequency(pipe), "Hz", "", ""),
                ("Allowed displacement", 1000 * vibration.allowed_displacement(pipe), "mm", "", ""),
            ]
            for name, value, unit, against, result in [*facts, *vibration.checks(item, settings)]:
                verdict = Cell(result, tone=_TONES.get(result, ""))
                rows.append(
                    [Cell(names(ref)), Cell(name), Cell(f"{value:.5g}", value), Cell(unit), verdict, Cell(against)]
                )
            refs += refs[-1:] * (len(rows) - len(refs))
    notes = [
        wording.NOT_SAMPLED,
        *([] if settings.shaft_rpm else ["Resonance is not checked: the project gives no shaft speed."]),
    ]
    return Table("Pipe vibration", ["Pipe", "Check", "Value", "Unit", "Result", "Should be"], rows, notes, refs)
