"""python3 packaging/bootstrap.py benchmark [curves] [stability] [missions] [window] [tables] [start]"""

import importlib
import os
import sys

if sys.platform == "linux" and not os.environ.get("DISPLAY"):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
for name in sys.argv[1:] or ("curves", "stability", "missions", "window", "tables", "start"):
    importlib.import_module(f"tests.benchmarks.{name}").run()
