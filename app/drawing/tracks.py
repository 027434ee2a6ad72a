"""Drawing routes as square-cornered lines that keep apart where they run together."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import count, pairwise

from solvers.model.geometry import TOLERANCE

# Left, top, right, bottom; and a point. Both in the coordinates of a pane.
Frame = tuple[float, float, float, float]
XY = tuple[float, float]


def assign_tracks(routes: Mapping[str, Sequence[Frame]]) -> dict[str, float]:
    """For each route a fraction 0..1 of the way across its compartments, shared with no route that it meets.

    Tracks are handed out in the order ½, ¼, ¾, ⅛, …, so they are well spread however many there are.
    """
    taken: dict[Frame, set[int]] = defaultdict(set)
    tracks = {}
    for name, frames in routes.items():
        busy = set().union(*(taken[frame] for frame in frames))
        number = next(candidate for candidate in count(1) if candidate not in busy)
        for frame in frames:
            taken[frame].add(number)
        tracks[name] = int(f"{number:b}"[::-1], 2) / 2 ** number.bit_length()
    return tracks


def track_point(frame: Frame, track: float) -> XY:
    """The upper part of a compartment is left to its name."""
    left, top, right, bottom = frame
    return left + (0.06 + 0.88 * track) * (right - left), top + (0.42 + 0.56 * track) * (bottom - top)


@lru_cache(maxsize=8192)  # An edit leaves most routes as they were.
def polyline(frames: tuple[Frame, ...], track: float, start: XY | None, end: XY | None) -> list[XY]:
    """A line through the frames in turn, which crosses from one to the next where they meet. A gap is a diagonal."""
    points = [start or track_point(frames[0], track)]
    level: bool | None = None  # Whether the line came into this frame through a side.
    for here, there in pairwise(frames):
        shared = (max(here[0], there[0]), max(here[1], there[1]), min(here[2], there[2]), min(here[3], there[3]))
        width, height = shared[2] - shared[0], shared[3] - shared[1]
        if min(width, height) > TOLERANCE:
            continue  # One lies behind the other.
        if min(width, height) < -TOLERANCE or max(width, height) <= TOLERANCE:
            points += _joined(points[-1], level, inside := track_point(here, track), None, inside)
            points.append(track_point(there, track))
            level = None
            continue
        leaves_level = width <= TOLERANCE
        points += _joined(points[-1], level, track_point(shared, track), leaves_level, track_point(here, track))
        level = leaves_level
    inside = track_point(frames[-1], track)
    return points + _joined(points[-1], level, end or inside, None, inside)


def _joined(start: XY, enters_level: bool | None, end: XY, leaves_level: bool | None, inside: XY) -> list[XY]:
    """The corners and the end of a square line across one compartment."""
    if enters_level is not None and enters_level == leaves_level:
        if enters_level:
            return [(inside[0], start[1]), (inside[0], end[1]), end]
        return [(start[0], inside[1]), (end[0], inside[1]), end]
    level_first = not leaves_level if enters_level is None else enters_level
    return [(end[0], start[1]) if level_first else (start[0], end[1]), end]
