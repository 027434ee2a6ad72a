"""JSON as people save it in, and as version control likes it out."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from solvers import limits
from solvers.errors import InputError

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


def read_json(content: bytes) -> Any:
    """Parse UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Raises `InputError`."""
    text = _decode(content)
    if not text.strip():
        raise InputError("the file is empty")
    if text.lstrip().startswith(("{", "[")) and _nesting(text) > limits.FILE_NESTING:
        raise InputError(f"brackets nest deeper than the limit of {limits.FILE_NESTING}")
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats, parse_float=_number)
        if _SURROGATE_ESCAPE.search(text):
            json.dumps(value, ensure_ascii=False).encode()
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {_syntax_cause(error)}") from None
    except UnicodeEncodeError:
        raise InputError("a \\u escape stands for half a character") from None
    except ValueError:
        raise InputError("a number has too many digits") from None
    return value


def _decode(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(error.encoding, "replace")
        if not before.lstrip("\ufeff \t\r\n").startswith("{"):
            raise InputError("this is not a Holdfast project: it is not JSON text") from None
        line = before.count("\n") + 1
        if error.end >= len(error.object):
            raise InputError(f"line {line}: the JSON ends too early; the file is probably truncated") from None
        name = encoding.removesuffix("-sig").upper()
        raise InputError(f"line {line}: the text is not valid {name}; save the file as UTF-8") from None


def _nesting(text: str) -> int:
    marks = np.frombuffer(_STRING.sub("", text).encode(), dtype=np.uint8)
    brackets = marks[np.isin(marks, list(b"[]{}"))]
    return int(np.where(np.isin(brackets, list(b"[{")), 1, -1).cumsum().max(initial=0))


def _number(digits: str) -> float:
    """Some programs write a count as 2.0."""
    value = float(digits)
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(name for name, _ in pairs).most_common(1)[0][0]
        place = f" in the item '{fields['id']}'" if isinstance(fields.get("id"), str) else ""
        raise InputError(f"the field '{repeated}' is given twice{place}")
    return fields


def _syntax_cause(error: json.JSONDecodeError) -> str:
    if not error.doc.lstrip().startswith("{"):
        return "this is not a Holdfast project: it is not a JSON object"
    text = error.doc.rstrip()
    if error.msg != "Extra data" and (not text.endswith("}") or error.pos >= len(text)):
        return "the JSON ends too early; the file is probably truncated"
    return f"this is not valid JSON ({error.msg[0].lower()}{error.msg[1:].removesuffix(' at')})"


def write_json(value: Any, indent: str = "") -> str:
    """Indented JSON, in which a list of plain values stays on one line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{_plain(name)}: {write_json(field, inner)}" for name, field in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + write_json(entry, inner) for entry in value) + f"\n{indent}]"
    return _plain(value)


_plain = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
