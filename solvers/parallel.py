"""Running numpy work on several cores without changing its result."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

# The work is bound by memory and by the interpreter's lock, so more threads only cost memory.
MOST_THREADS = 4


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_THREADS)


def in_order(work: Callable[[Task], Result], tasks: Iterable[Task]) -> Generator[Result, None, None]:
    """Like `map`, with a few tasks running ahead on other threads. Closing the generator waits for those."""
    threads = thread_count()
    with ThreadPoolExecutor(threads, "holdfast-solver") as pool:
        running: deque[Future[Result]] = deque()
        for task in tasks:
            running.append(pool.submit(work, task))
            if len(running) >= threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
