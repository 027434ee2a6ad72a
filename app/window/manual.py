"""The pages of docs/, shown offline."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QTextBrowser, QWidget

import resources
from app.look import theme
from app.widgets.boxes import button, column, row

_WIDEST_PICTURE = 760


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures are scaled here, since the document would do it without smoothing."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(str(resources.MANUAL / "pictures" / QUrl(name).fileName()))
        ratio = self.devicePixelRatioF()
        picture = picture.scaledToWidth(round(_WIDEST_PICTURE * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Holdfast manual")
        self.browser = _Browser()
        self.browser.document().setDocumentMargin(18)
        self.browser.sourceChanged.connect(self._polish)
        self.search = QLineEdit(placeholderText="Find on this page")
        self.search.setMaximumWidth(220)
        self.search.returnPressed.connect(self._find)
        back, home = (
            button("Back", "arrow-left", self.browser.backward),
            button("Contents", "home-outline", self.browser.home),
        )
        self.setLayout(column(row(back, home, None, self.search, margins=(6, 4)), self.browser))
        self.browser.setSource(QUrl.fromLocalFile(resources.MANUAL / "index.md"))
        self.resize(860, 640)

    def _find(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text())

    def _polish(self) -> None:
        """Qt's Markdown has no style sheet, so headings and tables are set here."""
        document = self.browser.document()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setBorderCollapse(True)
                look.setBorder(1)
                look.setBorderBrush(theme.tinted(theme.current().outline, 0.6))
                frame.setFormat(look)
        block = document.begin()
        while block.isValid():
            cursor, spacing = QTextCursor(block), block.blockFormat()
            if spacing.headingLevel() > 1:
                spacing.setTopMargin(18)
                cursor.setBlockFormat(spacing)
            block = block.next()
