"""Laying out the ship: a grid to start from, and splitting and merging."""

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
from msgspec.structs import replace

from solvers import limits
from solvers.errors import InputError, listing
from solvers.model.base import NumberMap
from solvers.model.edits.lists import fresh_id, ids_taken, map_items, with_items
from solvers.model.edits.references import retarget_compartments
from solvers.model.edits.routes import mend_gaps
from solvers.model.geometry import TOLERANCE, geometry_of
from solvers.model.operations import STARTING_THREATS, Threat
from solvers.model.project import Project
from solvers.model.refs import Kind
from solvers.model.ship import Compartment, Deck, Span
from solvers.model.systems import Concept, Connection


def new_ship(
    name: str, length: float, beam: float, deck_height: float, decks: int, bulkheads: int, lanes: int
) -> Project:
    """A box of equal compartments, with an empty concept and two threats. `bulkheads` counts the inner ones."""
    for label, size in (("length", length), ("beam", beam), ("deck height", deck_height)):
        if not 0.1 <= size <= 2000:
            raise InputError(f"the {label} must be between 0.1 and 2,000 m")
    if min(decks, lanes, bulkheads + 1) < 1:
        raise InputError("a ship needs at least one deck and one lane")
    if (total := decks * lanes * (bulkheads + 1)) > limits.COMPARTMENTS:
        raise InputError(f"{total:,} compartments are more than the limit of {limits.COMPARTMENTS:,}")
    sections = _spans(0, length, bulkheads + 1)
    levels, sides = _spans(0, decks * deck_height, decks), _spans(-beam / 2, beam / 2, lanes)
    lane_names = {1: [""], 2: ["S", "P"], 3: ["S", "C", "P"]}.get(lanes, [f"L{n}" for n in range(1, lanes + 1)])
    compartments = tuple(
        Compartment(id=f"S{section}D{deck}{lane}", x=x, y=y, z=z)
        for (section, x), (deck, z), (lane, y) in product(
            enumerate(sections, 1), enumerate(levels, 1), zip(lane_names, sides, strict=True)
        )
    )
    return Project(
        name=name,
        decks=tuple(Deck(id=f"D{number}", z=z[0]) for number, z in enumerate(levels, 1)),
        compartments=compartments,
        concepts=(Concept(id="baseline"),),
        threats=STARTING_THREATS,
        bulkheads=(0.0, *(fore for _, fore in sections)),
    )


def _spans(start: float, end: float, count: int) -> list[Span]:
    return list(pairwise(np.linspace(start, end, count + 1).round(6).tolist()))


def split(project: Project, compartment_id: str, axis: int, position: float) -> Project:
    """Cut a compartment in two. The aft, starboard or lower part keeps the id and the components."""
    whole = geometry_of(project.compartments)[compartment_id]
    (low, high), field = whole.box[axis], "xyz"[axis]
    if not low + TOLERANCE < position < high - TOLERANCE:
        raise InputError(f"'{whole.id}' can be split at {field} between {low:g} and {high:g}, not at {position:g}")
    # The hit weight is shared out, so that the space as a whole stays as likely to be hit.
    share = (position - low) / (high - low)
    first = replace(whole, weight=whole.weight * share, **{field: (low, position)})
    new_id = fresh_id(whole.id, ids_taken(project, Kind.COMPARTMENT, None))
    second = replace(whole, id=new_id, name="", weight=whole.weight - first.weight, **{field: (position, high)})

    def in_threat(threat: Threat) -> Threat:
        cases = (
            replace(case, compartments=(*case.compartments, new_id)) if whole.id in case.compartments else case
            for case in threat.cases
        )
        return replace(threat, cases=tuple(cases))

    def in_both(item: Concept | Connection) -> Concept | Connection:
        if whole.id not in item.protection:
            return item
        return replace(item, protection=NumberMap({**item.protection, new_id: item.protection[whole.id]}))

    parts = (part for item in project.compartments for part in ((first, second) if item.id == whole.id else (item,)))
    edited = map_items(with_items(project, Kind.COMPARTMENT, None, parts), Kind.THREAT, None, in_threat)
    for concept in project.concepts:
        edited = map_items(edited, Kind.CONNECTION, concept.id, in_both)
    edited = map_items(edited, Kind.CONCEPT, None, in_both)
    return mend_gaps(project, edited, prefer=[new_id])


def merge(project: Project, compartment_ids: Sequence[str]) -> Project:
    """Join compartments that together fill a box. The first keeps its id, and takes over all that was in the others."""
    if len(compartment_ids) < 2:
        raise InputError("select at least two compartments to merge")
    geometry = geometry_of(project.compartments)
    parts = [geometry[name] for name in compartment_ids]
    x, y, z = ((min(p.box[axis][0] for p in parts), max(p.box[axis][1] for p in parts)) for axis in range(3))
    volumes = [math.prod(high - low for low, high in part.box) for part in parts]
    if sum(volumes) < math.prod(high - low for low, high in (x, y, z)) * (1 - 1e-4):
        raise InputError(f"{listing(compartment_ids)} do not fill a box, so they cannot become one compartment")
    permeability = round(float(np.average([part.permeability for part in parts], weights=volumes)), 9)
    merged = replace(parts[0], x=x, y=y, z=z, weight=sum(part.weight for part in parts), permeability=permeability)
    renames = dict.fromkeys(compartment_ids[1:], merged.id)
    edited = map_items(
        project,
        Kind.COMPARTMENT,
        None,
        lambda item: merged if item.id == merged.id else None if item.id in renames else item,
    )
    return retarget_compartments(edited, renames)
