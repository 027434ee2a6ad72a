"""Adding a table's rows to a project, all of them or none."""

import re
from pathlib import Path
from typing import Any, Literal, NamedTuple

from solvers import limits
from solvers.errors import InputError
from solvers.files.model_tables.columns import AXES, SCHEMAS
from solvers.files.model_tables.rows import Directory, RowReader
from solvers.files.reading import read_bytes
from solvers.files.tables.headings import Layout, find_layout, read_grid
from solvers.files.tables.options import AmbiguityError, ReadOptions
from solvers.files.tables.records import Records, read_records
from solvers.model.edits.lists import add, fresh_id, set_fields
from solvers.model.edits.routes import follow_ends, mend_gaps, route_afresh
from solvers.model.project import Project, by_id
from solvers.model.refs import Kind, Ref, items_of
from solvers.model.ship import Compartment
from solvers.model.systems import Capability, Component, Concept, Connection
from solvers.model.validation import errors
from solvers.monitor import UNWATCHED, Monitor

# "merge" updates the items whose ids are there already, and adds the others.
Mode = Literal["merge", "add", "update"]

# For each kind: its record, and the fields that a new one cannot do without.
_RECORDS: dict[Kind, tuple[Any, tuple[str, ...]]] = {
    Kind.COMPARTMENT: (Compartment, tuple(AXES)),
    Kind.COMPONENT: (Component, ()),
    Kind.CONNECTION: (Connection, ("source", "target", "resource")),
    Kind.CAPABILITY: (Capability, ("rule",)),
}


class Imported(NamedTuple):
    project: Project
    added: list[Ref]
    updated: list[Ref]
    # What was assumed or left out.
    notes: list[str]

    @property
    def summary(self) -> str:
        return f"{len(self.added):,} added, {len(self.updated):,} updated"


def import_file(
    project: Project,
    table: str,
    path: Path,
    options: ReadOptions,
    concept: str | None = None,
    mode: Mode = "merge",
    monitor: Monitor = UNWATCHED,
) -> Imported:
    """`table` is a key of `SCHEMAS`. Raises `InputError` with every bad row, or `AmbiguityError`."""
    try:
        grid = read_grid(read_bytes(path, limits.TABLE_BYTES), [SCHEMAS[table]], options, monitor.part(0, 0.6))
        return import_layout(
            project, table, find_layout(grid, SCHEMAS[table], options), options, concept, mode, monitor.part(0.6, 1)
        )
    except InputError as error:
        raise error.within(str(path)) from None


def import_layout(
    project: Project,
    table: str,
    layout: Layout,
    options: ReadOptions,
    concept: str | None,
    mode: Mode,
    monitor: Monitor,
) -> Imported:
    records = read_records(layout, options, monitor.part(0, 0.5))
    if table != "compartments":
        project, concept = _with_concept(project, concept)
    kinds = [Kind.COMPONENT, Kind.CONNECTION] if table == "failure-data" else [Kind(table)]
    reader = _Reader(project, records, kinds, concept, "update" if table == "failure-data" else mode)
    for done, number in enumerate(records.rows):
        if not done % 1000:
            monitor.report(0.5 + 0.3 * done / len(records.rows), "Checking the rows")
        reader.read(number)
    records.refuse_faults()
    edited = set_fields(project, reader.changes)
    if reader.new:
        edited = add(edited, kinds[0], concept if kinds[0].in_concept else None, *reader.new.values())
    for problem in errors(edited, most=limits.TABLE_ROWS):
        if problem.ref not in reader.row_of:
            raise InputError(str(problem))
        # The cells were checked as they were read; what is left concerns rules, ids, or the row as a whole.
        key = (
            "rule"
            if "of the rule" in problem.cause or "circular" in problem.cause
            else "id"
            if re.search(r"\bid\b", problem.cause)
            else ""
        )
        records.fault(reader.row_of[problem.ref], key, problem.cause)
    records.refuse_faults()
    edited = route_afresh(mend_gaps(project, follow_ends(project, edited)), reader.unrouted, monitor.part(0.8, 1))
    return Imported(edited, list(reader.new), list(reader.changes), records.notes)


def _with_concept(project: Project, concept: str | None) -> tuple[Project, str]:
    """A concept that is not there yet is made."""
    ids = [item.id for item in project.concepts]
    if concept is None and len(ids) > 1:
        raise AmbiguityError("the project has several concepts", "concept", ids)
    concept = concept or next(iter(ids), "baseline")
    return (project if concept in ids else add(project, Kind.CONCEPT, None, Concept(id=concept))), concept


