"""Timing, and printing each figure beside its peer and its target."""

import time


def timed(action, repeats=1):
    """The best time of several, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return min(times), result


def show(name, value, unit, *, at_most=None, at_least=None, peer=None):
    """`peer` is (its name, its figure in the same unit, from this run)."""
    line = f"{name:<58}{value:>10,.{3 if value < 10 else 0}f} {unit:<5}"
    if at_most is not None or at_least is not None:
        met = value <= at_most if at_least is None else value >= at_least
        target = f"≤ {at_most:,}" if at_least is None else f"≥ {at_least:,}"
        line += f" target {target:<8} {'met' if met else 'MISSED':<6}"
    if peer:
        line += f" {value / peer[1]:.3g} × {peer[0]} ({peer[1]:,.3g})"
    print(line.rstrip(), flush=True)
