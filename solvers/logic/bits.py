"""Truth values for many scenarios at once, 64 to a word. Scenario i is bit i % 64 of word i // 64."""

import numpy as np
from numpy.typing import NDArray

from solvers.logic.algebra import Algebra

Bits = NDArray[np.uint64]
WORD = 64
ALL_SET = np.uint64(2**WORD - 1)


def words_for(scenarios: int) -> int:
    return -(-scenarios // WORD)


def bit_algebra(words: int) -> Algebra[Bits]:
    return Algebra(np.full(words, ALL_SET), np.zeros(words, np.uint64), np.bitwise_and, np.bitwise_or, _same)


def _same(first: Bits, second: Bits) -> bool:
    # Most comparisons that fail do so within the first few words.
    return first is second or (first[:16].tobytes() == second[:16].tobytes() and not (first != second).any())


def all_true(rows: int, scenarios: int) -> Bits:
    return np.full((rows, words_for(scenarios)), ALL_SET)


def clear(table: Bits, rows: NDArray[np.integer]) -> None:
    """For each scenario i, clear its bit in the table's row `rows[i]`."""
    words = table.shape[1]
    flat = table.reshape(-1)
    if len(rows) <= 16 * WORD:
        scenarios = np.arange(len(rows))
        masks = ~(np.uint64(1) << (scenarios % WORD).astype(np.uint64))
        np.bitwise_and.at(flat, rows.astype(np.intp) * words + scenarios // WORD, masks)
        return
    # Scenarios that share a bit position lie in different words, so each assignment is free of collisions.
    offsets = np.arange(words)
    for bit in range(WORD):
        lane = rows[bit::WORD]
        flat[np.multiply(lane, words, dtype=np.intp) + offsets[: len(lane)]] &= ~np.uint64(1 << bit)


def choose(condition: Bits, where_set: Bits, elsewhere: Bits) -> Bits:
    return np.asarray((where_set & condition) | (elsewhere & ~condition), np.uint64)


def pack(flags: NDArray[np.bool_]) -> Bits:
    """Bits for the last axis of an array of flags; the padding is false."""
    packed = np.packbits(flags, axis=-1, bitorder="little")
    padding = [(0, 0)] * (packed.ndim - 1) + [(0, -packed.shape[-1] % 8)]
    return np.ascontiguousarray(np.pad(packed, padding)).view(np.uint64)


def unpack(bits: Bits, scenarios: int) -> NDArray[np.bool_]:
    return np.unpackbits(bits.view(np.uint8), axis=-1, count=scenarios, bitorder="little").view(np.bool_)


def count(bits: Bits) -> NDArray[np.int64]:
    """How many bits are set along the last axis."""
    return np.asarray(np.bitwise_count(bits).sum(axis=-1, dtype=np.int64))
