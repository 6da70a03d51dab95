"""Whole simulations on one machine, beside scripts in Numba and NumPy."""

from functools import partial

import commands
import processes
import tables

LOG2_AGENTS = 20
AGENTS = 1 << LOG2_AGENTS
RATE = "ns_per_agent_step"


def in_rounds() -> None:
    """Cucker-Smale under exact control, beside scripts that deal agents and that keep tiles."""
    tables.header(
        *("d", "Numba", "Numba on tiles", "Kinetic, warm", "speed-ups", "from cold"),
        *("whole command", "over Numba's steps", "costs"),
    )
    for dimension in (15, 3):
        scenario = commands.flock(AGENTS, dimension, 100)
        numba, tiled, warm, cold = processes.in_turns(
            partial(processes.peer, "numba_rounds", LOG2_AGENTS, dimension, 100),
            partial(processes.peer, "numba_tiles", LOG2_AGENTS, dimension, 100),
            partial(commands.simulate_warm, scenario),
            partial(commands.simulate, scenario),
        )
        tables.row(
            str(dimension),
            *(f"{result[RATE]:.1f} ns" for result in (numba, tiled, warm)),
            ", ".join(tables.times(peer[RATE] / warm[RATE]) for peer in (numba, tiled)),
            f"{cold[RATE]:.1f} ns",
            f"{cold['seconds']:.1f} s",
            tables.times(cold["seconds"] / (1e-9 * numba[RATE] * AGENTS * 100)),
            ", ".join(f"{result['cost']:.2f}" for result in (numba, tiled, cold)),
        )


def matched_afresh() -> None:
    """The same, where all draw a fresh matching at every step."""
    tables.header("d", "NumPy, one core", "Numba", "Kinetic, from cold")
    for dimension in (15, 3):
        scenario = commands.flock(AGENTS, dimension, 30, "steps-per-shuffle = 1")
        results = processes.in_turns(
            partial(processes.peer, "numpy_nanbu", AGENTS, dimension, 5),
            partial(processes.peer, "numba_nanbu", AGENTS, dimension, 30),
            partial(commands.simulate, scenario),
        )
        tables.row(str(dimension), *(f"{result[RATE]:.0f} ns" for result in results))


def kuramoto() -> None:
    """Noise, a periodic domain, a force and an observable."""
    settings = "simulation { agents = 131072, steps = 3000, controllers = [none] }"
    numba, ours = processes.in_turns(
        partial(processes.peer, "numba_kuramoto", 17, 3000),
        partial(commands.simulate, commands.shipped("kuramoto", settings)),
    )
    tables.header("", "an agent-step", "speed-up", "last order parameter", "cost")
    for name, result in (("Numba", numba), ("Kinetic, from cold", ours)):
        tables.row(
            name,
            f"{result[RATE]:.1f} ns",
            tables.times(numba[RATE] / result[RATE]),
            f"{result['order']:.3f}",
            f"{result['cost']:.2f}",
        )
