"""Shorthand for layouts, buttons and pickers."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLayout,
    QSizePolicy,
    QSpinBox,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.look.icons import icon
from app.widgets.text import label

# None is stretch; a pair is a widget with its share of the spare room.
Part = QWidget | QLayout | tuple[QWidget, int] | None


def _filled(layout: QBoxLayout, parts: Sequence[Part], margins: tuple[int, int], spacing: int) -> QBoxLayout:
    layout.setContentsMargins(*margins, *margins)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, tuple):
            layout.addWidget(*part)
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout


def row(*parts: Part, margins: tuple[int, int] = (0, 0), spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margins, spacing)


def column(*parts: Part, margins: tuple[int, int] = (0, 0), spacing: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margins, spacing)


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def button(
    text: str, icon_name: str, clicked: Callable[[], object], tip: str = "", checkable: bool = False
) -> QToolButton:
    """A flat button. With no text it shows only its icon, and the tip is its accessible name."""
    widget = QToolButton()
    widget.setText(text)
    widget.setToolTip(tip)
    widget.setAccessibleName(text or tip)
    widget.setCheckable(checkable)
    widget.setIcon(icon(icon_name))
    widget.setIconSize(QSize(18, 18))
    widget.setToolButtonStyle(
        Qt.ToolButtonStyle.ToolButtonTextBesideIcon if text else Qt.ToolButtonStyle.ToolButtonIconOnly
    )
    widget.clicked.connect(lambda: clicked())
    return widget


class Stack(QStackedWidget):
    """Only the page in front counts towards its least size, so a small screen has to hold one page and not all."""

    def __init__(self) -> None:
        super().__init__()
        self.currentChanged.connect(self._follow)

    def addWidget(self, page: QWidget) -> int:
        number = super().addWidget(page)
        self._follow()
        return number

    def _follow(self) -> None:
        for page in filter(None, map(self.widget, range(self.count()))):
            policy = QSizePolicy.Policy.Preferred if page is self.currentWidget() else QSizePolicy.Policy.Ignored
            page.setSizePolicy(policy, policy)


class Picker(QComboBox):
    """A drop-down of (key, label) pairs. `activated` fires only when the user chooses."""

    def __init__(self, name: str, choices: Sequence[tuple[str, str]] = (), characters: int = 12) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(characters)
        self._choices: list[tuple[str, str]] = []
        self.offer(choices)

    @property
    def key(self) -> str:
        return self._choices[self.currentIndex()][0] if self.currentIndex() >= 0 else ""

    def offer(self, choices: Sequence[tuple[str, str]], chosen: str | None = None) -> None:
        """Without `chosen`, the present choice stays if it is still on offer."""
        wanted = self.key if chosen is None else chosen
        if list(choices) != self._choices:
            self._choices = list(choices)
            self.clear()
            self.addItems([text for _, text in choices])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 500))
        self.choose(wanted)

    def choose(self, key: str) -> None:
        keys = [each for each, _ in self._choices]
        self.setCurrentIndex(keys.index(key) if key in keys else 0 if keys else -1)


def split(*parts: tuple[QWidget, int], towards: Qt.Orientation = Qt.Orientation.Horizontal) -> QSplitter:
    """With sizes in these proportions."""
    splitter = QSplitter(towards, childrenCollapsible=False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([10 * width for _, width in parts])
    return splitter


def captioned(caption: str, widget: QWidget) -> QWidget:
    return boxed(row(label(caption, "muted"), widget, margins=(2, 0)))


def spin_box(name: str, least: int, most: int, value: int) -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, value=value)
    box.setKeyboardTracking(False)
    box.setAccessibleName(name)
    return box
