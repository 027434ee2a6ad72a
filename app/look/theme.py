"""The light and the dark theme. Series and resources use the Okabe–Ito colours, each with a mark of its own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from app.catalogue import RESOURCES

CHOICES = ("system", "light", "dark")


class Theme(NamedTuple):
    window: str
    base: str
    surface: str
    border: str
    outline: str
    text: str
    muted: str
    accent: str
    selected: str
    danger: str
    warning: str
    good: str
    series: tuple[str, ...]
    heat: tuple[str, ...]


LIGHT = Theme(
    window="#f1f3f6",
    base="#ffffff",
    surface="#eef2f7",
    border="#d3d9e2",
    outline="#8c98a9",
    text="#1b2430",
    muted="#5a6676",
    accent="#1766c2",
    selected="#d6e6fa",
    danger="#bf2a1d",
    warning="#946200",
    good="#00785a",
    series=("#d55e00", "#0072b2", "#009e73", "#b9549a", "#2b9fd9", "#c28500", "#4a4f57", "#7a5cd6"),
    heat=("#fff9e3", "#fedb8f", "#fca55d", "#ee6a45"),
)
DARK = Theme(
    window="#20252d",
    base="#161a20",
    surface="#28303b",
    border="#39424f",
    outline="#6b788a",
    text="#e4e9f0",
    muted="#a0abba",
    accent="#62a9f7",
    selected="#24456d",
    danger="#ff8577",
    warning="#f0b84c",
    good="#45cfa2",
    series=("#f5843a", "#4ea3e8", "#2cc398", "#e08cc2", "#8ed3f7", "#ecc53a", "#c6ccd5", "#a992f5"),
    heat=("#2b2a33", "#5b3a45", "#94443c", "#c2571f"),
)
LINE_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DashDotLine, Qt.PenStyle.DotLine)


def current() -> Theme:
    return DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def tinted(colour: str | QColor, alpha: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(alpha)
    return result


def series_colour(number: int) -> QColor:
    series = current().series
    return QColor(series[number % len(series)])


def heat_colours(shares: Sequence[float]) -> list[QColor]:
    """For shares from 0 to 1: a ramp of steadily changing lightness, on which the theme's text stays readable."""
    stops = np.array([[colour.red(), colour.green(), colour.blue()] for colour in map(QColor, current().heat)])
    channels = [np.interp(shares, np.linspace(0, 1, len(stops)), stops[:, channel]) for channel in range(3)]
    return [QColor(*rgb) for rgb in np.array(channels).T.round().astype(int).tolist()]


def resource_styles(resources: Sequence[str]) -> dict[str, tuple[QColor, Qt.PenStyle]]:
    """The usual resources look the same in every ship; others take the looks that are left."""
    numbers = {name: RESOURCES.index(name) for name in resources if name in RESOURCES}
    free = (number for number in range(len(resources) + len(RESOURCES)) if number not in numbers.values())
    numbers |= {name: next(free) for name in resources if name not in numbers}
    return {
        name: (series_colour(numbers[name]), LINE_STYLES[(numbers[name] + numbers[name] // 4 * 2) % 4])
        for name in resources
    }


def apply(choice: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice != "light" and system_is_dark) else LIGHT
    sheet = _STYLE_SHEET.format(**theme._asdict())
    if application.styleSheet() == sheet:
        return
    if not application.styleSheet():
        application.setStyle("Fusion")
    # Widgets under a style sheet keep their old palette until the sheet is set again.
    application.setPalette(_palette(theme))
    application.setStyleSheet(sheet)


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    colours = dict.fromkeys(texts, theme.text) | {
        role.Base: theme.base,
        role.AlternateBase: theme.window,
        role.Button: theme.base if theme is LIGHT else theme.surface,
        role.ToolTipBase: theme.base,
        role.PlaceholderText: theme.outline,
        role.Highlight: theme.selected,
        role.Accent: theme.accent,
        role.Link: theme.accent,
        role.Mid: theme.border,
    }
    for each, colour in colours.items():
        palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.outline))
    return palette


_STYLE_SHEET = """
QToolTip {{ color: {text}; background: {base}; border: 1px solid {outline}; padding: 3px; }}
QMainWindow::separator, QSplitter::handle {{ background: {border}; width: 1px; height: 1px; }}
QDockWidget::title {{ padding: 5px 8px; background: {window}; }}
QToolBar {{ border: none; spacing: 2px; padding: 2px 4px; background: {window}; }}
QToolBar#main {{ border-bottom: 1px solid {border}; }}
QToolBar#rail {{ border-right: 1px solid {border}; padding: 4px 2px; }}
QToolBar#rail QToolButton {{ padding: 6px 0; min-width: 70px; font-size: 8pt; }}
QToolBar::separator {{ background: {border}; width: 1px; margin: 5px 4px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px; }}
QToolButton:hover {{ background: {border}; }}
QToolButton:focus {{ border-color: {accent}; }}
QToolButton:checked {{ background: {selected}; }}
QToolButton::menu-indicator {{ image: none; }}
QToolButton[chip="true"]:checked {{ background: transparent; }}
QStatusBar {{ border-top: 1px solid {border}; }}
QStatusBar::item {{ border: none; }}
QTreeView, QListView, QTableView, QScrollArea, QTextBrowser {{ border: none; }}
QTableView {{ gridline-color: {border}; }}
QHeaderView::section {{ background: {window}; color: {muted}; border: none; padding: 3px 6px;
    border-right: 1px solid {border}; border-bottom: 1px solid {border}; }}
QTabWidget::pane {{ border: none; border-top: 1px solid {border}; }}
QTabBar::tab {{ background: transparent; color: {muted}; padding: 5px 10px; border-bottom: 2px solid transparent; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QProgressBar {{ border: none; background: {border}; border-radius: 3px; max-height: 6px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
QLabel[tone="muted"] {{ color: {muted}; }}
QLabel[tone="danger"] {{ color: {danger}; }}
QLabel[tone="heading"] {{ font-weight: bold; }}
QLabel[tone="title"] {{ font-size: 22pt; font-weight: bold; }}
QLineEdit[refused="true"], QPlainTextEdit[refused="true"] {{ border: 1px solid {danger}; padding: 1px; }}
QFrame#banner {{ background: {selected}; border-bottom: 1px solid {accent}; }}
QPushButton#card {{ background: {base}; border: 1px solid {border}; border-radius: 8px; }}
QPushButton#card:hover, QPushButton#card:focus {{ border-color: {accent}; }}
"""
