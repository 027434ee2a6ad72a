import socket
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from msgspec.structs import replace

from app.sources import load_source
from solvers import InputError, assess
from solvers.design import executors
from solvers.design.executors import executor_for
from solvers.design.exploring import Exploration, Sweep, explore
from solvers.design.robustness import Robustness
from solvers.model.base import NumberMap
from solvers.model.design import Uncertainty
from solvers.model.edits.lists import set_fields
from solvers.model.laws import Weibull
from solvers.model.refs import Kind, Ref
from solvers.reliability.reliability import reliability
from solvers.stability.index import assess_loading
from tests.hulls import barge
from tests.ships import random_ship

OPV = load_source("example:opv")
SWEEP = Sweep(OPV, ("conventional", "ifep"), "zones", "considerable", samples=16)


def explored(sweep, scheduler=None):
    with executor_for(scheduler) as executor:
        return list(explore(sweep, executor))[-1]


def test_a_score_is_that_of_the_project_with_those_values():
    found = explored(SWEEP)
    assert sorted((found.inputs[:, 1] - 1) // 0.25) == list(range(16))
    for (*weights, factor), scores in zip(found.inputs[:4].tolist(), found.scores, strict=False):
        changes = {
            Ref(Kind.THREAT, "zones"): {"weights": NumberMap(zip(("aft", "centre", "forward"), weights, strict=True))}
        }
        for item in OPV.concepts[0].components[:2]:
            changes[Ref(Kind.COMPONENT, item.id, "conventional")] = {
                "failure": Weibull(item.failure.shape, item.failure.scale / factor ** (1 / item.failure.shape))
            }
        project = set_fields(OPV, changes)
        for concept, value in zip(project.concepts, scores, strict=True):
            (curve,) = assess(project, concept.id, "zones", 2, capabilities=["considerable"])
            assert value == pytest.approx(
                curve.availability[2] * reliability(concept, "considerable", [720]).reliability[0]
            )


def test_start_probabilities_act_through_the_line_up():
    found = explored(Sweep(load_source("example:fire-main"), ("fire_main",), "area", "zonal", samples=8))
    assert (np.diff(found.scores[found.inputs[:, 0].argsort(), 0]) > 0).all()


def test_a_sea_area_scales_the_score_by_its_index():
    ship, (concept,) = barge(), random_ship(1).concepts
    concept = replace(
        concept,
        components=tuple(replace(c, compartment=None) for c in concept.components),
        connections=tuple(replace(c, route=()) for c in concept.connections),
    )
    concept = replace(
        concept,
        capabilities=(replace(concept.capabilities[0], id="up", rule="k0"),),
        components=(replace(concept.components[0], needs=()), *concept.components[1:]),
    )
    project = replace(
        ship, concepts=(concept,), threats=OPV.threats[:1], uncertainties=(Uncertainty(id="sea", input="sea-area"),)
    )
    found, afloat = explored(Sweep(project, ("c",), "uniform", "up", samples=8)), assess_loading(ship, ship.loadings[0])
    assert found.scores[:, 0] == pytest.approx(
        [afloat.index(project.all_sea_areas[int(n)]) for n in found.inputs[:, 0]]
    )


def test_regret_influence_and_the_boundary_of_a_known_function():
    inputs = np.random.default_rng(0).random((4096, 4))
    scores = np.column_stack([0.5 + 0.1 * inputs[:, 0], 0.5 + 0.1 * inputs[:, 0] + 0.2 * (inputs[:, 2] - 0.7)])
    result = Robustness(Exploration(SWEEP, inputs, scores, 0), tolerance=0.02)
    first, second = result.standings
    assert (first.concept, first.category, second.category) == ("conventional", "I", "III")
    assert (first.wins, first.robustness, second.robustness, first.mean_regret) == pytest.approx(
        (0.7, 0.8, 0.4, 0.009), rel=0.06
    )
    assert (result.influences[0].uncertainty.id, result.influences[0].on_lead) == (
        "forward",
        pytest.approx(1, abs=0.01),
    )
    assert result.boundary == (
        2,
        "above",
        pytest.approx(0.7, abs=0.005),
        pytest.approx(0, abs=0.01),
        pytest.approx(1, abs=0.01),
        "ifep",
    )


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        (Uncertainty(id="u", input="zone-weight", targets=("centr",)), "did you mean 'centre'"),
        (Uncertainty(id="u", input="zone-weight"), "name some of the zones"),
        (Uncertainty(id="u", input="start-probability"), "no concept has a line-up in force"),
        (Uncertainty(id="u", input="sea-area"), "needs a hull"),
    ],
)
def test_a_range_that_could_change_nothing_is_refused(item, cause):
    with pytest.raises(InputError, match=cause):
        explored(Sweep(replace(OPV, uncertainties=(item,)), ("ifep",), "zones", "full"))


def test_a_cluster_gives_the_same_result_though_a_worker_is_killed_midway():
    from distributed import Client, LocalCluster

    sweep = Sweep(OPV, SWEEP.concepts, "zones", "considerable", 3, samples=256)
    with ThreadPoolExecutor(1) as alone:
        expected = list(explore(sweep, alone))[-1]
    private = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
        "scheduler_port": 0,
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **private) as cluster:
        with executor_for(cluster.scheduler_address) as executor:
            answers = explore(sweep, executor)
            assert len(next(answers).scores) < 256
            cluster.workers[0].process.process.kill()
            *_, found = answers
        with Client(cluster, set_as_default=False) as client:
            assert "remove-worker" in str(client.get_events())
    assert np.array_equal(found.scores, expected.scores)


def test_a_scheduler_that_is_not_there_is_named(monkeypatch):
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot be reached"):
            explored(SWEEP, f"tcp://127.0.0.1:{closed.getsockname()[1]}")
