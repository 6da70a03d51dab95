"""Whole simulations, beside the NumPy and Numba scripts."""

import json
import subprocess
import sys
from statistics import median

import processes
import tables

AGENTS = 1 << 20
REPEATS = 3
PEER_STEPS = {"numpy": 15, "numba": 50}

# A name, the settings, the steps, and the target against NumPy, or 0 for none.
VARIANTS = [
    ("default settings", "", 100, 10),
    ("8 partitions", "partitions = 8", 100, 5),
    ("steps-per-shuffle = 1", "steps-per-shuffle = 1", 50, 2),
    ("both", "partitions = 8, steps-per-shuffle = 1", 30, 0),
]


def peer(name: str, dimension: int) -> dict[str, float]:
    script = processes.BENCHMARKS / "peers" / f"{name}_nanbu.py"
    command = [sys.executable, str(script), str(AGENTS), str(dimension), str(PEER_STEPS[name])]
    result: dict[str, float] = json.loads(subprocess.check_output(command))
    return result


def report() -> None:
    print(f"Cucker-Smale, exact, 2^20 agents. Medians of {REPEATS} runs, taken in turns.\n")
    tables.header(
        "d", "work", "ns an agent-step", "against NumPy", "against Numba", "start-up", "cost"
    )
    for dimension in (15, 3):
        peers: dict[str, list[dict[str, float]]] = {name: [] for name in PEER_STEPS}
        jobs: list[list[processes.Job]] = [[] for _ in VARIANTS]
        for _ in range(REPEATS):
            for name, results in peers.items():
                results.append(peer(name, dimension))
            for runs, (_name, settings, steps, _target) in zip(jobs, VARIANTS, strict=True):
                runs.append(processes.simulate(AGENTS, dimension, steps, settings))
        rates = {name: median(r["ns_per_agent_step"] for r in peers[name]) for name in peers}
        for name, rate in rates.items():
            tables.row(
                str(dimension), name, f"{rate:.1f}", "", "", "", f"{peers[name][0]['cost']:.3f}"
            )
        for runs, (name, _settings, _steps, target) in zip(jobs, VARIANTS, strict=True):
            rate = median(run.ns_per_agent_step for run in runs)
            tables.row(
                str(dimension),
                name,
                f"{rate:.1f}",
                tables.at_least(rates["numpy"] / rate, target),
                f"{rates['numba'] / rate:.2f}x",
                f"{median(run.other_seconds for run in runs):.1f} s",
                f"{runs[0].cost:.3f}",
            )
