"""The solvers against Storm, against networkx, and against their targets."""

import json
import os
import subprocess
import sys
from unittest import mock

import numpy as np

from solvers import assess, parallel
from solvers.monitor import UNWATCHED
from solvers.vulnerability.cut_sets import minimal_cut_sets
from solvers.vulnerability.exposure import Exposure
from solvers.vulnerability.sampling import sampled_losses
from tests.benchmarks import peers
from tests.benchmarks.report import show, timed
from tests.ships import REFERENCE, reference


def run():
    whole_processes()  # First, since a child's peak memory starts from that of its parent.
    seconds, curves = timed(lambda: assess(reference("patrol"), "zonal", "area"), 5)
    storm, states, losses = peers.storm_losses(reference("patrol"), "area", 8)
    assert np.allclose(losses, [curve.loss[8] for curve in curves], atol=1e-9)
    show(f"Exact, patrol: Storm on {states:,} states", storm, "s")
    show(f"Exact, patrol: ours ({1000 * seconds:.0f} ms) is faster by", storm / seconds, "×", at_least=100)

    exposure = Exposure(reference("destroyer"), "zonal", "area")
    seconds, tally = timed(lambda: sampled_losses(exposure, 1, 8, 0.0005, 0, UNWATCHED), 3)
    ours, loop = (
        8 * tally.histories / seconds,
        peers.networkx_scenarios_per_second(reference("destroyer"), "area", 8, 1000),
    )
    show("Sampled, destroyer: scenarios", ours, "1/s", peer=("a networkx loop", loop))
    show("Sampled, destroyer: faster than networkx by", ours / loop, "×", at_least=300)
    with mock.patch.object(parallel, "thread_count", return_value=1):
        alone, _ = timed(lambda: sampled_losses(exposure, 1, 8, 0.0005, 0, UNWATCHED), 3)
    show(f"Sampled, destroyer: {parallel.thread_count()} threads are faster than 1 by", alone / seconds, "×")

    seconds, _ = timed(lambda: minimal_cut_sets(Exposure(reference("frigate"), "zonal", "area"), 3, 3), 3)
    show("Cut sets to order 3, frigate, all 7 capabilities", seconds, "s", at_most=2)


def whole_processes():
    for ship, method, most in (
        ("patrol", "auto", None),
        ("corvette", "auto", 1),
        ("frigate", "auto", 10),
        ("destroyer", "sampled", 2),
        ("destroyer", "auto", 2),
        ("destroyer", "exact", None),
        ("carrier", "auto", 10),
    ):
        command = [sys.executable, "-m", "app", "assess", REFERENCE / f"{ship}.holdfast", "--threat", "area"]
        process = subprocess.Popen([*command, "--method", method, "--json"], stdout=subprocess.PIPE)
        with process.stdout:
            output = json.load(process.stdout)
        reach = min(row["exact_to"] for row in output["results"])
        show(f"assess {ship}, {method} (exact to {reach} hits): solving", output["seconds"], "s", at_most=most)
        if hasattr(os, "wait4"):
            peak = os.wait4(process.pid, 0)[2].ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
            show(f"assess {ship}, {method}: peak memory", peak, "MB", at_most=2000)
