"""Holdfast's Python interface. What is exported here keeps working in every later release; the rest is internal."""

from solvers.errors import CancelledError, InputError
from solvers.files.project_file import load_project, save_project
from solvers.model.project import Project
from solvers.monitor import Monitor
from solvers.vulnerability.curves import Curve, assess

__all__ = ["CancelledError", "Curve", "InputError", "Monitor", "Project", "assess", "load_project", "save_project"]
