import pytest
from PySide6.QtCore import QLocale, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from solvers.model.refs import Kind, Ref


@pytest.fixture
def tables(poc):
    poc.press("Ctrl+3")
    return poc


def click_cell(user, row, heading):
    table = user.workbench.tables.table
    table.scrollTo(index := table.cells.index(row, table.cells.header.index(heading)))
    user.click(table.viewport(), QPointF(table.visualRect(index).center()))


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")


def test_a_cell_takes_a_decimal_comma_and_refuses_a_wrong_value_in_place(tables):
    click_cell(tables, 1, "Permeability (0–1)")
    assert tables.document.selection == (ref := Ref(Kind.COMPARTMENT, "c2"),)
    tables.type("8")
    tables.type("0085\r")
    tables.settle()
    assert "between 0 and 1" in tables.workbench.tables.hint.text()
    assert QApplication.focusWidget().text() == "80085"
    tables.retype(QApplication.focusWidget(), "0,85\r")
    tables.settle()
    assert tables.document.item(ref).permeability == 0.85


def test_cells_pasted_from_a_spreadsheet_are_one_step_and_add_rows(tables):
    click_cell(tables, 8, "Id")
    paste(tables, '007\t"Store, ""dry"""\t40\t50,5\r\n1-2\t=1+1\t60\t70\r\n')
    last = tables.document.project.compartments[8:]
    assert [(room.id, room.name, room.x) for room in last] == [
        ("007", 'Store, "dry"', (40, 50.5)),
        ("1-2", "=1+1", (60, 70)),
    ]
    assert tables.document.concept.components[3].compartment == "007"
    assert len(tables.document.done) == 1


def test_a_paste_with_a_bad_cell_changes_nothing(tables):
    click_cell(tables, 0, "Hit weight")
    paste(tables, "2\nheavy\n3\n")
    assert "Row 2: Hit weight: 'heavy' is not a number" in tables.workbench.tables.hint.text()
    assert not tables.document.modified


@pytest.mark.parametrize("locale", ["en_GB", "de_DE"])
def test_a_table_survives_the_trip_through_the_clipboard(tables, locale, request):
    request.addfinalizer(lambda: QLocale.setDefault(QLocale.c()))
    QLocale.setDefault(QLocale(locale))
    odd = {"name": "=1+1", "notes": 'two\nlines\twith "quotes"', "weight": 1.125, "zone": "'-007"}
    tables.document.update("Edit", {Ref(Kind.COMPARTMENT, "c1"): odd})
    edited = tables.document.project
    click_cell(tables, 0, "Id")
    tables.press("Ctrl+A")
    tables.press("Ctrl+C")
    data = QApplication.clipboard().mimeData()
    assert "\t'=1+1\t" in data.text()
    assert ("1,125" if locale == "de_DE" else "1.125") in data.text()
    assert "mso-number-format" in data.html()
    tables.press("Ctrl+Z")
    click_cell(tables, 0, "Id")
    tables.press("Ctrl+V")
    assert tables.document.project == edited


def test_sorted_rows_edit_the_right_items(tables):
    heading = tables.workbench.tables.table.horizontalHeader()
    for _ in range(2):
        tables.click(heading.viewport(), QPointF(heading.sectionViewportPosition(0) + 15, 8))
    click_cell(tables, 0, "Zone")
    QTest.keyClick(tables.workbench.tables.table, Qt.Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    paste(tables, "top")
    assert [room.id for room in tables.document.project.compartments if room.zone] == ["c8", "c9"]


def test_pasted_connections_are_routed(tables):
    tables.workbench.tables.tabs.setCurrentIndex(2)
    QApplication.clipboard().setText("To\tFrom\tResource\nb_out\ta_in\ta\n")
    tables.click(tables.workbench.tables.append_button)
    made = tables.document.concept.connections[-1]
    assert (made.source, made.target, made.route) == ("a_in", "b_out", ("c4", "c5", "c6", "c9"))


def test_enter_moves_down_and_takes_a_cell_with_suggestions_at_once(tables):
    tables.workbench.tables.tabs.setCurrentIndex(1)
    click_cell(tables, 0, "Compartment")
    for name in ("c1", "c3"):
        tables.press(name[0])
        tables.type(name[1])
        QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Return)
        tables.settle()
    assert [item.compartment for item in tables.document.concept.components] == ["c1", "c3", "c2", "c9"]


def test_cutting_cells_clears_them(tables):
    tables.workbench.tables.tabs.setCurrentIndex(1)
    click_cell(tables, 0, "Name")
    tables.press("Ctrl+X")
    assert (QApplication.clipboard().text(), tables.document.concept.components[0].name) == ("Supplier A\n", "")


def test_a_command_given_while_typing_in_a_cell_leaves_the_keys_with_the_table(tables):
    click_cell(tables, 0, "Name")
    tables.press("F2")
    tables.type("Store")
    tables.press("Ctrl+0")
    assert tables.document.project.compartments[0].name.endswith("Store")
    tables.press("Del")
    assert (tables.document.project.compartments[0].id, tables.document.project.compartments[0].name) == ("c1", "")
