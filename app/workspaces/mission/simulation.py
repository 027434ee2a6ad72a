"""The pages that show a mission's runs as they accumulate."""

from collections import defaultdict
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from app import wording
from app.drawing import mission as charts
from app.editors.bench import Bench, Heat
from app.plots.bar_plot import BarPlot
from app.plots.chart_plot import ChartPlot
from app.results import mission as tables
from app.results.table import Table
from app.widgets.boxes import captioned, spin_box, split
from app.widgets.result_table import ResultTable
from app.workspaces.mission.choice import Choice
from app.workspaces.page import Question, TablePage
from solvers.model.refs import Ref
from solvers.reliability.mission import Change, Outcome, timeline
from solvers.reliability.plan import Plan, Variant

_DOWN = Qt.Orientation.Vertical


class SimulationPage(TablePage):
    uses_drawings = False

    def __init__(self, bench: Bench, choice: Choice, around: Callable[[ResultTable], QWidget]) -> None:
        super().__init__(bench, around=around)
        self._choice = choice
        choice.changed.connect(self.ask_again)

    def question(self) -> Question:
        return self._choice.simulation()


class SuccessPage(SimulationPage):
    title = "Success"

    def __init__(self, bench: Bench, choice: Choice) -> None:
        self.plot = ChartPlot()
        super().__init__(bench, choice, lambda table: split((table, 180), (self.plot, 380), towards=_DOWN))

    def tabulate(self, result: list[Outcome]) -> Table:
        self.plot.show_chart(charts.distribution_chart(result), self.job.stale)
        return tables.success_table(result)


class TimePage(SimulationPage):
    title = "Over time"

    def __init__(self, bench: Bench, choice: Choice) -> None:
        self.whole, self.dip = ChartPlot(), ChartPlot()
        plots = split((self.whole, 700), (self.dip, 580))
        super().__init__(bench, choice, lambda table: split((table, 110), (plots, 450), towards=_DOWN))

    def tabulate(self, result: list[Outcome]) -> Table:
        self.whole.show_chart(charts.time_chart(result), self.job.stale)
        self.dip.show_chart(charts.dip_chart(result), self.job.stale)
        self.dip.setVisible(result[-1].plan.attack is not None)
        return tables.recovery_table(result[1:])


class DowntimePage(SimulationPage):
    title, uses_drawings, if_empty = "Downtime", True, "No run had any downtime."

    def __init__(self, bench: Bench, choice: Choice) -> None:
        self.bars = BarPlot()
        super().__init__(bench, choice, lambda table: split((self.bars, 620), (table, 660)))
        self.bars.chosen.connect(self.choose_row)

    def tabulate(self, result: list[Outcome]) -> Table:
        outcome, hours = result[-1], defaultdict[Ref, float](float)
        ranking = tables.downtime_ranking(outcome, self.names)
        self.bars.show_ranking(ranking, "Hours down a mission", wording.runs_method(outcome), self.job.stale)
        for _, refs, share in outcome.downtime():
            for ref in refs:
                hours[ref] += share.value * outcome.plan.mission.hours
        self.heat = Heat("Hours down (sampled)", dict(hours))
        return tables.downtime_table(outcome, self.names)


class TimelinePage(TablePage):
    title = "One run"

    def __init__(self, bench: Bench, choice: Choice) -> None:
        self._choice, self.plot, self.run = choice, ChartPlot(), spin_box("Number of the run", 1, 1_000_000, 1)
        super().__init__(bench, captioned("Run", self.run), around=lambda table: split((self.plot, 780), (table, 500)))
        choice.changed.connect(self.ask_again)
        self.run.valueChanged.connect(self.ask_again)

    def question(self) -> Question:
        key = subject, run, seed = self._choice.subject, self.run.value(), self.document.settings.seed
        return key, lambda monitor: (
            timeline(Plan(*subject, Variant.REGENERATION), run, seed, monitor),
            subject[2].hours,
        )

    def tabulate(self, result: tuple[list[Change], float]) -> Table:
        self.plot.show_chart(charts.timeline_chart(*result), self.job.stale)
        return tables.timeline_table(result[0], self.names)
