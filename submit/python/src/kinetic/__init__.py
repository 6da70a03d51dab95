"""Feedback control for millions of interacting agents.

    run = kinetic.run("conf/quickstart.conf", out="runs/a", set={"simulation.agents": 10_000})
    run.costs
    run.policy("policy")(0.5, run.agents("none"))

This package drives the `kinetic` command and reads its files. docs/python.md is its manual.
"""

from kinetic._errors import InputError, KineticError, KineticWarning
from kinetic._jobs import calibrate, open, run, sweep
from kinetic._policy import Policy
from kinetic._results import Run, Sweep

__all__ = [
    "InputError",
    "KineticError",
    "KineticWarning",
    "Policy",
    "Run",
    "Sweep",
    "calibrate",
    "open",
    "run",
    "sweep",
]
