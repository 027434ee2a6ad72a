"""An acceleration record from a table of times and accelerations."""

from pathlib import Path

import numpy as np

from solvers import limits
from solvers.errors import InputError
from solvers.files.reading import read_bytes
from solvers.files.tables.headings import find_layout, read_grid
from solvers.files.tables.options import AmbiguityError, ReadOptions
from solvers.files.tables.records import Records, read_records
from solvers.files.tables.schema import UNITS, Column, Quantity, Schema
from solvers.model.pipes import Accelerogram
from solvers.model.service_checks import record_faults
from solvers.monitor import UNWATCHED, Monitor

_SCHEMA = Schema(
    "acceleration record",
    [Column("time", Quantity.SECONDS, "t,seconds"), Column("acceleration", Quantity.ACCELERATION, "a,acc,accel")],
)
# Times that were rounded for the file may be off an even spacing by this share of a step.
_JITTER = 0.3


def read_accelerogram(path: Path, options: ReadOptions, monitor: Monitor = UNWATCHED) -> Accelerogram:
    try:
        grid = read_grid(read_bytes(path, limits.TABLE_BYTES), [_SCHEMA], options, monitor)
        records = read_records(layout := find_layout(grid, _SCHEMA, options), options, monitor)
        for key in _SCHEMA.columns:
            if key not in records.headings:
                raise layout.missing(key)
        if (heading := records.headings["acceleration"]).unit is None:
            choices = [f"{heading.text}={unit}" for unit in UNITS[Quantity.ACCELERATION]]
            raise AmbiguityError(f"{heading} gives no unit", "unit", choices)
        return _evenly_spaced(records)
    except InputError as error:
        raise error.within(str(path)) from None


def _evenly_spaced(records: Records) -> Accelerogram:
    for number, row in records.rows.items():
        for key in (key for key, value in row.items() if value is None):
            records.fault(number, key, "a value is needed")
        if abs(row.get("time") or 0) > 1e12:
            records.fault(number, "time", "it is too large")
    records.refuse_faults()
    times, values = ([row[key] for row in records.rows.values()] for key in _SCHEMA.columns)
    if len(times) < 2:
        raise InputError("a record needs at least two rows")
    steps = np.diff(times)
    uneven = (steps <= 0) | (np.abs(steps - np.median(steps)) > _JITTER * np.median(steps))
    for step in np.flatnonzero(uneven)[:1].tolist():
        cause = f"the times must rise in equal steps, but go from {times[step]:g} to {times[step + 1]:g} s"
        records.fault(list(records.rows)[step + 1], "time", cause)
    records.refuse_faults()
    record = Accelerogram(float(f"{steps.mean():.12g}"), tuple(values))
    if faults := list(record_faults(record)):
        raise InputError(*faults)
    return record
