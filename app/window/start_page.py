"""The first page: a new ship, the examples, and recent files."""

from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

from app.document.preferences import Preferences
from app.drawing.section import PROFILE, frame_of
from app.editors.canvas import bounds
from app.editors.ship.projection import rect_of
from app.look import icons, theme
from app.sources import EXAMPLE_PREFIX, EXAMPLES, load_source
from app.widgets.boxes import boxed, column, row
from app.widgets.text import label, tooltip


class _Silhouette(QWidget):
    def __init__(self, source: str) -> None:
        super().__init__(minimumHeight=56)
        self._rects = [rect_of(frame_of(item.box, PROFILE)) for item in load_source(source).compartments]

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, extent = theme.current(), bounds(self._rects)
        with QPainter(self) as painter:
            if not self._rects:
                icons.draw(painter, "snowflake", QRectF(0, self.height() - 48, 48, 48), colours.accent)
                return
            scale = min((self.width() - 1) / extent.width(), (self.height() - 1) / extent.height())
            painter.setPen(theme.tinted(colours.accent, 0.7))
            painter.setBrush(QColor(colours.selected))
            for rect in self._rects:
                left, top = (
                    (rect.left() - extent.left()) * scale,
                    self.height() - 1 - (extent.bottom() - rect.top()) * scale,
                )
                painter.drawRect(QRectF(left, top, rect.width() * scale, rect.height() * scale))


class StartPage(QWidget):
    source_chosen = Signal(str)

    def __init__(self, preferences: Preferences, actions: list[QAction]) -> None:
        super().__init__()
        self._preferences = preferences
        self.cards = {name: self._card(name) for name in EXAMPLES}
        grid = QGridLayout()
        grid.setSpacing(12)
        for number, card in enumerate(self.cards.values()):
            grid.addWidget(card, *divmod(number, 4))
        self.buttons = [QPushButton(action.icon(), action.iconText() + "…") for action in actions]
        for widget, action in zip(self.buttons, actions, strict=True):
            widget.setMinimumHeight(36)
            widget.clicked.connect(action.trigger)
        self.recent = QListWidget()
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.setStyleSheet("QListWidget { background: transparent; } QListWidget::item { padding: 3px 0; }")
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        left = boxed(
            column(
                label("Start", "heading"), *self.buttons, label(), label("Recent", "heading"), self.recent, spacing=8
            )
        )
        left.setFixedWidth(250)
        right = column(label("Examples (notional)", "heading"), grid, None, spacing=8)
        tagline = label(
            "After so many hits, can she still move and defend herself? Why not, and what should change?", "muted"
        )
        page = boxed(column(label("Holdfast", "title"), tagline, label(), row(left, right, spacing=36), spacing=6))
        page.setMaximumSize(1200, 520)
        self.setLayout(column(None, row(None, (page, 20), None, margins=(20, 10)), None))

    def showEvent(self, event: QShowEvent) -> None:
        self.list_recent()

    def list_recent(self) -> None:
        self.recent.clear()
        for path in self._preferences.recent_files:
            item = QListWidgetItem(icons.icon("file-outline"), path.stem, self.recent)
            item.setToolTip(tooltip(str(path)))
            item.setData(Qt.ItemDataRole.UserRole, str(path))
        if not self.recent.count():
            QListWidgetItem("No projects yet", self.recent).setFlags(Qt.ItemFlag.NoItemFlags)

    def _open_recent(self, item: QListWidgetItem) -> None:
        if self.isVisible() and (source := item.data(Qt.ItemDataRole.UserRole)):
            self.source_chosen.emit(source)
            self.list_recent()

    def _card(self, name: str) -> QPushButton:
        example, source = EXAMPLES[name], EXAMPLE_PREFIX + name
        card = QPushButton()
        card.setObjectName("card")
        card.setAccessibleName(example.title)
        card.setMinimumHeight(160)
        card.setMinimumWidth(170)
        card.setCursor(Qt.CursorShape.PointingHandCursor)
        parts = (_Silhouette(source), 1), label(example.title, "heading"), label(example.summary, "muted", wrap=True)
        card.setLayout(column(*parts, margins=(14, 12), spacing=5))
        card.clicked.connect(partial(self._choose, source))
        return card

    def _choose(self, source: str, checked: bool = False) -> None:
        self.source_chosen.emit(source)
