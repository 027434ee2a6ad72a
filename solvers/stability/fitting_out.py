"""Putting into a project what stability gives it: a hull, and its damage cases as a threat."""

from msgspec.structs import replace

from solvers.model.operations import Case, Threat
from solvers.model.project import Project
from solvers.model.ship import Loading
from solvers.stability.cases import Chances, penetration_of, probable_cases
from solvers.stability.hydrostatics import hydrostatics
from solvers.stability.lofting import frigate_form

FLOODING_THREAT = "flooding"


def with_frigate_form(
    project: Project, length: float, beam: float, draught: float, depth: float, displacement: float
) -> Project:
    """It begins at the aftmost compartment. A project with no loading gets one that floats level at this draught."""
    aft = min((item.x[0] for item in project.compartments), default=0.0)
    project = replace(project, hull=frigate_form(length, beam, draught, depth, displacement, aft))
    (design,) = hydrostatics(project, [draught])
    gravity = (round(design.lcb, 3), 0.0, round(design.kmt - 0.08 * beam, 3))
    notes = "Notional: KG was chosen to give a GM of 8 % of the beam."
    loading = Loading(id="design", name="Design", notes=notes, displacement=displacement, centre_of_gravity=gravity)
    return replace(project, loadings=project.loadings or (loading,))


def flooding_threat(project: Project) -> Threat:
    found = probable_cases(project)
    weights = (float(f"{p:.6g}") for p in Chances(found).under(penetration_of(project)))
    cases = tuple(Case(compartments=case.compartments, weight=p) for case, p in zip(found, weights, strict=True) if p)
    return Threat(id=FLOODING_THREAT, name="Flooding cases", kind="cases", cases=cases)


def with_threat(project: Project, threat: Threat) -> Project:
    """It takes the place of one with the same id."""
    return replace(project, threats=tuple(({each.id: each for each in project.threats} | {threat.id: threat}).values()))
