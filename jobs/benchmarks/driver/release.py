"""This checkout beside release 1.0.0, on scenarios that both can run."""

import os
import subprocess
from functools import partial
from pathlib import Path

import commands
import processes
import tables
from processes import HOME, Figures

COMMIT = "c071a7a"
STEPS = {"cucker-smale": 200, "sznajd": 300, "quasi-morse": 100, "dorsogna-mill": 100}


def released() -> Path:
    """RELEASE_HOME, or else a copy out of this repository's history, which its launcher builds."""
    home = Path(os.environ.get("RELEASE_HOME", processes.BENCHMARKS / "target/release"))
    if not home.exists():
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", HOME, home], check=True)
        subprocess.run(["git", "-C", home, "checkout", "--quiet", COMMIT], check=True)
    commands.prepare(home)
    return home


def small_run(home: Path) -> Figures:
    with commands.folder_with(
        commands.flock(1000, 3, 100, "controllers = [none, exact]")
    ) as folder:
        return commands.kinetic("run", folder, home=home)


def small() -> None:
    """From the command to the report."""
    runs = [partial(small_run, home) for home in (released(), HOME)]
    before, now = (result["seconds"] for result in processes.in_turns(*runs))
    tables.header("", "1.0.0", "this release", "speed-up")
    tables.row("1,000 agents", f"{before:.2f} s", f"{now:.2f} s", tables.times(before / now))


def steps() -> None:
    old = released()
    tables.header("scenario", "steps", "1.0.0", "this release", "speed-up", "same cost")
    for name, count in STEPS.items():
        settings = f"simulation {{ agents = 262144, steps = {count}, controllers = [exact] }}"
        scenario = commands.shipped(name, settings, old)
        before, now = processes.in_turns(
            *(partial(commands.simulate, scenario, home=home) for home in (old, HOME))
        )
        tables.row(
            name,
            str(count),
            *(f"{result['ns_per_agent_step']:.1f} ns" for result in (before, now)),
            tables.times(before["step_seconds"] / now["step_seconds"]),
            "yes" if before["cost"] == now["cost"] else "no",
        )
