"""python3 packaging/bootstrap.py benchmark [NAMES]"""

import importlib
import os
import sys

if sys.platform == "linux" and not os.environ.get("DISPLAY"):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
for name in sys.argv[1:] or (
    "curves",
    "stability",
    "missions",
    "capacity",
    "design",
    "window",
    "tables",
    "start",
    "limits",
):
    importlib.import_module(f"tests.benchmarks.{name}").run()
