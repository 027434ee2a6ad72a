"""Tables of how the concepts fare over the uncertain inputs."""

from app import wording
from app.results.names import Names
from app.results.table import Cell, Table, fixed, probability
from solvers.design.exploring import Sweep, seas_of
from solvers.design.robustness import Robustness
from solvers.model.design import Uncertainty
from solvers.model.refs import Kind


def score_words(sweep: Sweep, names: Names) -> str:
    capability = names.of(Kind.CAPABILITY, sweep.capability, sweep.concepts[0])
    factors = [
        f"{capability} after {wording.counted(sweep.hits, 'hit')} of '{names.of(Kind.THREAT, sweep.threat)}'",
        *[f"its reliability over {sweep.hours:g} h"] * sweep.varies("failure-rate"),
        *["the attained index"] * sweep.varies("sea-area"),
    ]
    return " × ".join(factors)


def range_words(item: Uncertainty) -> str:
    return ", ".join(item.targets) or "any" if item.input == "sea-area" else f"{item.low:g} to {item.high:g}"


def sweep_method(result: Robustness) -> str:
    found = result.found
    each = f"each score within ±{found.half_width:.2g}" if found.half_width else "each score exact"
    return f"Sampled: {len(found.scores):,} worlds, seed {found.sweep.seed}, {each}."


def standing_table(result: Robustness, names: Names) -> Table:
    rows = []
    for each in result.standings:
        score, regret, wins, robustness = map(
            probability, (each.mean_score, each.mean_regret, each.wins, each.robustness), each.half_widths
        )
        rows.append(
            [
                Cell(names.of(Kind.CONCEPT, each.concept)),
                robustness,
                Cell(each.category),
                wins,
                score,
                regret,
                fixed(each.worst_regret, 4),
            ]
        )
    floor = f" and the score at least {result.at_least:g}" if result.at_least else ""
    notes = [
        sweep_method(result),
        f"Score: {score_words(result.found.sweep, names)}.",
        f"Robustness is the share of worlds with the regret at most {result.tolerance:g}{floor}.",
    ]
    return Table(
        "Robustness",
        ["Concept", "Robustness", "Class", "Best in", "Mean score", "Mean regret", "Worst regret"],
        rows,
        notes,
    )


def influence_table(result: Robustness, names: Names) -> Table:
    rows = [
        [Cell(item.label), Cell(range_words(item)), fixed(on_lead, 2), fixed(on_score, 2)]
        for item, on_score, on_lead in result.influences
    ]
    notes = [
        boundary_words(result, names),
        "Sampled estimates of the share of the variance that each input explains alone.",
    ]
    return Table("Which inputs matter", ["Input", "Range", "Of the lead", "Of the score"], rows, notes)


def boundary_words(result: Robustness, names: Names) -> str:
    preferred, project = names.of(Kind.CONCEPT, result.standings[0].concept), result.found.sweep.project
    if len(result.standings) < 2:
        return "With one concept there is no regret: add another to compare."
    if (boundary := result.boundary) is None:
        return f"{preferred} is the best in {result.standings[0].wins:.0%} of the worlds that were tried."
    item = project.uncertainties[boundary.column]
    where = (
        f"in the {seas_of(project, item)[int(boundary.value)].label}"
        if boundary.side == "at"
        else f"with “{item.label}” {boundary.side} {boundary.value:.3g}"
    )
    rival = names.of(Kind.CONCEPT, boundary.rival)
    shares = f"{boundary.wins_within:.0%} of those worlds, and in {boundary.wins_elsewhere:.0%} of the rest"
    return f"{preferred} loses ground to {rival} {where}: it is the best in {shares}."
