import math

import numpy as np
import pytest
from msgspec.structs import replace
from scipy.integrate import quad
from scipy.optimize import brentq, fsolve

from solvers import InputError, Project
from solvers.model.ship import Compartment, Opening
from solvers.model.stability import SEA_AREAS, StabilitySettings
from solvers.stability import floating
from solvers.stability.floating import Fate, LoadedShip, axes_at
from solvers.stability.flooding import flood
from solvers.stability.hydrostatics import hydrostatics, upright
from solvers.stability.index import assess_loading
from solvers.stability.lofting import frigate_form
from solvers.stability.review import hull_problems
from solvers.stability.solid import manifold_of, mesh_of, solid_of
from solvers.stability.survival import Condition, heel_factor, survival_factor, verdict
from tests.hulls import BEAM, LENGTH, barge, box_hull

ATLANTIC, SETTINGS = SEA_AREAS[0], StabilitySettings()


def loaded(project):
    return LoadedShip(project, project.loadings[0])


def flooded(project, *names):
    return flood(project, project.loadings[0], names)


def wall_sided(heel, draught=4.0, kg=3.5):
    radius = BEAM**2 / 12 / draught
    return np.sin(heel) * (draught / 2 + radius - kg + radius / 2 * np.tan(heel) ** 2)


@pytest.mark.parametrize("levels", [(0.0, 10.0), (0.0, 4.0, 10.0)], ids=["between vertices", "on vertices"])
def test_a_box_matches_the_closed_forms(levels):
    project = barge(hull=box_hull(levels))
    (row,) = hydrostatics(project, [4])
    assert row[1:9] == pytest.approx([2880, 2952, 30, 2, 720, 30, 2 + 3, 2 + 75], abs=1e-9)
    ship, heels = loaded(project), np.array([-30, -10, 0, 5, 20, 33])
    assert ship.float_at(ship.body(), heels).gz == pytest.approx(wall_sided(np.radians(heels)), abs=1e-6)


@pytest.mark.parametrize("permeability", [1, 0.6])
def test_flooding_amidships_sinks_her_bodily(permeability):
    found = flooded(barge(permeability=permeability), "2.0.0", "3.0.0")
    draught = 4 * LENGTH / (LENGTH - 20 * permeability)
    assert [found.water.height(0, 0), found.water.height(60, 6)] == pytest.approx([draught] * 2, abs=1e-5)
    assert found.condition.freeboard == pytest.approx(10 - draught, abs=1e-5)
    near = np.abs(found.heels) <= 30
    assert found.gz[near] == pytest.approx(wall_sided(np.radians(found.heels[near]), draught), abs=1e-5)


def test_negative_gm_lolls_to_the_closed_form_angle():
    state = flooded(barge(kg=5.1)).condition
    assert state.lolls
    assert state.heel == pytest.approx(math.degrees(math.atan(math.sqrt(2 * 0.1 / 3))), abs=0.02)


def test_free_surface_acts_as_a_rise_of_gravity():
    ship = LoadedShip(project := barge(), replace(project.loadings[0], free_surface=0.4))
    assert ship.float_at(ship.body(), [20]).gz[0] == pytest.approx(wall_sided(math.radians(20), kg=3.9), abs=1e-6)


def test_the_areas_match_integrals_of_the_closed_form():
    settings = StabilitySettings(wind_speed=100, area_limit=30)
    found = flooded(barge(stability=settings))
    arm = 0.017 * 100**2 * (60 * 6) * (7 - 2) / (1000 * 2952)
    assert found.wind.arm == pytest.approx(arm)

    def reserve(heel):
        return wall_sided(heel) - arm * math.cos(heel) ** 2

    first, state = brentq(reserve, 0, 0.5), found.condition
    assert state.wind_heel == pytest.approx(math.degrees(first), abs=0.01)
    assert state.a1 == pytest.approx(quad(reserve, first, math.radians(30))[0], rel=1e-3)
    assert state.a2 == pytest.approx(-quad(reserve, first - math.radians(15), first)[0], rel=1e-3)
    rolled = -quad(reserve, first - math.radians(state.greatest_roll_back), first)[0]
    assert state.a1 / rolled == pytest.approx(1.4, rel=2e-3)


def test_the_wind_sees_deckhouses_or_the_given_profile():
    house = Compartment(id="house", x=(20, 30), y=(-3, 3), z=(10, 14))
    assert upright(loaded(barge(compartments=(house,)))).windage == pytest.approx(360 + 40)
    for outline in ((0, 0), (60, 0), (60, 14), (0, 14)), ((0, 14), (60, 14), (60, 0), (0, 0)):
        assert upright(loaded(barge(wind_profile=outline)))[5:7] == pytest.approx((600, 7))


