"""The aim, above the pages, above the ship."""

from app.editors.bench import Bench
from app.widgets.boxes import boxed, button, captioned, row
from app.workspaces.design.choice import Choice
from app.workspaces.design.improving import ChangePage, FrontPage, RoutePage
from app.workspaces.design.robustness import RobustnessPage
from app.workspaces.paged import PagedWorkspace
from solvers.model.refs import PROJECT


class DesignWorkspace(PagedWorkspace):
    key, title, symbol = "design", "Design", "auto-fix"

    def __init__(self, bench: Bench) -> None:
        choice = Choice(bench.document)
        robustness = RobustnessPage(bench, choice)
        costs = button("Costs…", "tag-outline", self._edit_costs, "Prices, and the compartments that are forbidden")
        aim = captioned("Improve", choice.capability), choice.weights, captioned("after hits", choice.hits)
        header = boxed(row(*aim, captioned("by", choice.allowed), None, costs, margins=(6, 3)))
        header.setMinimumWidth(400)
        super().__init__(
            bench, [ChangePage(bench, choice), RoutePage(bench, choice), FrontPage(bench, choice), robustness], header
        )
        self._document, self.choice = bench.document, choice
        robustness.range_wanted.connect(lambda: self.command_wanted.emit("add_uncertainty"))
        robustness.editing_wanted.connect(lambda: self.dock_wanted.emit("properties"))
        self.turn_to(0)

    def _edit_costs(self) -> None:
        self._document.select([PROJECT])
        self.dock_wanted.emit("properties")
