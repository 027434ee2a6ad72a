"""Ten times the frigate, and input just past each stated limit, each as a whole process under a cap on memory."""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from msgspec.structs import replace

from app.sources import load_source
from solvers import limits, save_project
from solvers.model import rules
from solvers.model.systems import Capability
from tests.benchmarks.report import show
from tests.fuzz import EVERY_FIELD

CAP = 2 * 2**30


def process(arguments, folder):
    """The seconds, the peak in MB, the exit status and the errors of one command."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "app", *arguments.split()],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP)),
    ) as child:
        errors = child.stderr.read()
        # A child's own peak never reads lower than its parent's.
        _, status, usage = os.wait4(child.pid, 0)
    return time.perf_counter() - start, usage.ru_maxrss / 1000, os.waitstatus_to_exitcode(status), errors


def tenfold(project):
    """Ten frigates end to end. She must keep all of her capabilities in eight of them."""
    (concept,), length = project.concepts, max(room.x[1] for room in project.compartments)
    rooms, components, connections, capabilities = [], [], [], []
    for copy in range(10):
        new = {
            item.id: f"{item.id}_{copy}" for item in (*project.compartments, *concept.components, *concept.capabilities)
        }
        rooms += [
            replace(r, id=new[r.id], x=(r.x[0] + copy * length, r.x[1] + copy * length)) for r in project.compartments
        ]
        components += [replace(item, id=new[item.id], compartment=new[item.compartment]) for item in concept.components]
        connections += [
            replace(
                item,
                id=f"{item.id}_{copy}",
                source=new[item.source],
                target=new[item.target],
                route=tuple(map(new.get, item.route)),
                via=(),
            )
            for item in concept.connections
        ]
        capabilities += [
            Capability(id=new[item.id], rule=rules.renamed(item.rule, new)) for item in concept.capabilities
        ]
    capabilities.append(Capability(id="full", rule=f"atleast(8, {', '.join(f'full_{copy}' for copy in range(10))})"))
    concept = replace(
        concept,
        components=tuple(components),
        connections=tuple(connections),
        capabilities=tuple(capabilities),
        common_causes=(),
        takeovers=(),
    )
    mission = replace(project.missions[0], capability="full", phases=(), threat="area", crews=None)
    return type(project)(
        compartments=tuple(rooms), concepts=(concept,), threats=project.threats[:1], missions=(mission,)
    )


def past_the_limits():
    """Each is a name, a function that makes a file, and the command that reads it as X."""

    def project(change):
        def make():
            content = json.loads(EVERY_FIELD.read_bytes())
            change(content, content["concepts"][0])
            return json.dumps(content)

        return make, "assess X.holdfast"

    def many(items, count):
        items += [{key: f"n{n}" if key == "id" else value for key, value in items[-1].items()} for n in range(count)]

    def table(text):
        return text, "import compartments X.csv --output out.holdfast"

    return {
        "file size": (lambda: " " * limits.FILE_BYTES + "{}", "assess X.holdfast"),
        "nesting": (lambda: "[" * 10**6, "assess X.holdfast"),
        "compartments": project(lambda p, c: many(p["compartments"], limits.COMPARTMENTS)),
        "concepts": project(lambda p, c: many(p["concepts"], limits.CONCEPTS)),
        "threats": project(lambda p, c: many(p["threats"], limits.THREATS)),
        "ranges": project(lambda p, c: many(p["uncertainties"], limits.UNCERTAINTIES)),
        "components": project(lambda p, c: many(c["components"], limits.COMPONENTS)),
        "connections": project(lambda p, c: many(c["connections"], limits.CONNECTIONS)),
        "capabilities": project(lambda p, c: many(c["capabilities"], limits.CAPABILITIES)),
        "cases": project(lambda p, c: many(p["threats"][1]["cases"], limits.CASES)),
        "id": project(lambda p, c: p["decks"][0].update(id="x" * 10**6)),
        "rule length": project(lambda p, c: c["capabilities"][0].update(rule="pump or " * limits.RULE_LENGTH)),
        "rule nesting": project(lambda p, c: c["capabilities"][0].update(rule="(" * 10**4 + "pump" + ")" * 10**4)),
        "coordinate": project(lambda p, c: p["decks"][0].update(z=1e7)),
        "record": project(
            lambda p, c: c["connections"][1]["acceleration"].update(values=[0] * 2 * limits.RECORD_SAMPLES)
        ),
        "bulkheads": (project(lambda p, c: p.update(bulkheads=[n / 5 for n in range(300)]))[0], "stability X.holdfast"),
        "table size": table(lambda: "id\n" + "x" * limits.TABLE_BYTES),
        "table rows": table(lambda: "id,zone\n" + "a,b\n" * 10 * limits.TABLE_ROWS),
        "table columns": table(lambda: "id" + ",x" * 10**5 + "\na\n"),
        "triangles": (
            lambda: "v 0 0 0\nv 9 0 0\nv 0 1 0\n" + "f 1 2 3\n" * 2 * limits.HULL_TRIANGLES,
            "import hull X.obj --output out.holdfast",
        ),
        "fault tree": (
            lambda: "<opsa-mef>" + " " * limits.TABLE_BYTES,
            "import fault-tree X.xml --output out.holdfast",
        ),
        "service units": (lambda: "hours,failed,quantity\n1,yes,1e9\n", "fit X.csv"),
        "hits": (str, "assess example:opv --hits 101"),
        "precision": (str, "assess example:opv --precision 1e-6"),
        "order": (str, "weak-points example:opv --order 9"),
        "runs": (str, "mission example:opv --runs 100000001"),
        "worlds": (str, "explore example:opv --samples 65537"),
    }


def run():
    with tempfile.TemporaryDirectory() as scratch:
        folder, frigate = Path(scratch), load_source("example:frigate")
        save_project(tenfold(frigate), folder / "ten.holdfast")
        for command in (
            "assess {} --threat area --capability full",
            "weak-points {} --threat area --capability full --order 2",
            "optimise changes {} --threat area --capability full",
            "mission {} --runs 2000",
        ):
            (one, *_), (ten, peak, status, errors) = (
                process(command.format(ship), folder) for ship in ("example:frigate", "ten.holdfast")
            )
            assert status == 0, errors
            show(f"Ten frigates: {command.split(' {')[0]}, {peak:.0f} MB", ten, "s", peer=("one", one))
        refusals = []
        for name, (make, command) in past_the_limits().items():
            for word in (word for word in command.split() if word.startswith("X.")):
                (folder / word).write_text(make())
            seconds, peak, status, errors = process(command, folder)
            assert status == 2, (name, errors)
            print(f"  {name}: {seconds:.2f} s, {peak:.0f} MB, {errors.splitlines()[0][10:120]}")
            refusals.append(seconds)
        show(
            f"Slowest of {len(refusals)} refusals",
            max(refusals),
            "s",
            peer=("--version", process("--version", folder)[0]),
        )
