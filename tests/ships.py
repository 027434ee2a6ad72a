"""Ships for tests: the reference files, and small random ones with rings, loops and shared routes."""

import random
from functools import cache
from pathlib import Path

from solvers import Project, load_project
from solvers.model.base import NumberMap
from solvers.model.operations import Case, Threat
from solvers.model.ship import Compartment
from solvers.model.systems import Capability, Component, Concept, Connection

REFERENCE = Path(__file__).parent / "reference"
THREATS = ["uniform", "area", "zones", "weights", "cases", "connection-failures"]


@cache
def reference(name):
    return load_project(REFERENCE / f"{name}.holdfast")


def random_ship(seed, compartments=7, components=6, connections=8):
    """One concept, "c", with a threat of every kind, each named after its kind."""
    rng = random.Random(seed)
    edges = [0, *sorted(rng.sample(range(1, 60), compartments))]
    rooms = tuple(
        Compartment(
            id=f"r{n}",
            x=(edges[n], edges[n + 1]),
            y=(-4, 4),
            z=(0, rng.choice([2, 3, 6])),
            zone="aft" if n < compartments // 2 else "fore",
            weight=rng.choice([0, 0.5, 1, 4]) if n else 1,
        )
        for n in range(compartments)
    )
    names = [room.id for room in rooms]
    cases = tuple(Case(compartments=tuple(rng.sample(names, rng.randint(1, 3))), weight=n + 1) for n in range(5))
    details = {"zones": {"weights": NumberMap({"aft": 1, "fore": 3})}, "cases": {"cases": cases}}
    threats = tuple(Threat(id=kind, kind=kind, **details.get(kind, {})) for kind in THREATS)
    return Project(compartments=rooms, concepts=(_concept(rng, names, components, connections),), threats=threats)


def _concept(rng, rooms, component_count, connection_count):
    resources = ["power", "water"]
    names = [f"k{n}" for n in range(component_count)]
    connections = []
    for n in range(connection_count):
        source, target = (names[n], rng.choice(names[2:])) if n < 2 else rng.sample(names, 2)
        connections.append(
            Connection(
                id=f"e{n}",
                source=source,
                target=target,
                resource=resources[n % 2],
                route=tuple(rng.sample(rooms, rng.randint(0, 2))),
                two_way=rng.random() < 0.3,
            )
        )
    components = []
    for n, name in enumerate(names):
        arriving = sorted({item.resource for item in connections if item.target == name})
        components.append(
            Component(
                id=name,
                compartment=rng.choice(rooms) if rng.random() < 0.9 else None,
                supplies=(resources[n],) if n < 2 else tuple(r for r in resources if rng.random() < 0.2),
                needs=tuple(resource for resource in arriving if rng.random() < 0.8),
            )
        )
    a, b, c, d = rng.sample(names, 4)
    rules = {
        "mixed": f"pair or vote and {d}",
        "pair": f"{a} and {b}",
        "vote": f"atleast(2, {b}, {c}, {d}, {a} or {c})",
        "single": names[-1],
    }
    capabilities = tuple(Capability(id=name, rule=rule) for name, rule in rules.items())
    return Concept(id="c", components=tuple(components), connections=tuple(connections), capabilities=capabilities)
