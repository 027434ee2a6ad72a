"""The mission and the number of runs, above the pages."""

from app.editors.bench import Bench
from app.widgets.boxes import button, captioned, row
from app.workspaces.mission import failures, simulation
from app.workspaces.mission.choice import Choice
from app.workspaces.mission.fitting import FittingPage
from app.workspaces.paged import SystemsPagedWorkspace
from solvers.model.refs import Kind, Ref


class MissionWorkspace(SystemsPagedWorkspace):
    key, title, symbol = "mission", "Mission", "map-marker-path"

    def __init__(self, bench: Bench) -> None:
        choice, fitting = Choice(bench.document), FittingPage(bench)
        kinds = (simulation.SuccessPage, simulation.TimePage, simulation.DowntimePage, simulation.TimelinePage)
        pages = [kind(bench, choice) for kind in (*kinds, failures.ReliabilityPage, failures.FleetPage)]
        edit = button("", "pencil-outline", self._edit, "Edit the mission")
        header = row(captioned("Mission", choice.missions), edit, captioned("Runs", choice.runs), None, margins=(6, 3))
        super().__init__(bench, [*pages, fitting], header)
        self._document, self.choice, self.fitting = bench.document, choice, fitting
        fitting.records_wanted.connect(lambda: self.command_wanted.emit("fit_law"))

    def _edit(self) -> None:
        if self.choice.missions.key:
            self._document.select([Ref(Kind.MISSION, self.choice.missions.key)])
            self.dock_wanted.emit("properties")
        else:
            self.command_wanted.emit("add_mission")
