"""A decision diagram from trying every combination, for functions that AND and OR alone cannot give."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.logic import bits
from solvers.logic.algebra import Algebra
from solvers.logic.bits import Bits
from solvers.logic.diagrams import FALSE, TRUE, Diagram, OverBudgetError
from solvers.monitor import Monitor

# Trying every combination of this many costs about as much as sampling eight hits to ±0.001.
MOST_VARIABLES = 22
_AT_ONCE, _MOST_CELLS = 16, 2**26


def tabulated(
    variables: int, evaluate: Callable[[Algebra[Bits], list[Bits]], Sequence[Bits]], monitor: Monitor
) -> Diagram:
    """`evaluate` is given whether each variable is spared. Raises `OverBudgetError` if there are too many."""
    if variables > MOST_VARIABLES:
        raise OverBudgetError
    # The deepest variable changes fastest, so that the two branches of a node are neighbours.
    deep = min(variables, _AT_ONCE)
    algebra, values = bits.bit_algebra(bits.words_for(2**deep)), list[NDArray[np.bool_]]()
    spared = list(bits.pack(np.arange(2**deep) >> np.arange(deep)[::-1, None] & 1 == 0))
    for upper in product([algebra.true, algebra.false], repeat=variables - deep):
        monitor.report(len(values) / 2 ** (variables - deep), "Trying every combination")
        values.append(bits.unpack(np.array(evaluate(algebra, [*upper, *spared])), 2**deep))
        if len(values[0]) * 2**variables > _MOST_CELLS:
            raise OverBudgetError
    return _reduced(np.hstack(values).view(np.uint8), variables)


def _reduced(values: NDArray[np.uint8], variables: int) -> Diagram:
    nodes: NDArray[Any] = values
    table = [np.array([[variables, FALSE, FALSE], [variables, TRUE, TRUE]])]
    for level in reversed(range(variables)):
        total, (kept, struck) = sum(map(len, table)), nodes.reshape(-1, 2).T
        tested, nodes = kept != struck, kept.astype(np.int32)
        pairs, number = np.unique(kept[tested].astype(np.int64) * total + struck[tested], return_inverse=True)
        nodes[tested] = total + number
        table.append(np.column_stack([np.full(len(pairs), level), pairs // total, pairs % total]))
    levels, spared_child, struck_child = np.concatenate(table).astype(np.int32).T
    return Diagram(levels, spared_child, struck_child, nodes.reshape(-1).astype(np.int32))
