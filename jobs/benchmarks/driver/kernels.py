"""Kinetic's kernels under JMH, each beside its peer. All are processor times of one thread."""

import json
import tempfile
from pathlib import Path

import equations
import processes
import tables
from threadpoolctl import threadpool_limits

BATCH = 512
UNITS = [(1, "ns"), (1e3, "µs"), (1e6, "ms"), (1e9, "s")]
EQUATIONS = [
    ("quasi-Morse, n = 12", equations.quasi_morse),
    ("random, n = 12", equations.random(12)),
    ("Cucker-Smale, n = 60", equations.cucker_smale),
    ("random, n = 60", equations.random(60)),
]


def jmh(workload: str, count: int, folder: str) -> float:
    """Nanoseconds for one of the `count` things that a call of the workload does."""
    options = ["-foe", "true", "-o", "jmh.log", "-rf", "json", "-rff", "jmh.json"]
    options += ["-prof", "dev.kinetic.benchmarks.CpuTime"]
    processes.java("org.openjdk.jmh.Main", "-p", f"workload={workload}", *options, cwd=folder)
    (result,) = json.loads(Path(folder, "jmh.json").read_text())
    return float(result["secondaryMetrics"]["cpu"]["score"]) / count


def duration(nanoseconds: float) -> str:
    scale, unit = next(pair for pair in UNITS if nanoseconds < 999.5 * pair[0])
    return f"{nanoseconds / scale:.3g} {unit}"


def compare(work: str, ours: float, peer: str, theirs: float) -> None:
    tables.row(work, duration(ours), peer, duration(theirs), tables.times(theirs / ours))


def report() -> None:
    tables.header("work", "Kinetic", "beside", "its time", "speed-up")
    with tempfile.TemporaryDirectory() as folder:
        against_scipy(folder)

        ours = jmh("control:cucker-smale:u-fnn", BATCH, folder)
        theirs = min(jmh(f"dl4j:{rows}", rows, folder) for rows in (BATCH, 16 * BATCH))
        compare("u-FNN, a pair", ours, "DL4J's output()", theirs)

        ours, theirs = (jmh(f"step:anisotropic:{law}", BATCH, folder) for law in ("u-fnn", "exact"))
        compare("anisotropic network, a pair-step", ours, "exact", theirs)

        for model in ("sznajd", "cucker-smale", "quasi-morse"):
            ours = jmh(f"formula:{model}", BATCH, folder)
            theirs = jmh(f"step:{model}:exact", BATCH, folder)
            compare(f"{model} as formulas, a pair-step", ours, "built in", theirs)


def against_scipy(folder: str) -> None:
    for name, draw in EQUATIONS:
        with threadpool_limits(1):
            problems = equations.solvable(draw)
            scipy = equations.scipy_nanoseconds(problems)
        if draw is equations.quasi_morse:
            ours = jmh("control:quasi-morse:exact", BATCH, folder)
            compare("one exact quasi-Morse control", ours, "SciPy, 12 x 12", scipy)
        as_lists = [[matrix.tolist() for matrix in problem] for problem in problems]
        Path(folder, "equations.json").write_text(json.dumps(as_lists))
        ours = jmh("riccati:equations.json", len(problems), folder)
        compare(f"dense solver, {name}", ours, "SciPy", scipy)
