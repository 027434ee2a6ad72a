"""Putting the sections together, and writing the file."""

from datetime import date
from itertools import accumulate
from pathlib import Path

from app import __version__
from app.report import design, inputs, mission, service, ship, stability, vulnerability
from app.report.content import Report, Scope, Section
from solvers import Monitor
from solvers.files.atomic import write_atomically
from solvers.files.tables.writing import check_suffix
from solvers.model.problems import refuse
from solvers.model.readiness import unfinished_threat

SUFFIXES = (".pdf", ".html")
# Each analysis adds its own here.
SECTIONS = (
    Section("Requirements", vulnerability.requirements, 1),
    Section("The ship and her systems", ship.the_ship, 0.3),
    Section("Assumptions", ship.assumptions, 0.1),
    Section("Availability", vulnerability.availability, 5),
    Section("Weak points", vulnerability.weak_points, 5),
    Section("Capacity, line-ups and pipes", service.service, 2),
    Section("Damage stability", stability.stability, 10),
    Section("Missions", mission.missions, 3),
    Section("What to change", design.design, 4),
    Section("The model's data", inputs.inputs, 0.2),
)


def compose(scope: Scope, marking: str, monitor: Monitor) -> Report:
    refuse(problem for threat in scope.threats for problem in unfinished_threat(scope.project.compartments, threat))
    *starts, total = accumulate((section.effort for section in SECTIONS), initial=0.0)
    written = [
        (section.title, list(section.write(scope, monitor.part(start / total, (start + section.effort) / total))))
        for section, start in zip(SECTIONS, starts, strict=True)
    ]
    byline = f"Survivability report, {date.today().isoformat()}. Made with Holdfast {__version__}."
    return Report(scope.project.name or "Untitled ship", byline, marking.strip(), [each for each in written if each[1]])


def write_report(scope: Scope, marking: str, path: Path, monitor: Monitor) -> None:
    """As PDF or HTML, by the path's ending."""
    if check_suffix(path, SUFFIXES) == ".pdf":
        from app.report.pdf import render
    else:
        from app.report.web_page import render
    content = render(compose(scope, marking, monitor.part(0, 0.9)), monitor.part(0.9, 1))
    monitor.check()
    write_atomically(path, content)