class _Reader:
    """Collects what each row adds or changes."""

    def __init__(self, project: Project, records: Records, kinds: list[Kind], concept: str | None, mode: Mode) -> None:
        self._records, self._kinds, self._mode = records, kinds, mode
        self._concept = concept if kinds[0].in_concept else None
        self._existing = {kind: by_id(items_of(project, kind, concept)) for kind in kinds}
        self._directories = [
            Directory(kind.noun, items_of(project, kind, concept)) for kind in (Kind.COMPARTMENT, Kind.COMPONENT)
        ]
        self._id_key = self._check_columns()
        self.new: dict[Ref, Any] = {}
        self.changes: dict[Ref, dict[str, Any]] = {}
        self.unrouted: list[Ref] = []
        self.row_of: dict[Ref, int] = {}
        self._made_ids: set[str] = set()

    def read(self, number: int) -> None:
        records, (compartments, components) = self._records, self._directories
        row, ref = RowReader(records, number, compartments, components), self._address(number)
        row.old = None if ref is None else self._existing[ref.kind].get(ref.id)
        is_new = row.old is None
        record, required = _RECORDS[(ref or Ref(self._kinds[0])).kind]
        fields = row.fields(required if is_new and self._mode != "update" else ())
        if ref is None or not row.sound:
            return
        for key in set(fields).difference(record.__struct_fields__):
            if records.rows[number][key] is not None:
                records.fault(number, key, f"a {ref.kind.noun} has no such field")
            del fields[key]
        if not is_new:
            self.changes[ref] = fields
            return
        self.new[ref] = record(id=ref.id, **fields)
        if ref.kind is Kind.CONNECTION and "route" not in fields:
            self.unrouted.append(ref)
        if len(records.headings) > 2 and sum(value is not None for value in records.rows[number].values()) == 1:
            records.notes.append(f"Row {number} holds only '{ref.id}'. It was added, but may be a heading or a remark.")

    def _check_columns(self) -> str | None:
        """The column that identifies a row. Connections can go by their ends instead."""
        headings, kind = self._records.headings, self._kinds[0]
        if not self._records.rows:
            raise InputError("the table has headings, but no rows under them")
        id_key = next((key for key in ("id", "name") if key in headings), None)
        if id_key is None and not (kind is Kind.CONNECTION and {"from", "to"} <= set(headings)):
            raise AmbiguityError("no column was recognised as the id", "column", ["HEADING=id"])
        if id_key == "name":
            self._records.notes.append("There is no column of ids, so the names serve as ids.")
        if len(self._kinds) > 1 and not set(headings) - {"id", "item_kind"}:
            raise AmbiguityError(
                "no column was recognised as failure data", "column", ["HEADING=mtbf", "HEADING=failure_rate"]
            )
        adding = id_key is None or any(
            row.get(id_key) not in self._existing[kind] for row in self._records.rows.values()
        )
        wanted = {
            Kind.CONNECTION: [("from",), ("to",), ("resource",)],
            Kind.CAPABILITY: [("rule",)],
            Kind.COMPARTMENT: AXES.values(),
        }
        for keys in wanted.get(kind, ()) if adding and self._mode != "update" else ():
            if sum(key in headings for key in keys) < min(len(keys), 2):
                missing = [key for key in keys if key not in headings]
                what = f"{keys[0]} and {keys[1]}, or {keys[2]} and {keys[3]}" if len(keys) > 1 else keys[0]
                raise AmbiguityError(
                    f"new {kind.plural} need {what}, and no such column was recognised",
                    "column",
                    [f"HEADING={missing[0]}"],
                )
        return id_key

    def _address(self, number: int) -> Ref | None:
        values, key = self._records.rows[number], self._id_key or "from"
        name = values.get(key)
        if self._id_key is None and name is not None:
            name = fresh_id(f"{name}-{values.get('to')}", self._made_ids)
            self._made_ids.add(name)
        wanted = (values.get("item_kind") or "").casefold()
        holders = [kind for kind in self._kinds if name in self._existing[kind] and wanted in ("", kind.noun)]
        ref = Ref((holders or self._kinds)[0], name or "", self._concept)
        if name is None:
            cause = "the id is missing"
        elif ref in self.row_of:
            cause = f"'{name}' is also in row {self.row_of[ref]}"
        elif len(holders) > 1:
            cause = f"'{name}' is both a component and a connection; say which in a column item_kind"
        elif holders and self._mode == "add":
            cause = f"there is a {ref.kind.noun} '{name}' already"
        elif not holders and self._mode == "update":
            cause = f"there is no {' or '.join(kind.noun for kind in self._kinds)} '{name}'"
        elif not holders and "\n" in name:
            cause = "the id runs over several lines; a quotation mark may be out of place"
        else:
            self.row_of[ref] = number
            return ref
        self._records.fault(number, key, cause)
        return None
