"""Bringing a project file of any released format version up to the current one."""

from collections.abc import Callable
from typing import Any

from solvers.errors import InputError

FORMAT = "holdfast"

Content = dict[str, Any]

# UPGRADES[n] turns the parsed JSON of version n + 1 into that of version n + 2. To change the format, append a
# function here and add a file of the outgoing version to the tests.
UPGRADES: list[Callable[[Content], Content]] = []


def current_version() -> int:
    return len(UPGRADES) + 1


def upgraded(content: object) -> Content:
    """The project's fields in the current format, without `format` and `version`."""
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'this is not a Holdfast project: it lacks the field "format": "{FORMAT}"')
    fields = {name: value for name, value in content.items() if name not in ("format", "version")}
    version = content.get("version")
    if not isinstance(version, int | float) or isinstance(version, bool) or not version >= 1 or version % 1 != 0:
        raise InputError("the field 'version' must be a whole number from 1 up")
    if version > current_version():
        raise InputError(
            f"this project has format version {version}, from a newer Holdfast; "
            f"this one reads up to version {current_version()}"
        )
    for upgrade in UPGRADES[int(version) - 1 :]:
        fields = upgrade(fields)
    return fields
