"""Formulas that see the population: neighbours beside Numba, and a mean beside a constant."""

from functools import partial

import commands
import processes
import tables

RATE = "ns_per_agent_step"


def vicsek() -> None:
    """conf/vicsek.conf at its density of 4, in larger boxes."""
    tables.header("agents", "steps", "Numba", "Kinetic, from cold", "speed-up", "last orders")
    for side, steps in ((128, 400), (512, 50)):
        agents = 4 * side * side
        size = f"simulation {{ agents = {agents}, steps = {steps} }}"
        scenario = commands.shipped("vicsek", f"model.domain.box = [0, {side}]\n{size}")
        numba, ours = processes.in_turns(
            partial(processes.peer, "numba_vicsek", agents, side, 1, steps),
            partial(commands.simulate, scenario),
        )
        tables.row(
            f"{agents:,}",
            str(steps),
            *(f"{result[RATE]:.0f} ns" for result in (numba, ours)),
            tables.times(numba[RATE] / ours[RATE]),
            f"{numba['last_order']:.3f}, {ours['order']:.3f}",
        )


def pulled_to(goal: str, agents: int, steps: int, partitions: int) -> str:
    """Cucker-Smale in three dimensions, with a force that pulls each velocity to a goal."""
    settings = f"dt = 0.01, controllers = [none], partitions = {partitions}"
    return f'{commands.flock(agents, 3, steps, settings)}\nmodel.force = "0.5 * ({goal} - v)"'


def means() -> None:
    tables.header("agents", "steps", "partitions", "a constant", "mean(v)", "ratio", "variances")
    for size in ((100_000, 3000, 1), (1 << 20, 400, 1), (10**7, 35, 16)):
        constant, mean = processes.in_turns(
            *(partial(commands.simulate, pulled_to(goal, *size)) for goal in ("0.1", "mean(v)"))
        )
        tables.row(
            *(f"{count:,}" for count in size),
            *(f"{result[RATE]:.1f} ns" for result in (constant, mean)),
            tables.times(mean[RATE] / constant[RATE]),
            f"{constant['variance']:.4g}, {mean['variance']:.4g}",
        )
