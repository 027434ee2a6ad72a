"""A decision diagram from trying every combination, for functions that AND and OR alone cannot give."""

from collections.abc import Callable, Sequence

import numpy as np

from solvers.logic import bits
from solvers.logic.algebra import Algebra
from solvers.logic.bits import Bits
from solvers.logic.diagrams import FALSE, TRUE, Diagram, OverBudgetError

MOST_VARIABLES = 16


def tabulated(variables: int, evaluate: Callable[[Algebra[Bits], list[Bits]], Sequence[Bits]]) -> Diagram:
    """`evaluate` is given whether each variable is spared. Raises `OverBudgetError` if there are too many."""
    if variables > MOST_VARIABLES:
        raise OverBudgetError
    cases = 2**variables
    # The deepest variable changes fastest, so that the two branches of a node are neighbours.
    spared = bits.pack(np.arange(cases) >> np.arange(variables)[::-1, None] & 1 == 0)
    nodes = bits.unpack(np.array(evaluate(bits.bit_algebra(bits.words_for(cases)), list(spared))), cases).astype(
        np.int64
    )
    table = [np.array([[variables, FALSE, FALSE], [variables, TRUE, TRUE]])]
    for level in reversed(range(variables)):
        total, (kept, struck) = sum(map(len, table)), nodes.reshape(-1, 2).T
        tested, nodes = kept != struck, kept.copy()
        pairs, number = np.unique((kept * total + struck)[tested], return_inverse=True)
        nodes[tested] = total + number
        table.append(np.column_stack([np.full(len(pairs), level), pairs // total, pairs % total]))
    levels, spared_child, struck_child = np.concatenate(table).astype(np.int32).T
    return Diagram(levels, spared_child, struck_child, nodes.reshape(-1).astype(np.int32))
