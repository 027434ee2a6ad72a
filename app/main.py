"""The `holdfast` command: a subcommand if one is named, otherwise the window."""

import io
import sys
from collections.abc import Sequence

from app import cli


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # A windowed program on Windows has neither.
            setattr(sys, name, io.StringIO())
    if cli.wants_subcommand(arguments):
        return cli.run(arguments)
    try:
        from app.window.launch import launch
    except ImportError as error:
        print(f"holdfast: the window cannot start, because Qt cannot be loaded: {error}", file=sys.stderr)
        return 1
    return launch(arguments[0] if arguments else None)
