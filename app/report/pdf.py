"""The report on A4 pages."""

import io
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, LongTable, Paragraph, SimpleDocTemplate, Spacer

from app.drawing.colours import LIGHT
from app.report.content import Block, Heading, Picture, Report
from app.report.pdf_parts import BOLD, REGULAR, FigureOnPage, draw_text, markup, register_fonts, width_of
from app.results.table import Cell, Table
from solvers import Monitor

_MARGIN, _CELL_SIZE, _PADDING = 48, 7.5, 4
_WIDTH = A4[0] - 2 * _MARGIN - 12
# A text column is never squeezed below this; a table with more columns goes on in a second part.
_NARROWEST, _LONGEST_CELL = 70, 1500
_ENTRY_HEIGHT = 12


def _paragraph(text: str, size: float, font: str = REGULAR, colour: str = LIGHT.text, **style: Any) -> Paragraph:
    look = ParagraphStyle("", fontName=font, fontSize=size, leading=1.3 * size, textColor=HexColor(colour), **style)
    return Paragraph(markup(text, font), look)


class _Bookmark(Flowable):
    def __init__(self, title: str, key: str) -> None:
        super().__init__()
        self._title, self._key = title, key

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(self._key, 0, 0)
        self.canv.addOutlineEntry(self._title, self._key)
        self.canv.beginForm(self._key, -40, -4, 0, _ENTRY_HEIGHT)
        draw_text(self.canv, 0, 0, str(self.canv.getPageNumber()), 9, "end")
        self.canv.endForm()


class _ContentsEntry(Flowable):
    """Its page is not known yet, so it draws a form that the section's bookmark will fill in."""

    def __init__(self, title: str, key: str) -> None:
        super().__init__()
        self._title, self._key, self.width, self.height = title, key, _WIDTH / 2, _ENTRY_HEIGHT

    def draw(self) -> None:
        self.canv.setFillColor(LIGHT.text)
        draw_text(self.canv, 0, 3, self._title, 9)
        self.canv.linkRect("", self._key, (0, 0, self.width, self.height), relative=1, thickness=0)
        self.canv.translate(self.width, 3)
        self.canv.doForm(self._key)


def render(report: Report, monitor: Monitor) -> bytes:
    register_fonts()
    story: list[Flowable] = [
        _paragraph(report.title, 20, BOLD, spaceAfter=4),
        _paragraph(report.byline, 9, colour=LIGHT.muted, spaceAfter=8),
        *(_ContentsEntry(f"{n}. {title}", f"section{n}") for n, (title, _) in enumerate(report.sections, 1)),
    ]
    figures = count(1)
    for number, (title, blocks) in enumerate(report.sections, 1):
        heading = _paragraph(f"{number}. {title}", 14, BOLD, spaceBefore=18, spaceAfter=6)
        story += [CondPageBreak(300 if number > 1 else 0), _Bookmark(title, f"section{number}"), heading]
        story += [flowable for block in blocks for flowable in _flowables(block, figures)]

    def frame_page(canvas: Canvas, document: SimpleDocTemplate) -> None:
        monitor.report(document.page / (document.page + 10), "Setting the pages")
        size = min(9, 9 * _WIDTH / max(width_of(report.marking, 9, BOLD), 1))
        for y in (A4[1] - 28, 18):
            draw_text(canvas, A4[0] / 2, y, report.marking, size, "middle", BOLD)
        canvas.setFillColor(LIGHT.muted)
        draw_text(canvas, _MARGIN + 6, 32, report.title[:80], 7)
        draw_text(canvas, A4[0] - _MARGIN - 6, 32, f"Page {document.page}", 7, "end")
        canvas.setFillColor(LIGHT.text)

    stream = io.BytesIO()
    margins: dict[str, Any] = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN)
    document = SimpleDocTemplate(
        stream, pagesize=A4, title=report.title, author="", creator="Holdfast", subject=report.marking, **margins
    )
    document.build(story, onFirstPage=frame_page, onLaterPages=frame_page)
    return stream.getvalue()


