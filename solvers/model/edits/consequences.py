"""What an edit does besides what was asked, in words."""

from collections.abc import Collection, Iterator
from typing import Any

from solvers.model.project import Project, by_id
from solvers.model.refs import Kind, Ref, all_lists, items_of


def side_effects(before: Project, after: Project, asked: Collection[Ref]) -> list[str]:
    """One line for each item, other than those asked for, that is gone or changed."""
    lines = []
    for kind, concept, items in all_lists(before):
        if concept is not None and Ref(Kind.CONCEPT, concept) in asked:
            continue
        remaining = by_id(items_of(after, kind, concept))
        for item in items:
            ref = Ref(kind, item.id, concept)
            if ref not in asked and remaining.get(item.id) != item:
                lines += [f"{ref}: {effect}" for effect in _effects(item, remaining.get(item.id))]
    return lines


def _effects(old: Any, new: Any) -> Iterator[str]:
    if new is None:
        yield "deleted too"
        return
    for field in old.__struct_fields__:
        was, now = getattr(old, field), getattr(new, field)
        if was == now:
            continue
        match field:
            case "rule":
                yield f"its rule becomes: {now}" if now else "its rule becomes empty"
            case "compartment":
                yield "left in no compartment"
            case "route":
                yield "gets another route"
            case "threat":
                yield "left with no threat"
            case "cases" | "standby" | "survival" | "takeovers":
                yield f"entries are removed from its {field}"
