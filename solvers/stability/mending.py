"""Making a closed, outward-facing mesh of a hull as it was drawn, and saying what that took."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.errors import InputError

Points = NDArray[np.float64]
Faces = NDArray[np.int64]

# Points closer than this share of the hull's size are one point.
_WELD = 2e-7
# An open edge counts as the deck's if it is within this share of the depth from the top of the hull there.
_DECK_BAND = 0.25


class Mesh(NamedTuple):
    vertices: Points
    faces: Faces

    @property
    def volume(self) -> float:
        return float(np.linalg.det((self.vertices - self.vertices.mean(axis=0))[self.faces]).sum() / 6)


def mend(mesh: Mesh) -> tuple[Mesh, list[str]]:
    """Inward normals, a half hull and an open deck are mended. Any other hole raises `InputError` with its place."""
    if not len(mesh.faces) or not np.ptp(mesh.vertices, axis=0).all():
        raise InputError("the hull encloses no volume")
    mesh, notes = _cleaned(mesh), []
    if _is_open_half(mesh):
        mirrored = Mesh(mesh.vertices * [1, -1, 1], mesh.faces[:, ::-1] + len(mesh.vertices))
        mesh = _cleaned(Mesh(np.vstack([mesh.vertices, mirrored.vertices]), np.vstack([mesh.faces, mirrored.faces])))
        notes.append("It was a half hull, and has been mirrored.")
    faces, shell = _wound_alike(mesh.faces)
    mesh, turned = Mesh(mesh.vertices, faces), (faces != mesh.faces).any(axis=1)
    if loops := _open_loops(mesh.faces):
        caps = np.vstack([_deck_over(mesh, loop) for loop in loops])
        faces, shell = _wound_alike(np.vstack([mesh.faces, caps]))
        notes.append("The deck was open, and has been closed.")
    volumes = np.bincount(shell, np.linalg.det((mesh.vertices - mesh.vertices.mean(axis=0))[faces]))
    if np.abs(volumes).sum() <= 1e-6 * np.ptp(mesh.vertices, axis=0).prod():
        raise InputError("the hull encloses no volume")
    inward = volumes[shell] < 0
    if (turned ^ inward[: len(turned)]).any():
        notes.append("Normals that faced inwards have been turned out.")
    return Mesh(mesh.vertices, np.where(inward[:, None], faces[:, ::-1], faces)), notes


def top_line(mesh: Mesh, at: Points) -> Points:
    """The height of the hull's top at each x."""
    edges = mesh.vertices[_edges(mesh.faces)][:, :, ::2]
    stations = np.linspace(edges[:, :, 0].min(), edges[:, :, 0].max(), 201)
    (x0, z0), (x1, z1) = edges[edges[:, 1, 0] - edges[:, 0, 0] > 1e-200].transpose(1, 2, 0)
    tops = [(z0 + (z1 - z0) * (x - x0) / (x1 - x0))[(x0 <= x) & (x <= x1)].max(initial=-np.inf) for x in stations]
    return np.asarray(np.interp(at, stations, np.maximum(tops, edges[:, :, 1].min())))


def _edges(faces: Faces) -> Faces:
    return faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def _cleaned(mesh: Mesh) -> Mesh:
    """Weld, and drop faces of no area, repeated faces, and pairs that lie back to back."""
    cells = np.round(mesh.vertices / (_WELD * np.ptp(mesh.vertices, axis=0).max())).astype(np.int64)
    _, first, welded = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    faces = first[welded.ravel()][mesh.faces]
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    turn = np.sign(faces - np.roll(faces, 1, axis=1)).prod(axis=1)
    _, kept, alike = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_inverse=True)
    faces = faces[np.sort(kept[np.bincount(alike.ravel(), turn, len(kept)) != 0])]
    if not len(faces):
        raise InputError("the hull encloses no volume")
    used, renumbered = np.unique(faces, return_inverse=True)
    return Mesh(mesh.vertices[used], renumbered.reshape(-1, 3))


