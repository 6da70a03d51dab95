"""Runs Kinetic's commands as a user does, and reads their figures from the manifests."""

import json
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

import processes
from processes import HOME, Figures


def flock(agents: int, dimension: int, steps: int, settings: str = "") -> str:
    """Cucker-Smale under exact control. Settings are further keys of the simulation block."""
    return (
        f"model {{ name = cucker-smale, dimension = {dimension} }}\n"
        f"simulation {{ agents = {agents}, steps = {steps}, controllers = [exact]\n{settings} }}"
    )


def shipped(name: str, settings: str = "") -> str:
    """A scenario of conf/, with some keys set otherwise."""
    return f'include required(file("{HOME}/conf/{name}.conf"))\n{settings}'


@contextmanager
def folder_with(scenario: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        Path(name, "benchmark.conf").write_text(scenario)
        yield Path(name)


def prepare() -> None:
    """A launcher's first command builds, and prepares quicker starts. That one is not timed."""
    with folder_with(flock(2, 1, 1)) as folder:
        kinetic("check", folder)


def kinetic(
    command: str,
    folder: Path,
    options: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
) -> Figures:
    """One command on the folder's scenario: its seconds, peak memory and peak scratch."""
    line = [f"{HOME}/submit/kinetic", command, f"{folder}/benchmark.conf", f"--out={folder}/run"]
    return asdict(processes.watch([*line, *options], folder, environment))


def simulation(run: Path) -> Figures:
    """The numbers in the manifest of a run's only simulation, and its time an agent-step."""
    (manifest,) = run.glob("simulations/*/_manifest.json")
    details = json.loads(manifest.read_text())["details"]
    figures = {name: value for name, value in details.items() if isinstance(value, int | float)}
    rate = 1e9 * figures["step_seconds"] / (figures["agents"] * figures["steps"])
    return {**figures, **details.get("observables", {}), "ns_per_agent_step": rate}


def simulate(scenario: str, heap: str = "") -> Figures:
    with folder_with(scenario) as folder:
        options = ["--conf", f"spark.driver.memory={heap}"] if heap else []
        return kinetic("simulate", folder, options) | simulation(folder / "run")


def simulate_warm(scenario: str) -> Figures:
    """The second of two equal commands in one JVM, which has compiled its code by then."""
    with folder_with(scenario) as folder:
        command = processes.java_command("dev.kinetic.benchmarks.Twice", "-Dspark.master=local[*]")
        processes.watch([*command, f"{folder}/benchmark.conf", f"{folder}/run"], folder)
        return simulation(folder / "run")
