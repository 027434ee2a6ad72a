import random
import threading

import numpy as np
import pytest

from solvers.logic import bits
from solvers.logic.algebra import BOOLEANS
from solvers.logic.diagrams import MOST_VARIABLES, DiagramBuilder, OverBudgetError
from solvers.logic.network import Network
from solvers.logic.works import WhatWorks
from solvers.monitor import UNWATCHED
from tests import oracles
from tests.ships import random_ship, reference

LOOPS = reference("loops").concepts[0]


def working_without(concept, lost):
    flags = ([item.id not in lost for item in items] for items in (concept.components, concept.connections))
    state = WhatWorks(Network(concept), BOOLEANS, *flags)
    return {item.id for item, works in zip(concept.components, state.works, strict=True) if works}


def test_a_generator_and_its_pump_keep_each_other_going():
    assert {"generator", "pump"} <= working_without(LOOPS, [])
    assert not {"generator", "pump"} & working_without(LOOPS, ["pump_generator"])


def test_a_ring_does_not_feed_itself():
    assert "radar" not in working_without(LOOPS, ["generator_ring1"])


@pytest.mark.parametrize("seed", range(40))
def test_bits_and_diagrams_agree_with_the_definition(seed):
    concept = random_ship(seed, components=8, connections=14).concepts[0]
    names = [item.id for item in (*concept.components, *concept.connections)]
    intact = np.random.default_rng(seed).random((len(names), 100)) < 0.85
    rows, builder = list(bits.pack(intact)), DiagramBuilder(len(names), 100_000, UNWATCHED)
    packed = dict(WhatWorks(Network(concept), bits.bit_algebra(2), rows[:8], rows[8:]).capabilities())
    symbolic = dict(WhatWorks(Network(concept), builder.algebra, builder.spared[:8], builder.spared[8:]).capabilities())
    for scenario, flags in enumerate(intact.T.tolist()):
        lost = {name for name, flag in zip(names, flags, strict=True) if not flag}
        expected = oracles.capabilities_left(concept, lost, lost)
        assert {name for name, row in packed.items() if bits.unpack(row, 100)[scenario]} == expected
        assert {name for name, function in symbolic.items() if function.eval(enumerate(flags))} == expected


def test_at_least_counts():
    rng = random.Random(0)
    for _ in range(300):
        values = [rng.random() < 0.5 for _ in range(rng.randint(1, 7))]
        needed = rng.randint(1, len(values))
        assert BOOLEANS.at_least(needed, values) == (sum(values) >= needed)


@pytest.mark.parametrize("scenarios", [1, 64, 1000, 5001])
def test_clearing_touches_one_row_of_each_scenario(scenarios):
    rows = np.random.default_rng(0).integers(5, size=scenarios)
    table = bits.all_true(5, scenarios)
    bits.clear(table, rows)
    assert np.array_equal(bits.unpack(table, scenarios), np.arange(5)[:, None] != rows)


def test_the_deepest_diagram_fits_a_small_stack():
    def build():
        builder = DiagramBuilder(MOST_VARIABLES, 100_000, UNWATCHED)
        chain = builder.algebra.all_of(reversed(builder.spared[:-1]))
        sizes.append(len(builder.export([builder.algebra.both(chain, builder.spared[-1])]).level))

    sizes, usual = [], threading.stack_size(512 * 1024)
    thread = threading.Thread(target=build)
    thread.start()
    threading.stack_size(usual)
    thread.join()
    assert sizes == [MOST_VARIABLES + 2]
    with pytest.raises(OverBudgetError):
        DiagramBuilder(MOST_VARIABLES + 1, 100_000, UNWATCHED)
