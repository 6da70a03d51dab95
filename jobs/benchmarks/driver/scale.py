"""How time, memory and scratch disk go with the agents and with the steps."""

import commands
import tables

# Agents, dimension, steps, partitions and heap.
RUNS = [
    (10**7, 15, 27, 80, "1g"),
    (10**7, 15, 27, 1, "6g"),
    (10**8, 1, 13, 1, "6g"),
    (1 << 18, 3, 100, 1, "512m"),
    (1 << 18, 3, 10_000, 1, "512m"),
]


def report() -> None:
    tables.header(
        *("agents", "d", "steps", "partitions", "heap"),
        *("an agent-step", "all but the steps", "peak memory", "peak scratch"),
    )
    for agents, dimension, steps, partitions, heap in RUNS:
        scenario = commands.flock(agents, dimension, steps, f"partitions = {partitions}")
        job = commands.simulate(scenario, heap)
        tables.row(
            *(f"{count:,}" for count in (agents, dimension, steps, partitions)),
            heap,
            f"{job['ns_per_agent_step']:.1f} ns",
            f"{job['seconds'] - job['step_seconds']:.1f} s",
            tables.megabytes(job["peak_memory"]),
            tables.megabytes(job["peak_scratch"]),
        )
