"""Long runs in memory, through the shuffle, and on executors of their own."""

import os
from collections.abc import Callable
from functools import partial

import commands
import processes
import tables
from processes import HOME, Figures

AGENTS = 1 << 21
STEPS = int(os.environ.get("SHUFFLE_STEPS", "1000"))


def mill(controller: str, partitions: int) -> str:
    size = f"agents = {AGENTS}, steps = {STEPS}, partitions = {partitions}"
    return commands.shipped("dorsogna-mill", f"simulation {{ {size}, controllers = {controller} }}")


def on_executors(scenario: str) -> Figures:
    """Two processes of one core, which fetch each other's files over the loopback network."""
    settings = {
        "spark.driver.memory": "512m",
        "spark.executor.extraClassPath": processes.class_path(),
        "spark.executor.extraJavaOptions": f"@{HOME}/conf/spark/java.options -XX:+UseParallelGC",
        "spark.shuffle.readHostLocalDisk": "false",
    }
    options = ["--master=local-cluster[2,1,1024]"]
    options += [f"--conf={key}={value}" for key, value in settings.items()]
    with commands.folder_with(scenario) as folder:
        # Spark's workers want a home with a folder of jars, and take all from the class path.
        (folder / "jars").mkdir()
        spark = {"SPARK_HOME": str(folder), "SPARK_SCALA_VERSION": "2.12"}
        usage = commands.kinetic("simulate", folder, options, environment=spark)
        return usage | commands.simulation(folder / "run")


def flock(partitions: int) -> str:
    return commands.flock(1 << 20, 15, 251, f"partitions = {partitions}")


def mills() -> None:
    """Left alone the mill keeps its spread, and under exact it collapses into a point."""
    header()
    for controller in ("none", "exact"):
        add_rows(f"the mill under `{controller}`", partial(mill, controller))


def flocks() -> None:
    """Cucker-Smale under exact contracts so fast that every round ends in a shuffle."""
    header()
    add_rows("Cucker-Smale under `exact`", flock)


def header() -> None:
    tables.header(
        *("", "an agent-step", "over the run in memory", "shuffled an agent-step"),
        *("the driver's peak memory", "peak scratch", "cost"),
    )


def add_rows(name: str, scenario: Callable[[int], str]) -> None:
    in_memory = commands.simulate(scenario(1), "1g")
    add_row(f"{name}, in memory", in_memory, in_memory)
    add_row("in 8 partitions", commands.simulate(scenario(8), "1g"), in_memory)
    add_row("in 8 partitions on 2 executors", on_executors(scenario(8)), in_memory)


def add_row(name: str, run: Figures, in_memory: Figures) -> None:
    tables.row(
        name,
        f"{run['ns_per_agent_step']:.1f} ns",
        tables.times(run["step_seconds"] / in_memory["step_seconds"]),
        f"{run.get('shuffled_bytes', 0) / (run['agents'] * run['steps']):.2f} bytes",
        tables.megabytes(run["peak_memory"]),
        tables.megabytes(run["peak_scratch"]),
        repr(run["cost"]),
    )
