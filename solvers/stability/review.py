"""What is doubtful about the hull, the compartments within it, and the loadings."""

from collections.abc import Iterator

from solvers.errors import InputError
from solvers.model.problems import Problem, Severity
from solvers.model.project import Project
from solvers.model.refs import PROJECT, Kind, Ref
from solvers.stability.floating import LoadedShip
from solvers.stability.hydrostatics import upright
from solvers.stability.solid import cubic_metres, solid_of

# A bow or stern may reach past the end bulkheads by this share of the length.
_OVERHANG = 0.05


def hull_problems(project: Project) -> Iterator[Problem]:
    try:
        solid = solid_of(project.hull)
    except InputError as error:
        yield Problem(Severity.UNFINISHED, PROJECT, str(error))
        return
    for loading in project.loadings:
        try:
            upright(LoadedShip(project, loading))
        except InputError as error:
            yield Problem(Severity.WARNING, PROJECT, str(error))
    aft, fore, ends = solid.low[0], solid.high[0], project.bulkheads[:1] + project.bulkheads[-1:]
    if ends and max(abs(ends[0] - aft), abs(ends[1] - fore)) > _OVERHANG * (fore - aft):
        cause = f"the bulkheads run from {ends[0]:g} to {ends[1]:g} m, but the hull from {aft:.4g} to {fore:.4g} m"
        yield Problem(Severity.WARNING, PROJECT, f"{cause}; damage is drawn only between the end bulkheads")
    for space in solid.outside(item.box for item in project.compartments) if project.compartments else ():
        spans = ", ".join(
            f"{axis} {low:.3g} to {high:.3g}"
            for axis, low, high in zip("xyz", space.vertices.min(0), space.vertices.max(0), strict=True)
        )
        yield Problem(
            Severity.WARNING,
            PROJECT,
            f"{cubic_metres(space.volume)} of the hull is in no compartment, and never floods ({spans})",
        )
    for item in project.compartments:
        if item.z[1] <= solid.deck[:, 2].min() and not len(solid.within(item.box).faces):
            yield Problem(Severity.WARNING, Ref(Kind.COMPARTMENT, item.id), "it lies outside the hull")
