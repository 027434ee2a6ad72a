"""In a ship that is the same on both sides, each damage case also answers its mirror image."""

from solvers.model.geometry import geometry_of
from solvers.model.project import Project
from solvers.model.ship import Loading
from solvers.stability.solid import solid_of


def mirror_images(project: Project, loading: Loading) -> dict[str, str]:
    """For each compartment that has one, its twin across the centreline. Empty unless all else is symmetric too."""
    if loading.centre_of_gravity[1] or not solid_of(project.hull).symmetric:
        return {}
    shapes = {(item.box, item.permeability, item.space): item.id for item in project.compartments}
    twins = {
        name: shapes[key]
        for ((x, y, z), permeability, space), name in shapes.items()
        if (key := ((x, (-y[1], -y[0]), z), permeability, space)) in shapes
    }
    openings = {(item.point, item.compartment) for item in project.openings}
    mirrored = {((x, -y, z), space and twins.get(space, "")) for (x, y, z), space in openings}
    # Where boxes overlap, their order decides which permeability counts.
    return twins if openings == mirrored and not geometry_of(project.compartments).overlapping else {}
