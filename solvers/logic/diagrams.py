"""Truth values as binary decision diagrams, which hold the answer for every combination of events."""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from solvers.logic.algebra import Algebra
from solvers.monitor import Monitor

# OxiDD recurses once per variable on the caller's stack, and an overflow kills the process. This many fit in
# the 512 kB that macOS gives a thread.
MOST_VARIABLES = 2000
FALSE, TRUE = 0, 1


class OverBudgetError(Exception):
    """The diagram needs more nodes than it was allowed."""


@dataclass(frozen=True)
class Diagram:
    """Several functions as arrays with one entry a node.

    Nodes 0 and 1 are false and true. The others follow from the deepest level up, so children come before their
    parents. A node tests the event of its level, and leads to `spared` or `struck`.
    """

    level: NDArray[np.int32]
    spared: NDArray[np.int32]
    struck: NDArray[np.int32]
    roots: NDArray[np.int32]

    def levels(self) -> Iterator[tuple[int, slice]]:
        """Each level that has nodes, from the deepest up, with the range of its nodes."""
        starts = np.flatnonzero(np.diff(self.level)) + 1
        for start, end in zip(starts.tolist(), [*starts[1:].tolist(), len(self.level)], strict=False):
            yield int(self.level[start]), slice(start, end)


class DiagramBuilder:
    """An algebra of diagrams over `variables` events, which gives up after creating `budget` nodes.

    The count of nodes created does not depend on the machine, so neither does the choice between exact and sampled.
    """

    def __init__(self, variables: int, budget: int, monitor: Monitor) -> None:
        if variables > MOST_VARIABLES:
            raise OverBudgetError
        # OxiDD collects garbage on a thread of its own when nearly full; the spare capacity keeps that from happening.
        manager = BDDManager(2 * budget + 4 * variables + 1024, min(max(budget // 4, 1024), 2**20), 1)
        manager.add_vars(variables)
        self._manager = manager
        self.spared = [manager.var(variable) for variable in range(variables)]
        both, either = (_guarded(manager, operation, budget, monitor) for operation in (operator.and_, operator.or_))
        self.algebra = Algebra(manager.true(), manager.false(), both, either, operator.eq)

    @property
    def nodes_created(self) -> int:
        return self._manager.num_inner_nodes()

    def export(self, functions: Sequence[BDDFunction]) -> Diagram:
        # Walking the nodes from Python is ten times slower than this bulk export, which only writes to a file.
        with TemporaryDirectory(prefix="holdfast-") as folder:
            path = Path(folder, "diagram.dddmp")
            self._manager.export_dddmp(path, functions, ascii=True)
            return _read_dddmp(path.read_text("ascii"), len(self.spared))


Operation = Callable[[BDDFunction, BDDFunction], BDDFunction]


def _guarded(manager: BDDManager, operation: Operation, budget: int, monitor: Monitor) -> Operation:
    def apply(first: BDDFunction, second: BDDFunction) -> BDDFunction:
        try:
            result = operation(first, second)
        except DDMemoryError:
            raise OverBudgetError from None
        nodes = manager.num_inner_nodes()
        if nodes > budget:
            raise OverBudgetError
        monitor.report(nodes / budget, "Building the decision diagram")
        return result

    return apply


def _read_dddmp(text: str, variables: int) -> Diagram:
    """Each node is a line "id variable then else", where the variable is a position in the header's `.ids`."""
    header, _, body = text.partition(".nodes\n")
    fields = {name: values for name, *values in map(str.split, header.splitlines())}
    body = body.removesuffix(".end\n").replace("F", "-2").replace("T", "-1")
    ids, tested, then, otherwise = np.fromstring(body, dtype=np.int32, sep=" ").reshape(-1, 4).T
    inner = np.flatnonzero(tested >= 0)
    inner = inner[np.argsort(-tested[inner], kind="stable")]
    renumbered = np.zeros(len(ids) + 1, np.int32)
    renumbered[ids[tested == -1]] = TRUE
    renumbered[ids[inner]] = np.arange(2, len(inner) + 2)
    terminals = np.array([FALSE, TRUE], np.int32)
    support = np.array(fields[".ids"], np.int32)
    return Diagram(
        level=np.concatenate([np.full(2, variables, np.int32), support[tested[inner]]]),
        spared=np.concatenate([terminals, renumbered[then[inner]]]),
        struck=np.concatenate([terminals, renumbered[otherwise[inner]]]),
        roots=renumbered[np.array(fields[".rootids"], np.int32)],
    )
