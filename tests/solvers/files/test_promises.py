"""A released file always opens, a save is never half done, and bad input gives only clear errors."""

import os
import random
import signal
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

import msgspec
import pytest

import resources
from solvers import Project, load_project
from solvers.files.atomic import write_atomically
from solvers.files.project_file import encode_project
from solvers.model.base import Record
from tests import fuzz

SAVER = """
import os, sys
from solvers import load_project, save_project
projects = [load_project(name) for name in sys.argv[2:]]
for _ in sys.stdin:
    if (child := os.fork()) == 0:
        print(os.getpid(), flush=True)
        while True:
            for project in projects:
                save_project(project, sys.argv[1])
    os.waitpid(child, 0)
    print("gone", flush=True)
"""


def records_in(value):
    if isinstance(value, Record):
        yield value
        value = msgspec.structs.astuple(value)
    for each in value if isinstance(value, tuple) else ():
        yield from records_in(each)


def record_types(kind, seen):
    if isinstance(kind, msgspec.inspect.StructType) and kind.cls not in seen:
        seen.add(kind.cls)
        for field in kind.fields:
            record_types(field.type, seen)
    for inner in (*getattr(kind, "types", ()), *([kind.item_type] if hasattr(kind, "item_type") else ())):
        record_types(inner, seen)
    return seen


def test_the_file_of_version_1_opens_whole_and_uses_every_field():
    project, used = load_project(fuzz.EVERY_FIELD), defaultdict(set)
    assert encode_project(project).decode() == fuzz.EVERY_FIELD.read_text("utf-8")
    for record in records_in(project):
        used[type(record)] |= {f.name for f in msgspec.structs.fields(record) if getattr(record, f.name) != f.default}
    kinds = record_types(msgspec.inspect.type_info(Project), set())
    assert len(kinds) > 30
    assert {
        (kind.__name__, name) for kind in kinds for name in kind.__struct_fields__ if name not in used[kind]
    } == set()


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_a_process_that_is_killed_during_a_save_leaves_the_old_file_or_the_new(tmp_path):
    sources = [resources.FOLDER / "examples" / f"{name}.holdfast" for name in ("proof-of-concept", "regeneration")]
    whole, seen, rng = [encode_project(load_project(path)) for path in sources], set(), random.Random(0)
    (target := tmp_path / "ship.holdfast").write_bytes(whole[0])
    command = [sys.executable, "-c", SAVER, target, *sources]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=Path(resources.__file__).parent.parent
    ) as saver:
        for _ in range(100):
            print(file=saver.stdin, flush=True)
            child = int(saver.stdout.readline())
            time.sleep(0.005 + 0.03 * rng.random())
            os.kill(child, signal.SIGKILL)
            assert saver.stdout.readline() == "gone\n"
            seen.add(target.read_bytes())
    assert seen == set(whole)


@pytest.mark.parametrize("name", fuzz.NAMES)
def test_a_mangled_file_gives_only_clear_errors(name, tmp_path):
    assert list(fuzz.crashes(name, tmp_path, 100, 1)) == []


@pytest.mark.parametrize(("refusals", "content"), [(3, b"new"), (1000, b"old")])
def test_a_save_waits_a_moment_for_a_file_that_windows_says_is_held_open(tmp_path, monkeypatch, refusals, content):
    (path := tmp_path / "ship").write_bytes(b"old")
    rename, tries, errors = Path.replace, iter(range(refusals)), []

    def held_open(draft, target):
        if next(tries, None) is not None:
            (error := PermissionError()).winerror = 32
            raise error
        return rename(draft, target)

    monkeypatch.setattr(Path, "replace", held_open)
    try:
        write_atomically(path, b"new")
    except PermissionError as error:
        errors.append(error.strerror)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [content]
    assert ["another program" in text for text in errors] == [True] * (content == b"old")
