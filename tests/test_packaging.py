import json
import os
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

import solvers

ROOT = Path(__file__).parent.parent


def test_the_wheel_works_outside_the_checkout_with_its_examples_and_manual(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    script = (
        "import resources, sys; from app.main import main;"
        "assert resources.MANUAL.is_relative_to(sys.argv[1]) and (resources.MANUAL / 'index.md').exists();"
        "main(['assess', 'example:opv', '--json'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    output = subprocess.check_output([sys.executable, "-c", script, tmp_path], env=environment, cwd=tmp_path)
    assert len(json.loads(output)["results"]) == 24


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
def test_a_missing_library_is_named_with_its_package(monkeypatch):
    ensure = runpy.run_path(str(ROOT / "packaging" / "system_libraries.py"))["ensure"]
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setitem(ensure.__globals__, "_loads", lambda library: "cursor" not in library)
    ensure(with_screen=False)
    with pytest.raises(SystemExit, match=r"(?s)lacks: libxcb-cursor\.so\.0\n.*sudo apt-get install .* libxcb-cursor0"):
        ensure(with_screen=True)


def test_every_export_of_solvers_is_in_the_manual():
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert [name for name in solvers.__all__ if f"`{name}" not in page] == []
