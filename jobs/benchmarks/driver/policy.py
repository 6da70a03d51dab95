"""Training a policy on quasi-Morse, and simulating under it, beside JAX."""

from functools import partial

import commands
import processes
import tables
from processes import Figures

LOG2_AGENTS = 20
SCENARIO = f"""
model {{ name = quasi-morse, dimension = 3 }}
cost {{ target = consensus, control-weight = 0.005 }}
networks.policy.learns = policy
simulation {{
  agents = {1 << LOG2_AGENTS}, dt = 0.02, steps = 100, controllers = [policy]
  initial {{ position.uniform = [-4, 4], velocity.uniform = [-4, 4] }}
}}
"""


def train_and_simulate() -> Figures:
    with commands.folder_with(SCENARIO) as folder:
        training = commands.kinetic("train", folder)
        commands.kinetic("simulate", folder)
        return commands.simulation(folder / "run") | {"training_seconds": training["seconds"]}


def report() -> None:
    jax, ours = processes.in_turns(
        partial(processes.peer, "jax_policy", LOG2_AGENTS), train_and_simulate
    )
    tables.header("", "JAX", "Kinetic", "speed-up")
    for work, name, unit in (
        ("training", "training_seconds", "s"),
        ("an agent-step under the policy", "ns_per_agent_step", "ns"),
    ):
        cells = (f"{result[name]:.1f} {unit}" for result in (jax, ours))
        tables.row(work, *cells, tables.times(jax[name] / ours[name]))
    tables.row("the policy's cost", f"{jax['cost']:.3f}", f"{ours['cost']:.3f}", "")