def _note(text: str) -> Paragraph:
    return _paragraph(text, 7.5, colour=LIGHT.muted, spaceBefore=3, spaceAfter=8)


def _flowables(block: Block, figures: Iterator[int]) -> list[Flowable]:
    if isinstance(block, Heading):
        return [CondPageBreak(255), _paragraph(block.text, 11, BOLD, spaceBefore=10, spaceAfter=4)]
    if isinstance(block, Picture):
        return [
            KeepTogether([FigureOnPage(block.figure, _WIDTH, 640), _note(f"Figure {next(figures)}. {block.caption}")])
        ]
    if isinstance(block, Table):
        title = _paragraph(block.title, 8.5, BOLD, spaceBefore=4, spaceAfter=3)
        body = list(_table_parts(block)) if block.rows else [_paragraph("None.", 8.5)]
        whole = [title, *body, _note(" ".join(block.notes))]
        return [KeepTogether(whole)] if len(block.rows) <= 15 else [CondPageBreak(90), *whole]
    return [_paragraph(block, 9, spaceAfter=6)] if isinstance(block, str) else []


def _table_parts(table: Table) -> Iterator[Flowable]:
    """As many columns as fit, and then the rest, each time with the first column again."""
    least, wanted = [], []
    for number, heading in enumerate(table.header):
        cells = [row[number] for row in table.rows]
        word = min(max((width_of(word, _CELL_SIZE, BOLD) for word in heading.split()), default=0), _NARROWEST)
        content = max(word, *(width_of(cell.text[:200], _CELL_SIZE) for cell in cells)) + 2 * _PADDING + 1
        least.append(content if any(cell.number is not None for cell in cells) else min(content, _NARROWEST))
        wanted.append(max(content, width_of(heading, _CELL_SIZE, BOLD) + 2 * _PADDING + 1))
    parts = [[0]]
    for number in range(1, len(table.header)):
        if sum(least[each] for each in (*parts[-1], number)) > _WIDTH and len(parts[-1]) > 1:
            parts.append([0])
        parts[-1].append(number)
    for number, columns in enumerate(parts):
        yield from [Spacer(0, 6)] if number else []
        yield _table(table, columns, _shared_out([least[each] for each in columns], [wanted[each] for each in columns]))


def _shared_out(least: list[float], wanted: list[float]) -> list[float]:
    """The columns that lack least get all they want first."""
    widths, spare = list(least), _WIDTH - sum(least)
    for done, number in enumerate(sorted(range(len(least)), key=lambda each: wanted[each] - least[each])):
        widths[number] += (extra := max(min(wanted[number] - least[number], spare / (len(least) - done)), 0))
        spare -= extra
    return widths


def _table(table: Table, columns: Sequence[int], widths: list[float]) -> LongTable:
    def cell_text(cell: Cell) -> Paragraph:
        text = cell.text[:_LONGEST_CELL] + "…" * (len(cell.text) > _LONGEST_CELL)
        return _paragraph(
            text,
            _CELL_SIZE,
            colour=getattr(LIGHT, cell.tone or "text"),
            alignment=TA_LEFT if cell.number is None else TA_RIGHT,
        )

    header = [
        _paragraph(
            table.header[n], _CELL_SIZE, BOLD, alignment=TA_LEFT if table.rows[0][n].number is None else TA_RIGHT
        )
        for n in columns
    ]
    everywhere = ((0, 0), (-1, -1))
    style: list[Any] = [
        ("BACKGROUND", (0, 0), (-1, 0), LIGHT.window),
        ("LINEBELOW", *everywhere, 0.4, LIGHT.border),
        ("VALIGN", *everywhere, "TOP"),
        *(
            (f"{side}PADDING", *everywhere, size)
            for side, size in (("LEFT", _PADDING), ("RIGHT", _PADDING), ("TOP", 1.5), ("BOTTOM", 2))
        ),
    ]
    rows = [header, *([cell_text(row[number]) for number in columns] for row in table.rows)]
    return LongTable(rows, widths, style=style, repeatRows=1, hAlign="LEFT", splitInRow=1)