def _edge_uses(faces: Faces) -> tuple[Faces, NDArray[np.intp], NDArray[np.intp]]:
    """Each face's edges, the number of the undirected edge behind each, and how many faces share that."""
    edges = _edges(faces)
    _, numbers, uses = np.unique(
        edges.min(axis=1) * (faces.max() + 1) + edges.max(axis=1), return_inverse=True, return_counts=True
    )
    return edges, numbers, uses[numbers]


def _is_open_half(mesh: Mesh) -> bool:
    edges, _, uses = _edge_uses(mesh.faces)
    y, tolerance = mesh.vertices[:, 1], 1e-4 * np.ptp(mesh.vertices[:, 1])
    on_centreline = (np.abs(y[edges[uses == 1]]) <= tolerance).all(axis=1)
    return bool(on_centreline.any() and (y.min() >= -tolerance or y.max() <= tolerance))


def _wound_alike(faces: Faces) -> tuple[Faces, NDArray[np.intp]]:
    """Turn faces to agree with their neighbours. Also gives the connected shell of each face."""
    edges, numbers, uses = _edge_uses(faces)
    shared = np.flatnonzero(uses == 2)
    ours, theirs = shared[np.argsort(numbers[shared], kind="stable")].reshape(-1, 2).T
    neighbours: list[list[tuple[int, bool]]] = [[] for _ in faces]
    clashes = (edges[ours, 0] == edges[theirs, 0]).tolist()
    for first, second, clash in zip((ours // 3).tolist(), (theirs // 3).tolist(), clashes, strict=True):
        neighbours[first].append((second, clash))
        neighbours[second].append((first, clash))
    shell, turned = [-1] * len(faces), [False] * len(faces)
    for start in (face for face in range(len(faces)) if shell[face] < 0):
        shell[start] = start
        for face in (queue := [start]):
            for other, clash in neighbours[face]:
                if shell[other] < 0:
                    shell[other], turned[other] = start, turned[face] ^ clash
                    queue.append(other)
    return np.where(np.array(turned)[:, None], faces[:, ::-1], faces), np.array(shell)


def _open_loops(faces: Faces) -> list[list[int]]:
    edges, _, uses = _edge_uses(faces)
    onward: dict[int, list[int]] = {}
    for start, end in edges[uses % 2 == 1].tolist():
        onward.setdefault(start, []).append(end)
    loops = []
    for start in onward:
        while onward[start]:
            loop = [start]
            while onward.get(loop[-1]) and (following := onward[loop[-1]].pop()) != start:
                loop.append(following)
            loops.append(loop)
    return loops


def _deck_over(mesh: Mesh, loop: list[int]) -> Faces:
    """Close a loop with beams across the ship, if it is the edge of the deck."""
    points, (length, _, depth) = mesh.vertices[loop], np.ptp(mesh.vertices, axis=0)
    closed = Mesh(mesh.vertices, np.vstack([mesh.faces, mesh.faces[:, ::-1]]))
    below_top = top_line(closed, points[:, 0]) - points[:, 2]
    if np.ptp(points[:, 0]) < 0.8 * length or below_top.max() > _DECK_BAND * depth:
        x, y, z = points.mean(axis=0) if np.ptp(points[:, 0]) < 0.8 * length else points[below_top.argmax()]
        raise InputError(f"the hull has a hole of {len(loop)} edges near x = {x:.4g}, y = {y:.4g}, z = {z:.4g}")
    ring, along = np.roll(loop, -points[:, 0].argmin()).tolist(), mesh.vertices[:, 0]
    left, right, faces = 1, len(ring) - 1, [(ring[0], ring[-1], ring[1])]
    while right - left > 1:
        if along[ring[left + 1]] <= along[ring[right - 1]]:
            faces.append((ring[left], ring[right], ring[left := left + 1]))
        else:
            faces.append((ring[left], ring[right], ring[right := right - 1]))
    return np.array(faces)
