"""Training one policy for a family beside JAX, and simulating under a policy that sees means."""

import shutil
from functools import partial
from pathlib import Path
from typing import Any

import commands
import processes
import tables
from processes import HOME, Figures

LEADERS = ("heading", "strength", "gust")
AGENTS_THAT_SCORE = 1 << 18

# The weights do not change the time of a step, so a few epochs do.
MILLION = """
networks.policy.training.epochs = 10
simulation { agents = 1048576, dt = 0.015, steps = 100, controllers = [policy] }
"""


def family(name: str, settings: str) -> str:
    return f'include required(file("{HOME}/jobs/policy-table/{name}.conf"))\n{settings}'


def simulate(folder: Path, *keys: str) -> Figures:
    commands.kinetic("simulate", folder, ["--overwrite", *(f"--set={key}" for key in keys)])
    return commands.simulation(folder / "run")


def training() -> None:
    peer: dict[str, Any] = {}

    def in_jax() -> Figures:
        peer.update(processes.peer("jax_family", "any-leaders", "family"))
        return {"seconds": peer["training_seconds"]}

    def in_kinetic(folder: Path) -> Figures:
        shutil.rmtree(folder / "run", ignore_errors=True)
        return commands.kinetic("train", folder)

    scoring = f"simulation {{ agents = {AGENTS_THAT_SCORE}, controllers = [policy] }}"
    with commands.folder_with(family("any-leaders", scoring)) as folder:
        jax, ours = (
            one["seconds"] for one in processes.in_turns(in_jax, partial(in_kinetic, folder))
        )
        tables.header("any-leaders", "JAX", "Kinetic", "speed-up")
        tables.row("training", f"{jax:.1f} s", f"{ours:.1f} s", tables.times(jax / ours))
        for member, cost in zip(peer["members"], peer["costs"], strict=True):
            values = zip(LEADERS, member, strict=True)
            own = simulate(folder, *(f"model.parameters.{name}={value}" for name, value in values))
            tables.row(f"the cost at {tuple(member)}", f"{cost:.3f}", f"{own['cost']:.3f}", "")


def seeing_means() -> None:
    with (
        commands.folder_with(family("any-flock", MILLION + "uncertain = null")) as blind,
        commands.folder_with(family("any-flock", MILLION)) as seeing,
    ):

        def afresh(folder: Path, *keys: str) -> Figures:
            shutil.rmtree(folder / "run/simulations", ignore_errors=True)
            return simulate(folder, *keys)

        for folder in (blind, seeing):
            commands.kinetic("train", folder)
        own, means = processes.in_turns(partial(afresh, blind), partial(afresh, seeing))
        if afresh(seeing, "simulation.partitions=7")["cost"] != means["cost"]:
            raise SystemExit("seven partitions gave another cost")
    times = [one["ns_per_agent_step"] for one in (own, means)]
    tables.header("any-flock", "its own state", "means too", "as slow")
    tables.row(
        "an agent-step", *(f"{ns:.1f} ns" for ns in times), tables.times(times[1] / times[0])
    )


def report() -> None:
    training()
    print()
    seeing_means()