def test_an_opening_ends_a1_where_it_reaches_the_water_unless_its_space_is_flooded():
    project = barge(zones=3, openings=(Opening(id="vent", point=(30, -6, 7.5), compartment="1.0.0"),), permeability=0.1)
    assert flooded(project).condition.end == pytest.approx(math.degrees(math.atan(3.5 / 6)), abs=0.02)
    assert flooded(project, "1.0.0").condition.end == 45
    low = barge(openings=(Opening(id="vent", point=(30, 0, 5)),))
    assert flooded(low, "2.0.0", "3.0.0").condition.loss == "an opening is under water"


@pytest.mark.parametrize("seed", range(4))
def test_a_flooded_frigate_form_matches_solids_cut_by_the_waterplane(seed):
    random = np.random.default_rng(seed)
    project = barge(2, lanes=(-7.0, -2.0, 7.0), hull=frigate_form(60, 12, 4, 8, 1476), permeability=0.8)
    ship, name = loaded(project), f"{random.integers(6)}.{random.integers(2)}.0"
    box, heel = next(item.box for item in project.compartments if item.id == name), random.uniform(-40, 40)
    solids = [(manifold_of(ship.solid.mesh), 1), (manifold_of(ship.solid.within(box)), -0.8)]

    def buoyancy(level, trim):
        axes, total = axes_at(np.radians([heel]), np.radians([trim]))[0], np.zeros(4)
        for solid, weight in solids:
            wet = mesh_of(solid.trim_by_plane(tuple(-axes[2]), -level - axes[2] @ ship.gravity))
            corners = (wet.vertices[wet.faces] - ship.gravity) @ axes.T
            volumes = np.linalg.det(corners) / 6
            total += weight * np.append(volumes.sum(), volumes @ corners.sum(axis=1) / 4)
        return total / ship.volume

    level, trim = fsolve(lambda at: buoyancy(*at)[:2] - (1, 0), [0.5, 0.1], epsfcn=1e-8)
    found = ship.float_at(ship.body([name]), [heel])
    assert (found.gz[0], found.trim[0]) == pytest.approx((-buoyancy(level, trim)[2], trim), abs=2e-4)


@pytest.mark.parametrize(
    ("names", "kg", "reason"),
    [("0123", 3.5, "she sinks"), ("012", 3.5, "she goes down by one end"), ("2", 7, "she capsizes")],
)
def test_a_lost_ship_is_a_result_with_a_reason(names, kg, reason):
    state = flooded(barge(kg=kg), *(f"{zone}.0.0" for zone in names)).condition
    assert verdict(state, SETTINGS).startswith(reason)
    assert survival_factor(state, SETTINGS, ATLANTIC) == heel_factor(state, SETTINGS) == 0


def test_a_ship_too_heavy_to_float_has_an_index_of_nothing():
    project = barge(draught=11)
    assert assess_loading(project, project.loadings[0]).index(ATLANTIC) == 0
    assert "does not float even intact" in next(hull_problems(project)).cause
    with pytest.raises(InputError, match="does not float even intact: the whole hull displaces only 7,380 t"):
        flooded(project)


def test_a_case_that_does_not_converge_is_named(monkeypatch):
    monkeypatch.setattr(floating, "_MOST_STEPS", 4)
    ship = loaded(barge())
    assert Fate.UNSOLVED in ship.float_at(ship.body(["0.0.0", "1.0.0"]), [0]).fates
    assert ("0.0.0", "1.0.0") in [case.compartments for case in assess_loading(ship.project, ship.loading).unsolved]


@pytest.mark.parametrize(
    ("changes", "s"),
    [
        ({}, 1),
        ({"heel": 20}, 0),
        ({"a1": 1.05}, 0),
        ({"a1": 1.225}, 0.28),
        ({"greatest_roll_back": 15}, 0.56),
        ({"greatest_roll_back": 20}, 0.78),
        ({"freeboard": 0.076 + (10 - 2.438) / 8}, 0.67),
    ],
)
def test_the_survival_factor_runs_between_the_papers_points(changes, s):
    state = Condition(heel=3, freeboard=5, wind_heel=5, a1=3, a2=1, greatest_roll_back=30)._replace(**changes)
    assert survival_factor(state, SETTINGS, ATLANTIC) == pytest.approx(s)


def test_the_frigate_form_has_the_particulars_asked_for():
    project = Project(hull=frigate_form(137, 14.8, 4.31, 9.3, 4528))
    assert hydrostatics(project, [4.31])[0].displacement == pytest.approx(4528, abs=0.01)
    assert solid_of(project.hull).high[::2] == pytest.approx([137, 9.3])
    with pytest.raises(InputError, match="this form can displace from"):
        frigate_form(137, 14.8, 4.31, 9.3, 9000)


def test_space_in_no_compartment_is_flagged():
    project = barge()
    assert not list(hull_problems(project))
    (problem,) = hull_problems(replace(project, compartments=project.compartments[1:]))
    assert "1,200 m³" in problem.cause
    assert "x 0 to 10" in problem.cause
