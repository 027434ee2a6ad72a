import random
from itertools import combinations

import networkx as nx
import pytest

from solvers.model.edits.compartments import new_ship
from solvers.model.geometry import Geometry
from solvers.model.routing import find_route, first_gap, path_length
from solvers.model.ship import Compartment


def random_boxes(seed):
    rng = random.Random(seed)

    def span(most):
        return (start := rng.randrange(most)), start + rng.randint(1, 4)

    return tuple(Compartment(id=str(n), x=span(40), y=span(5), z=span(5)) for n in range(150))


@pytest.mark.parametrize("seed", range(3))
def test_contacts_match_a_comparison_of_every_pair(seed):
    boxes = random_boxes(seed)
    shared = {
        frozenset((a.id, b.id)): sorted(min(p[1], q[1]) - max(p[0], q[0]) for p, q in zip(a.box, b.box, strict=True))
        for a, b in combinations(boxes, 2)
    }
    geometry = Geometry(boxes)
    assert set(map(frozenset, geometry.adjacent)) == {pair for pair, s in shared.items() if s[0] >= 0 and s[1] > 0}
    assert set(map(frozenset, geometry.overlapping)) == {pair for pair, s in shared.items() if s[0] > 0}


def test_a_route_is_a_shortest_chain_through_its_stops():
    geometry = Geometry(new_ship("", 60, 12, 3, decks=3, bulkheads=5, lanes=3).compartments)
    route = find_route(geometry, ["S1D1P", "S3D3C", "S6D1S"])
    assert first_gap(geometry, route) is None
    legs = [nx.dijkstra_path_length(geometry.graph, "S3D3C", end, "length") for end in ("S1D1P", "S6D1S")]
    assert path_length(geometry, route) == pytest.approx(sum(legs))


def test_a_route_between_separate_parts_has_a_gap():
    boxes = tuple(Compartment(id=name, x=(x, x + 1), y=(0, 1), z=(0, 1)) for name, x in (("a", 0), ("b", 5)))
    geometry = Geometry(boxes)
    assert first_gap(geometry, find_route(geometry, ["a", "b"])) == ("a", "b")
