"""Service records from a table: lives with their endings, or counts of failures in some hours."""

from pathlib import Path

import numpy as np

from solvers import limits
from solvers.errors import InputError
from solvers.files.reading import read_bytes
from solvers.files.tables.cells import text_of
from solvers.files.tables.headings import find_layout, read_grid
from solvers.files.tables.options import AmbiguityError, ReadOptions
from solvers.files.tables.records import TOTALS, Records, read_records
from solvers.files.tables.schema import Column, Quantity, Schema
from solvers.monitor import UNWATCHED, Monitor
from solvers.reliability.fitting import ServiceRecords

_SCHEMA = Schema(
    "service records",
    [
        Column("id", synonyms="unit,serial,serial no,serial number,ship,item,name"),
        Column("hours", Quantity.TIME, "time,life,age,running hours,operating hours,running time,time to failure"),
        Column("failed", Quantity.FLAG, "failure,event"),
        Column("quantity", Quantity.WEIGHT, "qty,count,units,number of units,number in state"),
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
            raise layout.missing("hours")
        if len(endings) > 1:
            raise AmbiguityError(f"give only one of {' and '.join(endings)}", "column", [f"{endings[1]}=ignore"])
        for heading in (each.text for each in layout.headings if each.text and not each.key and not endings):
            if heading not in options.column:
                cause = f"the column '{heading}' may say which units failed; head it 'failed', with yes or no"
                raise AmbiguityError(cause, "column", [f"{heading}=failed", f"{heading}=ignore"])
        for flags in (each for each in layout.headings if each.key == "failed" and each.text not in options.column):
            marks = {
                text_of(row[flags.position]).casefold() for row in layout.body.values() if flags.position < len(row)
            }
            if "f" in marks and "t" not in marks:
                raise InputError(f"{flags}: 'F' could mean failed or false; write yes or no")
        return _checked(records, endings)
    except InputError as error:
        raise error.within(str(path)) from None


def _checked(records: Records, endings: list[str]) -> ServiceRecords:
    for number, row in records.rows.items():
        if (row.get("id") or "").casefold().strip(": ") in TOTALS:
            records.fault(number, "id", "a row of totals would count everything twice: remove it")
        if (units := row.get("quantity") or 0) % 1:
            records.fault(number, "quantity", f"{units:g} is not a whole number")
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
    units = [1 if row.get("quantity") is None else int(row["quantity"]) for row in rows]
    if not 0 < sum(units) <= limits.SERVICE_UNITS:
        raise InputError(f"the quantities must add up to between 1 and the limit of {limits.SERVICE_UNITS:,}")
    if "failures" in endings and set(units) != {1}:
        raise AmbiguityError(
            "the hours and failures may be for each unit or for all",
            "column",
            [f"{records.headings['quantity'].text}=ignore"],
        )
    hours = np.array([row["hours"] for row in rows], float)
    return ServiceRecords(hours.repeat(units), np.array(failures, np.int64).repeat(units), "failures" not in endings)
