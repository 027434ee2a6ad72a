"""The errors in a project's hull, subdivision and stability assumptions."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from solvers import limits
from solvers.model.number_checks import Causes, coordinates, not_negative, number_check, probability, sized
from solvers.model.project import Project
from solvers.model.ship import Hull, Loading
from solvers.model.stability import EIGHT_FEET, SeaArea, StabilitySettings, Standard

# The righting arms of a damage case are worked out to this angle on either side.
LARGEST_ANGLE = 45
_angle = number_check(lambda value: 0 < value <= LARGEST_ANGLE, f"more than 0 and at most {LARGEST_ANGLE} degrees")
_wave_height = number_check(lambda value: value > EIGHT_FEET, f"more than 8 ft ({EIGHT_FEET} m)")
_share = number_check(lambda value: 1e-6 <= value <= 10, "between 0.000001 and 10")
_moderate = number_check(lambda value: 0 <= value <= 1000, "between 0 and 1,000")
_SETTINGS = (
    (_share, "length_sure_save length_sure_kill penetration_sure_save penetration_sure_kill"),
    (probability, "above_water required_index hit_probability"),
    (_moderate, "wind_speed wind_coefficient least_area_ratio area_ratio freeboard_margin harmless_list"),
    (_angle, "list_limit area_limit roll_back full_roll_back"),
)
_RISING = (
    ("length_sure_kill", "length_sure_save"),
    ("penetration_sure_kill", "penetration_sure_save"),
    ("least_area_ratio", "area_ratio"),
    ("roll_back", "full_roll_back"),
    ("harmless_list", "list_limit"),
)
_ITEMS = {
    Loading: ((sized, "displacement"), (_moderate, "free_surface")),
    SeaArea: ((probability, "calm_probability"), (_wave_height, "wave_height")),
    Standard: (
        (_moderate, "applies_above length_deduction least_length most_length wind_speed area_ratio least_freeboard"),
        (probability, "length_share"),
        (_angle, "list_limit roll_back"),
    ),
}


def item_faults(item: Loading | SeaArea | Standard | StabilitySettings) -> Causes:
    for check, fields in _ITEMS.get(type(item), _SETTINGS):
        for field in fields.split():
            if (value := getattr(item, field)) is not None:
                yield from check(field, value)
    if isinstance(item, Loading):
        yield from coordinates("centre_of_gravity", item.centre_of_gravity)
    if isinstance(item, Standard):
        for space, value in item.permeabilities.items():
            yield from probability(f"permeability of '{space}'", value)


def project_faults(project: Project) -> Causes:
    yield from coordinates("bulkheads", project.bulkheads)
    if any(aft >= fore for aft, fore in pairwise(project.bulkheads)):
        yield "bulkheads must be listed from aft to fore, each once"
    yield from coordinates("wind_profile", (number for point in project.wind_profile for number in point))
    yield from (f"stability: {cause}" for cause in _settings_faults(project.stability))
    yield from _hull_faults(project.hull) if project.hull else ()


def _settings_faults(settings: StabilitySettings) -> Causes:
    yield from item_faults(settings)
    for lower, higher in _RISING:
        if getattr(settings, lower) >= getattr(settings, higher):
            yield f"{lower} must be less than {higher}"
    for place, density in settings.impact_table:
        yield from probability("a place in impact_table", place)
        yield from not_negative("a density in impact_table", density)
    places, densities = np.array(settings.impact_table).reshape(-1, 2).T
    if settings.impact == "table" and (len(places) < 2 or (np.diff(places) <= 0).any() or not densities.any()):
        yield "impact_table needs two or more places in rising order, and a density above 0"


@lru_cache(maxsize=2)
def _hull_faults(hull: Hull) -> tuple[str, ...]:
    if max(len(hull.faces), len(hull.vertices) // 3) > limits.HULL_TRIANGLES:
        return (f"the hull has more triangles than the limit of {limits.HULL_TRIANGLES:,}",)
    causes = [cause for n, vertex in enumerate(hull.vertices) for cause in coordinates(f"hull vertex {n}", vertex)]
    outside = (n for n, face in enumerate(hull.faces) if min(face) < 0 or max(face) >= len(hull.vertices))
    return *causes, *(
        f"hull face {n} refers to a vertex that is not among the {len(hull.vertices)} listed" for n in outside
    )
