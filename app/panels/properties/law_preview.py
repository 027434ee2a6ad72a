"""A small plot of the law that is being edited."""

from collections.abc import Iterable
from typing import Any

from app.drawing.reliability import law_chart
from app.plots.chart_plot import ChartPlot
from app.widgets.following import Follower
from solvers.model.laws import Law


class LawPreview(ChartPlot):
    def __init__(self, field: str) -> None:
        super().__init__()
        self._field = field
        self._law: Law | None = None
        self.setFixedHeight(120)
        self.hide()
        self._drawer = Follower(self, self._draw, themed=True)

    def show_items(self, items: Iterable[Any]) -> None:
        """Only a law that they all share is drawn."""
        found = {getattr(item, self._field) for item in items}
        if (law := found.pop() if len(found) == 1 else None) != self._law:
            self._law = law
            self._drawer.poke()
        self.setVisible(law is not None)

    def _draw(self) -> None:
        if self._law is not None:
            self.show_chart(law_chart(self._law, "Failed" if self._field == "failure" else "Done"), stale=False)
