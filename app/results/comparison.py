"""Tables that compare, and that check requirements."""

from collections.abc import Sequence

from app import wording
from app.results.names import Names
from app.results.table import Cell, Table, Tone, probability, whole
from solvers.model.refs import Kind, Ref
from solvers.vulnerability.comparison import Difference
from solvers.vulnerability.requirements import Verdict

_RESULTS: dict[str, tuple[str, Tone]] = {
    "pass": ("✓ Pass", "good"),
    "fail": ("✕ Fail", "danger"),
    "undecided": ("? Undecided", "warning"),
}


def difference_table(
    title: str, differences: Sequence[Difference], labels: Sequence[str], step: str, seed: int
) -> Table:
    columns = [list(map(probability, each.values, each.half_width)) for each in differences]
    rows = [[whole(hits), *cells] for hits, cells in enumerate(zip(*columns, strict=True))]
    histories = max((each.histories for each in differences), default=0)
    exact_to = next((hits for hits in range(len(rows)) if any(d.half_width[hits] for d in differences)), len(rows)) - 1
    method = wording.sentence(wording.method(exact_to, len(rows) - 1, histories, seed, step))
    return Table(title, [f"{step.capitalize()}s", *labels], rows, [method])


def verdict_table(verdicts: Sequence[Verdict], names: Names) -> Table:
    rows = []
    for verdict in verdicts:
        need, (result, tone) = verdict.requirement, _RESULTS[verdict.result]
        capability = names.of(Kind.CAPABILITY, need.capability, verdict.concept)
        known = verdict.availability is not None
        rows.append(
            [
                Cell(result, tone=tone),
                Cell(names.of(Kind.REQUIREMENT, need.id)),
                Cell(f"{capability} at {wording.counted(need.hits, 'hit')} ≥ {need.at_least:g}"),
                Cell(names.of(Kind.CONCEPT, verdict.concept)),
                Cell(names.of(Kind.THREAT, verdict.threat)),
                Cell("") if verdict.availability is None else probability(verdict.availability, verdict.half_width),
                Cell(("sampled" if verdict.half_width else "exact") if known else verdict.reason),
            ]
        )
    passed = sum(verdict.result == "pass" for verdict in verdicts)
    return Table(
        "Requirements",
        ["Result", "Requirement", "Asks for", "Concept", "Threat", "Availability", "Method"],
        rows,
        [f"{passed} of {len(rows)} pass. A limit within a sampled value's 95 % interval is undecided."],
        [[Ref(Kind.REQUIREMENT, verdict.requirement.id)] for verdict in verdicts],
    )
