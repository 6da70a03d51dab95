"""Kinetic's kernels under JMH, each beside its peer. All run on one thread."""

import json
import tempfile
from pathlib import Path

import equations
import processes
import tables
from threadpoolctl import threadpool_limits

BATCH = 512
EQUATIONS = [
    ("quasi-Morse, n = 12", equations.quasi_morse, 3),
    ("random, n = 12", equations.random(12), 3),
    ("Cucker-Smale, n = 60", equations.cucker_smale, 0.7),
    ("random, n = 60", equations.random(60), 0.7),
]


def jmh(workload: str, count: int, folder: str) -> float:
    """Nanoseconds for one of the `count` things that a call of the workload does."""
    options = ["-foe", "true", "-o", "jmh.log", "-rf", "json", "-rff", "jmh.json"]
    processes.java("org.openjdk.jmh.Main", "-p", f"workload={workload}", *options, cwd=folder)
    (result,) = json.loads(Path(folder, "jmh.json").read_text())
    return float(result["primaryMetric"]["score"]) / count


def compare(work: str, ours: float, peer: str, theirs: float, verdict: str) -> None:
    tables.row(work, f"{ours:,.1f}", peer, f"{theirs:,.1f}", verdict)


def report() -> None:
    tables.header("work", "ns", "peer", "its ns", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        against_scipy(folder)

        ours = jmh("control:cucker-smale:u-fnn", BATCH, folder)
        theirs = min(jmh(f"dl4j:{rows}", rows, folder) for rows in (BATCH, 16 * BATCH))
        verdict = tables.at_least(theirs / ours, 2)
        compare("u-FNN, a pair", ours, "DL4J's output()", theirs, verdict)

        ours, theirs = (jmh(f"step:anisotropic:{law}", BATCH, folder) for law in ("u-fnn", "exact"))
        verdict = tables.at_least(theirs / ours, 50)
        compare("anisotropic network, a pair-step", ours, "exact", theirs, verdict)

        for model in ("sznajd", "cucker-smale", "quasi-morse"):
            ours = jmh(f"formula:{model}", BATCH, folder)
            theirs = jmh(f"step:{model}:exact", BATCH, folder)
            verdict = tables.at_most(ours / theirs, 2)
            compare(f"{model} as formulas, a pair-step", ours, "built in", theirs, verdict)


def against_scipy(folder: str) -> None:
    for name, draw, target in EQUATIONS:
        with threadpool_limits(1):
            problems = equations.solvable(draw)
            scipy = equations.scipy_nanoseconds(problems)
        if draw is equations.quasi_morse:
            ours = jmh("control:quasi-morse:exact", BATCH, folder)
            verdict = tables.at_least(scipy / ours, 200)
            compare("one exact quasi-Morse control", ours, "SciPy, 12 x 12", scipy, verdict)
        as_lists = [[matrix.tolist() for matrix in problem] for problem in problems]
        Path(folder, "equations.json").write_text(json.dumps(as_lists))
        ours = jmh("riccati:equations.json", len(problems), folder)
        compare(
            f"dense solver, {name}", ours, "SciPy", scipy, tables.at_least(scipy / ours, target)
        )
