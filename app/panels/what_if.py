"""What the marked damage takes with it, and why."""

from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from app.editors.bench import Bench
from app.look import icons, theme
from app.widgets.boxes import button, column, row
from app.widgets.following import Follower
from app.widgets.text import label, tooltip
from solvers.model.refs import Kind, Ref

_MOST_NAMED = 6


class _Row(QTreeWidgetItem):
    ref: Ref


class WhatIfPanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._document, self._damage = bench.document, bench.damage
        self.summary = label(tone="muted", wrap=True)
        self.chain = label(wrap=True)
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(12)
        self.tree.setUniformRowHeights(True)
        self.tree.itemExpanded.connect(self._explain)
        self.tree.currentItemChanged.connect(self._choose)
        self.lose_button = button("Lose selected", "fire", self._lose_selected, "Mark the selected items as lost")
        self.clear_button = button("Restore all", "restore", self._damage.clear)
        tools = row(self.lose_button, self.clear_button, None, margins=(4, 2))
        self.setLayout(
            column(tools, row(self.summary, margins=(8, 4)), (self.tree, 1), row(self.chain, margins=(8, 6)))
        )
        Follower(self, self._refresh, self._damage.changed, themed=True)

    def _lose_selected(self) -> None:
        self._damage.set([*self._damage.lost, *self._document.selection])

    def _refresh(self) -> None:
        self.tree.clear()
        self.chain.clear()
        self.clear_button.setEnabled(bool(self._damage.lost))
        if (outcome := self._damage.outcome) is None:
            self.summary.setText("Choose the What if tool in the Ship workspace and click compartments to lose them.")
            return
        names = [outcome.label(ref) for ref in self._damage.lost]
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        self.summary.setText(f"Lost: {', '.join(names[:_MOST_NAMED])}{more}")
        for kind in (Kind.CAPABILITY, Kind.COMPONENT, Kind.CONNECTION):
            refs = [self._document.ref(kind, item.id) for item in self._document.items(kind)]
            out = [ref for ref in refs if ref in outcome.causes]
            group = QTreeWidgetItem(self.tree, [f"{kind.plural.capitalize()}: {len(out)} of {len(refs)} lost"])
            for ref in refs if kind is Kind.CAPABILITY else out:
                self._add_row(group, ref)
            group.setExpanded(kind is not Kind.CONNECTION)

    def _add_row(self, parent: QTreeWidgetItem, ref: Ref) -> None:
        outcome, colours = self._damage.outcome, theme.current()
        assert outcome is not None
        cause = outcome.causes.get(ref)
        item = _Row(parent, [f"{outcome.label(ref)}: {cause.text if cause else 'available'}"])
        item.ref = ref
        item.setIcon(
            0, icons.icon("close-circle", colours.danger) if cause else icons.icon("check-circle", colours.good)
        )
        if cause:
            item.setToolTip(0, tooltip(outcome.chain(ref)))
            if cause.because:
                item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    def _explain(self, item: QTreeWidgetItem) -> None:
        """Causes are added as they are opened, since the whole tree of them can be vast."""
        if isinstance(item, _Row) and not item.childCount():
            for ref in self._damage.causes[item.ref].because:
                self._add_row(item, ref)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        outcome = self._damage.outcome
        if isinstance(item, _Row) and outcome is not None and self.tree.hasFocus():
            self.chain.setText(outcome.chain(item.ref) if item.ref in outcome.causes else "")
            self._document.select([item.ref], reveal=True)
