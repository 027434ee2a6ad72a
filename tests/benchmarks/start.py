"""Starting up, for the frozen program if dist/ holds one, and otherwise from the source."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.report import show, timed

FROZEN = Path(__file__).parents[2] / "dist" / "holdfast" / ("holdfast.exe" if os.name == "nt" else "holdfast")
BARE_WINDOW = """
import pyqtgraph, time
application = pyqtgraph.mkQApp()
(window := pyqtgraph.PlotWidget()).show()
while not window.windowHandle().isExposed():
    application.processEvents()
print(time.time())
"""


def run():
    program, kind = ([FROZEN], "frozen") if FROZEN.exists() else ([sys.executable, "-m", "app"], "source")
    ours, bare = (
        timed(lambda command=command: subprocess.run(command, capture_output=True, check=True), 5)[0]
        for command in ([*program, "assess", "example:opv"], [sys.executable, "-c", "import numpy"])
    )
    show(f"assess example:opv as a whole process ({kind})", ours, "s", at_most=1, peer=("importing numpy", bare))
    ours, bare = (min(measure(program) for _ in range(3)) for measure in (_window, _bare_window))
    show(f"Window on screen ({kind})", ours, "s", at_most=2, peer=("an empty pyqtgraph window", bare))
    if FROZEN.exists():
        size = sum(file.stat().st_size for file in FROZEN.parent.rglob("*") if file.is_file() and not file.is_symlink())
        show("Bundle", size / 1e6, "MB", at_most=300)


def _window(program):
    with tempfile.TemporaryDirectory() as folder:
        report, start = Path(folder, "report.json"), time.time()
        environment = os.environ | {"HOLDFAST_DATA": folder, "HOLDFAST_LAUNCH_TEST": str(report)}
        subprocess.run([*program, "example:opv"], env=environment, check=True)
        return json.loads(report.read_text())["on_screen_at"] - start


def _bare_window(program):
    start = time.time()
    return float(subprocess.check_output([sys.executable, "-c", BARE_WINDOW])) - start
