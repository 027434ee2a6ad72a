"""Whole stretches of work, through the mouse and the keys."""

import json
import random

import pytest
from PySide6.QtCore import QPointF

from app.editors.ship.state import Tool
from app.fields.items import FIELDS
from app.window.menus import ADDABLE
from solvers.files.project_file import decode_project, encode_project
from solvers.model.refs import Kind
from tests.app.user import NONE, SHIFT, Button
from tests.ships import REFERENCE


def test_the_proof_of_concept_is_built_from_nothing_and_gives_the_reference_curves(user):
    user.fill_next(length=30, beam=10, decks=3, deck_height="3,0", bulkheads=2, lanes=1)
    user.click(user.window.start_page.buttons[0])
    assert "Add components" in user.workbench.availability.view.message.text()

    for name, room, field, resource in [
        ("a_in", "S1D2", "supplies", "a"),
        ("a_out", "S3D2", "needs", "a"),
        ("b_in", "S2D1", "supplies", "b"),
        ("b_out", "S3D3", "needs", "b"),
    ]:
        user.pick("Other")
        user.click(user.profile, user.room(room))
        user.fill("id", name)
        user.fill(field, resource)

    user.press("Ctrl+2")
    for system in "ab":
        user.drag(user.nodes, user.port(f"{system}_in", system), user.node(f"{system}_out"))
    for number, (name, rule) in enumerate({"a": "a_out", "b": "b_out", "both": "a and b", "either": "a or b"}.items()):
        user.pick("Capability")
        user.click(user.nodes, QPointF(user.nodes.width() - 90, 40 + 70 * number))
        user.fill("id", name)
        user.fill("rule", rule)

    # The shortest route for b runs low; the paper's runs up through the middle of the ship.
    user.press("Ctrl+1")
    handle = user.profile.to_screen(user.profile.view.handle("b_in-b_out", "S3D1"))
    user.drag(user.profile, handle, user.room("S2D3"))
    assert user.document.concept.connections[1].route == ("S2D1", "S2D2", "S2D3", "S3D3")

    curves = user.solved()
    for expected in json.loads((REFERENCE / "cases.json").read_text())[0]["expect"]:
        assert curves[expected["where"]["capability"]].availability == pytest.approx(expected["value"], abs=1e-9)


def random_edit(user, rng):
    """One gesture, which may well be refused."""
    document, commands = user.document, user.window.commands

    def anywhere(canvas):
        return QPointF(rng.uniform(60, canvas.width() - 30), rng.uniform(10, canvas.height() - 10))

    kind = rng.choice([Kind.COMPARTMENT, Kind.COMPONENT, Kind.CONNECTION, rng.choice(list(FIELDS))])
    items = document.items(kind)
    document.select(document.ref(kind, item.id) for item in rng.sample(items, min(len(items), rng.choice([1, 1, 2]))))
    match rng.randrange(7):
        case 0 | 1:
            user.press("Ctrl+1")
            user.click(user.workbench.ship.tools[rng.choice([Tool.SELECT, *Tool])])
            pane = rng.choice([user.profile, user.plan])
            user.drag(pane, anywhere(pane), anywhere(pane), rng.choice([NONE, NONE, SHIFT]))
        case 2:
            user.press("Ctrl+2")
            if nodes := list(user.nodes.diagram.nodes.values()):
                port = rng.choice(rng.choice(nodes).ports)
                start = rng.choice([user.port(*port), user.node(port.node)])
                user.drag(user.nodes, start, user.node(rng.choice(nodes).item.id), rng.choice([NONE, SHIFT]))
        case 3:
            user.pick(rng.choice(["Pump", "Sensor", "Capability"]))
            canvas = user.nodes if user.nodes.isVisible() else user.profile
            user.click(canvas, anywhere(canvas))
        case 4:
            names = [
                "duplicate",
                "merge",
                "reverse",
                "shortest_route",
                "to_palette",
                "copy",
                "paste",
                "delete",
                "delete",
            ]
            commands[rng.choice([*names, f"add_{rng.choice(ADDABLE).name.lower()}"])].trigger()
        case _:
            shown = document.selection[0].kind if document.selection else Kind.PROJECT
            editor = user.properties.editor((field := rng.choice(FIELDS[shown])).key)
            if editor.isVisible() and hasattr(editor, "editingFinished"):
                options = [*field.form.options(document.context), "0,5", "-3", "12", 'odd "name" <b>', ""]
                user.fill(field.key, rng.choice(options))
            elif editor.isVisible() and hasattr(editor, "view"):
                user.choose(editor, rng.choice(field.form.options(document.context)))


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_undo_and_redo_to_identical_bytes(opv, seed, monkeypatch):
    monkeypatch.setattr("app.window.editing.ask", lambda *arguments: Button.Yes)
    rng, saved = random.Random(seed), [encode_project(opv.document.project)]
    while len(saved) <= 50:
        random_edit(opv, rng)
        assert len(opv.document.done) - len(saved) in (-1, 0), "one gesture is at most one step"
        if len(opv.document.done) == len(saved):
            saved.append(encode_project(opv.document.project))
            assert decode_project(saved[-1]) == opv.document.project
    opv.workbench.current.setFocus()
    for expected in reversed(saved[:-1]):
        opv.press("Ctrl+Z")
        assert encode_project(opv.document.project) == expected
    assert not opv.window.isWindowModified()
    for expected in saved[1:]:
        opv.press("Ctrl+Y")
        assert encode_project(opv.document.project) == expected
