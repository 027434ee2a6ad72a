"""STL and OBJ."""

import re

import numpy as np

from solvers import limits
from solvers.errors import InputError
from solvers.stability.mending import Mesh

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_STL_HEADER = 84
# In any unit, no coordinate is this large; and the products of smaller ones cannot overflow.
_LARGEST = 1e15


def numbers_in(words: list[str], count: int, line: int) -> list[float]:
    try:
        numbers = [float(word) for word in words[:count]]
    except ValueError:
        numbers = []
    if len(numbers) < count or not all(abs(number) < _LARGEST for number in numbers):
        raise InputError(f"line {line}: expected {count} number{'s' * (count > 1)}, but found '{' '.join(words)[:40]}'")
    return numbers


def read_stl(content: bytes, text: str) -> Mesh:
    """A binary file is known by its size, since many begin with "solid" as a text file does."""
    count = int.from_bytes(content[80:_STL_HEADER], "little")
    if count and 0 <= len(content) - _STL_HEADER - count * _FACET.itemsize < _FACET.itemsize:
        corners = np.frombuffer(content, _FACET, count, _STL_HEADER)["corners"].astype(float).reshape(-1, 3)
    else:
        lines = ((number, line.replace(",", ".").split()) for number, line in enumerate(text.lower().splitlines(), 1))
        corners = np.array([numbers_in(words[1:], 3, number) for number, words in lines if words[:1] == ["vertex"]])
        if not len(corners) or len(corners) % 3 or not re.search("endsolid", text[-2000:], re.IGNORECASE):
            raise InputError("this is not a whole STL file; it may be truncated")
    return Mesh(corners, np.arange(len(corners)).reshape(-1, 3))


def read_obj(text: str) -> Mesh:
    vertices: list[list[float]] = []
    faces = []
    for number, line in enumerate(re.sub(r"\\\r?\n", " ", text).splitlines(), 1):
        keyword, *words = line.partition("#")[0].split() or [""]
        if keyword == "v":
            vertices.append(numbers_in(words, 3, number))
        elif keyword == "f":
            given = numbers_in([word.partition("/")[0] for word in words], max(len(words), 3), number)
            corners = [int(corner) - 1 if corner > 0 else len(vertices) + int(corner) for corner in given]
            if not all(0 <= corner < len(vertices) for corner in corners):
                raise InputError(f"line {number}: the face refers to a vertex that has not been given")
            faces += [(corners[0], *corners[n : n + 2]) for n in range(1, len(corners) - 1)]
            if len(faces) > limits.HULL_TRIANGLES:
                raise InputError(f"the hull has more triangles than the limit of {limits.HULL_TRIANGLES:,}")
    if not faces:
        raise InputError("the file has no faces; curved surfaces must be exported as a mesh")
    return Mesh(np.array(vertices), np.array(faces))
