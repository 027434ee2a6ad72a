"""A curve of righting arms beside navaltoolbox, and the frigate's index.

HOLDFAST_BENCHMARK_HULL may name an STL file of DTMB 5415, which is not ours to include.
Without it a frigate form is used.
"""

import os
import tempfile
from pathlib import Path

import navaltoolbox
import numpy as np

from app.results.damage_stability import index_table
from app.sources import load_source
from solvers import Project
from solvers.files.hulls.importing import HullOptions, import_hull
from solvers.model.ship import Loading
from solvers.stability.floating import LoadedShip
from solvers.stability.hydrostatics import hydrostatics
from solvers.stability.index import assess_loading
from solvers.stability.lofting import frigate_form
from tests.benchmarks.report import show, timed
from tests.hulls import as_stl

HEELS = list(range(0, 61, 5))


def curve(path):
    project = Project(hull=import_hull(path, HullOptions())[0])
    (level,) = hydrostatics(project, [6.15])
    loading = Loading(id="design", displacement=level.displacement, centre_of_gravity=(level.lcb, 0, 7.555))
    ship = LoadedShip(project, loading)
    ours, found = timed(lambda: ship.float_at(ship.body(), HEELS), 10)
    peer = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), 1025.0)
    theirs, expected = timed(lambda: peer.gz_curve(1000 * loading.displacement, loading.centre_of_gravity, HEELS), 10)
    name = f"GZ at 13 heels, {len(project.hull.faces):,} triangles"
    show(name, 1000 * ours, "ms", peer=("navaltoolbox", 1000 * theirs))
    show(f"{name}: faster by", theirs / ours, "×", at_least=3)
    show(f"{name}: largest difference", 1000 * np.abs(found.gz - expected.values()).max(), "mm")


def run():
    with tempfile.TemporaryDirectory() as folder:
        (form := Path(folder, "form.stl")).write_text(as_stl(frigate_form(142, 19, 6.15, 11, 8600)))
        curve(Path(os.environ.get("HOLDFAST_BENCHMARK_HULL", form)))
    project = load_source("example:frigate")
    seconds, found = timed(lambda: [assess_loading(project, loading) for loading in project.loadings])
    show(f"Index of the frigate, {len(found)} loadings of {len(found[0].cases):,} cases", seconds, "s", at_most=10)
    seconds, _ = timed(lambda: index_table(found, project.all_sea_areas[:1], project.stability))
    show("Index of the frigate in another sea area", 1000 * seconds, "ms", at_most=100)
