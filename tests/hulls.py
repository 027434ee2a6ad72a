"""Hulls whose hydrostatics have closed forms."""

from itertools import pairwise, product

import numpy as np

from solvers import Project
from solvers.model.ship import Compartment, Hull, Loading

LENGTH, BEAM, DEPTH = 60.0, 12.0, 10.0


def box_hull(levels=(0.0, DEPTH)):
    """With a ring of vertices at each level."""
    ring = [(0.0, -BEAM / 2), (LENGTH, -BEAM / 2), (LENGTH, BEAM / 2), (0.0, BEAM / 2)]
    top = 4 * (len(levels) - 1)
    faces = [(0, 2, 1), (0, 3, 2), (top, top + 1, top + 2), (top, top + 2, top + 3)]
    for base, corner in product(range(0, top, 4), range(4)):
        a, b = base + corner, base + (corner + 1) % 4
        faces += [(a, b, b + 4), (a, b + 4, a + 4)]
    return Hull(tuple((x, y, z) for z in levels for x, y in ring), tuple(faces))


def barge(draught=4.0, kg=3.5, lanes=(-6.0, 6.0), decks=(0.0, DEPTH), zones=6, permeability=1.0, **more):
    """Compartments are named by their zone, lane and deck: "2.0.0" is the third from aft."""
    bulkheads = tuple(np.linspace(0, LENGTH, zones + 1).tolist())
    cells = product(*(enumerate(pairwise(planes)) for planes in (bulkheads, lanes, decks)))
    compartments = tuple(
        Compartment(id=f"{i}.{j}.{k}", x=x, y=y, z=z, permeability=permeability) for (i, x), (j, y), (k, z) in cells
    )
    loading = Loading(id="even", displacement=1.025 * LENGTH * BEAM * draught, centre_of_gravity=(LENGTH / 2, 0.0, kg))
    fields = {"hull": box_hull(), "compartments": compartments, "bulkheads": bulkheads, "loadings": (loading,)}
    return Project(**fields | more)


def as_obj(hull, faces=None, place=lambda x, y, z: (x, y, z)):
    lines = ["v {} {} {}".format(*place(*vertex)) for vertex in hull.vertices]
    return "\n".join(lines + [f"f {a + 1} {b + 1} {c + 1}" for a, b, c in (faces or hull.faces)]) + "\n"


def as_stl(hull):
    loops = ("".join("vertex {} {} {}\n".format(*hull.vertices[n]) for n in face) for face in hull.faces)
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    return f"solid hull\n{facets}endsolid hull\n"
