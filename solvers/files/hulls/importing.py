"""Reading a hull file, turning it to the ship's axes, and mending it."""

import gzip
import io
import json
import zlib
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from solvers import limits
from solvers.errors import InputError
from solvers.files.hulls.ghs import read_ghs
from solvers.files.hulls.meshes import read_obj, read_stl
from solvers.files.hulls.offsets import read_offsets
from solvers.files.reading import read_bytes
from solvers.files.tables.options import AmbiguityError, ReadOptions
from solvers.files.tables.schema import UNITS, Quantity
from solvers.model.ship import Hull
from solvers.monitor import UNWATCHED, Monitor
from solvers.stability.lofting import to_hull
from solvers.stability.mending import Mesh, mend
from solvers.stability.solid import cubic_metres, solid_of

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
SUFFIXES = (".stl", ".obj", ".gf", ".gf1", *TABLE_SUFFIXES)
DIRECTIONS = {
    sign + axis: direction * np.eye(3)[n] for n, axis in enumerate("xyz") for sign, direction in (("", 1), ("-", -1))
}
_LENGTHS = UNITS[Quantity.LENGTH]
_LONGEST_SHIP = 1000


@dataclass(frozen=True)
class HullOptions:
    # Its `length_unit` is that of the file.
    reading: ReadOptions = field(default_factory=ReadOptions)
    # The file's axes that point forward and up, such as "-x". None means x and z, if the hull's shape agrees.
    forward: str | None = None
    up: str | None = None
    scale: float = 1.0
    # Whether to move the origin to the aft end, the centreline and the lowest point.
    rezero: bool = False


def import_hull(path: Path, options: HullOptions, monitor: Monitor = UNWATCHED) -> tuple[Hull, list[str]]:
    """The hull, and what was assumed and mended. Raises `InputError` or `AmbiguityError`."""
    try:
        mesh, notes = _read(path, options, monitor)
        monitor.report(0.5, "Mending the hull")
        mesh, mended = mend(_placed(mesh, options))
        if options.rezero:
            low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
            mesh = mesh._replace(vertices=mesh.vertices - (low[0], (low[1] + high[1]) / 2, low[2]))
        solid = solid_of(hull := to_hull(mesh))
    except InputError as error:
        raise error.within(str(path)) from None
    spans = ", ".join(
        f"{axis} {low:.4g} to {high:.4g}" for axis, low, high in zip("xyz", solid.low, solid.high, strict=True)
    )
    if abs(solid.low[1] + solid.high[1]) > 0.1 * (solid.high[1] - solid.low[1]):
        mended.append("It does not lie about the centreline, y = 0.")
    return hull, [*notes, *mended, f"The hull encloses {cubic_metres(solid.mesh.volume)}, from {spans} m."]


def _read(path: Path, options: HullOptions, monitor: Monitor) -> tuple[Mesh, list[str]]:
    content, unit = read_bytes(path, limits.FILE_BYTES), options.reading.length_unit
    if path.suffix.lower() == ".gz":
        content, path = _unpacked(content), path.with_suffix("")
    if (suffix := path.suffix.lower()) not in SUFFIXES:
        raise InputError(f"the name must end in one of {', '.join(SUFFIXES)}")
    if suffix in TABLE_SUFFIXES:
        return read_offsets(content, options.reading, monitor)
    text = content.decode(json.detect_encoding(content), "replace")
    mesh = read_stl(content, text) if suffix == ".stl" else read_obj(text) if suffix == ".obj" else read_ghs(text)
    if len(mesh.faces) > limits.HULL_TRIANGLES:
        raise InputError(
            f"the hull has {len(mesh.faces):,} triangles, more than the limit of {limits.HULL_TRIANGLES:,}"
        )
    if not len(mesh.faces) or not np.isfinite(mesh.vertices).all():
        raise InputError("the hull is empty, or has a coordinate that is not a number")
    assumed = "m" if suffix in (".stl", ".obj") else "ft"
    size = np.ptp(mesh.vertices, axis=0).max() * _LENGTHS[assumed] * options.scale
    if unit is None and size > _LONGEST_SHIP:
        raise AmbiguityError(
            f"the hull is {size:,.0f} long, which is too much for metres", "length_unit", list(_LENGTHS)
        )
    notes = [] if unit else [f"Lengths were taken to be in {assumed}."]
    return mesh._replace(vertices=mesh.vertices * _LENGTHS[unit or assumed]), notes


def _unpacked(content: bytes) -> bytes:
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot be unpacked ({error})") from None
    if len(content) > limits.FILE_BYTES:
        raise InputError(f"it unpacks to more than the limit of {limits.FILE_BYTES // 2**20} MB")
    return content


def _placed(mesh: Mesh, options: HullOptions) -> Mesh:
    longest = "xyz"[int(np.ptp(mesh.vertices, axis=0).argmax())]
    if options.forward is None and longest != "x":
        raise AmbiguityError(f"the hull is longest along {longest}, not x", "forward", [longest, f"-{longest}"])
    forward, up = DIRECTIONS[options.forward or "x"], DIRECTIONS[options.up or "z"]
    if forward @ up:
        raise AmbiguityError(
            "forward and up must be different axes", "up", [n for n in "xyz" if not DIRECTIONS[n] @ forward]
        )
    vertices = mesh.vertices @ np.array([forward, np.cross(up, forward), up]).T * options.scale
    if not (options.scale > 0 and 1e-6 < np.abs(vertices).max() <= limits.COORDINATE):
        raise InputError(f"the scale must be above 0, and the hull must lie within ±{limits.COORDINATE:,.0f} m")
    return mesh._replace(vertices=vertices)
