"""Service records from a table: lives with their endings, or counts of failures in some hours."""

from pathlib import Path

import numpy as np

from solvers import limits
from solvers.errors import InputError
from solvers.files.reading import read_bytes
from solvers.files.tables.headings import find_layout, read_grid
from solvers.files.tables.options import AmbiguityError, ReadOptions
from solvers.files.tables.records import Records, read_records
from solvers.files.tables.schema import Column, Quantity, Schema
from solvers.monitor import UNWATCHED, Monitor
from solvers.reliability.fitting import ServiceRecords

_SCHEMA = Schema(
    "service records",
    [
        Column("id", synonyms="unit,serial,serial no,serial number,ship,item,name"),
        Column("hours", Quantity.TIME, "time,life,age,running hours,operating hours,running time,time to failure"),
        Column("failed", Quantity.FLAG, "failure,event"),
        Column("censored", Quantity.FLAG, "suspended,still running,survived"),
        Column("failures", Quantity.WEIGHT, "number of failures,no of failures,failure count"),
    ],
)
_ENDINGS = ("failed", "censored", "failures")


def read_service_records(path: Path, options: ReadOptions, monitor: Monitor = UNWATCHED) -> ServiceRecords:
    """With hours alone, every row is a life that ended in a failure."""
    try:
        layout = find_layout(
            read_grid(read_bytes(path, limits.TABLE_BYTES), [_SCHEMA], options, monitor), _SCHEMA, options
        )
        records = read_records(layout, options, monitor)
        endings = [key for key in _ENDINGS if key in records.headings]
        if "hours" not in records.headings:
            raise AmbiguityError("no column was recognised as the hours", "column", ["HEADING=hours"])
        if len(endings) > 1:
            raise AmbiguityError(f"give only one of {' and '.join(endings)}", "column", [f"{endings[1]}=ignore"])
        for heading in (each.text for each in layout.headings if each.text and not each.key and not endings):
            if heading not in options.column:
                cause = f"the column '{heading}' may say which units failed; head it 'failed', with yes or no"
                raise AmbiguityError(cause, "column", [f"{heading}=failed", f"{heading}=ignore"])
        return _checked(records, endings)
    except InputError as error:
        raise error.within(str(path)) from None


def _checked(records: Records, endings: list[str]) -> ServiceRecords:
    for number, row in records.rows.items():
        for key in ("hours", *endings):
            if row.get(key) is None:
                records.fault(number, key, "a value is needed")
        if not 1e-9 <= (row.get("hours") or 0) <= 1e12:
            records.fault(number, "hours", "it must be more than 0, and at most 1e12")
        if (count := row.get("failures") or 0) % 1 or count > 1e9:
            records.fault(number, "failures", "it must be a whole number, up to 1e9")
    records.refuse_faults()
    rows = records.rows.values()
    failures = [row.get("failures", row.get("failed", not row.get("censored"))) for row in rows]
    return ServiceRecords(
        np.array([row["hours"] for row in rows], float), np.array(failures, np.int64), "failures" not in endings
    )
