#!/usr/bin/env python3
"""Set up a virtual environment with pinned versions, then run the program, its tests or its checks.

    python3 packaging/bootstrap.py run [ARGUMENTS]     the window, or a subcommand
    python3 packaging/bootstrap.py test [ARGUMENTS]    pytest
    python3 packaging/bootstrap.py lint                ruff, mypy and the import rules
    python3 packaging/bootstrap.py benchmark [NAMES]   speed and memory, beside peers

It needs nothing but Python 3.11 or later.
"""

import hashlib
import os
import subprocess
import sys
import venv
from collections.abc import Sequence
from pathlib import Path

import system_libraries

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
OLDEST_PYTHON = (3, 11)
_LINT = (("ruff", "check", "."), ("ruff", "format", "--check", "."), ("mypy",), ("lint-imports", "--no-logo"))


def prepare(*extras: str) -> None:
    """Make sure that the environment holds the project with these extras. It does nothing if it already does."""
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(
            f"Holdfast needs Python {OLDEST_PYTHON[0]}.{OLDEST_PYTHON[1]} or later; this is {sys.version.split()[0]}."
        )
    recipe = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + f"{ROOT} {sys.version}".encode()
    stamp, record = hashlib.sha256(recipe).hexdigest(), ENVIRONMENT / "prepared.txt"
    held = record.read_text().split() if record.exists() else []
    if held[:1] != [stamp]:
        held = [stamp]
        _create_environment()
    elif set(extras) <= set(held):
        return
    print("Installing the pinned packages into .venv ...", file=sys.stderr, flush=True)
    target = f"{ROOT}[{','.join(extras)}]" if extras else str(ROOT)
    if call(
        "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", str(CONSTRAINTS), "-e", target
    ):
        sys.exit("The packages could not be installed; pip says why above.")
    record.write_text(" ".join([*held, *extras]))


def _create_environment() -> None:
    try:
        import ensurepip  # noqa: F401 (Debian ships it separately)
    except ImportError:
        system_libraries.install([f"python{sys.version_info[0]}.{sys.version_info[1]}-venv"], "Python's venv module")
    venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")


def call(program: str, *arguments: str, folder: "Path | None" = None) -> int:
    try:
        return subprocess.call([str(PROGRAMS / program), *arguments], cwd=folder)
    except KeyboardInterrupt:
        return 130


def main(command: str = "", *arguments: str) -> int:
    if command == "run":
        prepare()
        if _opens_the_window(arguments):
            system_libraries.ensure(with_screen=True)
        return call("python", "-m", "app", *arguments)
    if command == "test":
        prepare("test")
        system_libraries.ensure(with_screen=False)
        return call("pytest", "-n", "auto", "--maxprocesses", "4", *arguments, folder=ROOT)
    if command == "lint":
        prepare("test", "lint")
        return max([call(*check, folder=ROOT) for check in _LINT])
    if command == "benchmark":
        prepare("test", "benchmark")
        system_libraries.ensure(with_screen=True)
        return call("python", "-m", "tests.benchmarks", *arguments, folder=ROOT)
    print(__doc__, file=sys.stderr)
    return 2


def _opens_the_window(arguments: Sequence[str]) -> bool:
    return len(arguments) <= 1 and not any(argument.startswith("-") for argument in arguments)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
