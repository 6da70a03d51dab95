"""How time, memory and scratch disk go with the agents and with the steps."""

import processes
import tables


def run(agents: int, dimension: int, steps: int, partitions: int, heap: str) -> float:
    job = processes.simulate(agents, dimension, steps, f"partitions = {partitions}", heap)
    tables.row(
        *(f"{count:,}" for count in (agents, dimension, steps, partitions)),
        heap,
        f"{job.ns_per_agent_step:.1f}",
        f"{job.other_seconds:.1f} s",
        f"{job.peak_memory / 1e6:,.0f} MB",
        f"{job.peak_scratch / 1e6:,.0f} MB",
    )
    return job.ns_per_agent_step


def report() -> None:
    tables.header(
        *("agents", "d", "steps", "partitions", "heap"),
        *("ns an agent-step", "start-up", "peak memory", "peak scratch"),
    )
    # The small run is the longer one, so that the compiler's warm-up does not flatter the ratio.
    million = run(10**6, 15, 251, 8, "1g")
    ten_million = run(10**7, 15, 41, 80, "1g")
    run(10**7, 15, 27, 1, "6g")
    run(10**8, 1, 13, 1, "6g")
    in_memory = [run(1 << 18, 3, steps, 1, "512m") for steps in (100, 10_000)]
    shuffled = [run(1 << 18, 3, steps, 2, "512m") for steps in (100, 1000, 10_000)]
    print(f"\n10^7 agents against 10^6: {tables.at_most(ten_million / million, 1.3)}")
    print(f"\n10,000 steps against 100, in memory: {in_memory[1] / in_memory[0]:.2f}x a step")
    print(f"\nThe same through the shuffle: {shuffled[2] / shuffled[0]:.2f}x a step")
