"""Tables, JSON and a progress bar for the terminal."""

import json
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from app.results.table import Table
from solvers import Monitor
from solvers.monitor import UNWATCHED


@dataclass
class Solving:
    monitor: Monitor
    seconds: float = 0.0


@contextmanager
def solving() -> Iterator[Solving]:
    """Time a block, and show its progress if standard error is a terminal."""
    with _progress_bar() as monitor:
        run, start = Solving(monitor), time.perf_counter()
        yield run
        run.seconds = time.perf_counter() - start


@contextmanager
def _progress_bar() -> Iterator[Monitor]:
    if not sys.stderr.isatty():
        yield UNWATCHED
        return
    from tqdm import tqdm

    with tqdm(total=1, leave=False, miniters=0, bar_format="{desc:<32} {percentage:3.0f}% |{bar}| {elapsed}") as bar:

        def show(fraction: float, stage: str) -> None:
            bar.set_description_str(stage, refresh=False)
            bar.update(max(fraction - bar.n, 0))

        yield Monitor(show)


def print_json(rows: Sequence[dict[str, Any]], seconds: float, **more: Any) -> None:
    print(json.dumps({"results": rows, **more, "seconds": seconds}, allow_nan=False))


def printable(text: str) -> str:
    """Control characters in a user's text must not move the cursor or change the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)


def print_table(table: Table) -> None:
    texts = [table.header, *([cell.text for cell in row] for row in table.rows)]
    lines = [[printable(text) for text in line] for line in texts]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    print(printable(table.title))
    for line in lines if table.rows else [["(none)"]]:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=False)).rstrip())
    for note in table.notes:
        print(printable(note))
    print()
