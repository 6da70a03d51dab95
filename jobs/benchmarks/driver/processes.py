"""Starts Kinetic's jobs and the benchmark's Java classes."""

import glob
import json
import os
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

BENCHMARKS = Path(__file__).resolve().parents[1]
HOME = BENCHMARKS.parents[1]


@dataclass(frozen=True)
class Job:
    """A whole `kinetic simulate`, of Cucker-Smale under exact control."""

    ns_per_agent_step: float
    other_seconds: float
    """The JVM and Spark starting, the population being drawn and the tables being written."""
    cost: float
    peak_memory: int
    peak_scratch: int


def java(main_class: str, *arguments: str, cwd: str | None = None) -> None:
    target = BENCHMARKS / "target"
    libraries = (target / "libraries.classpath").read_text()
    subprocess.run(
        [
            Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java",
            f"@{HOME}/conf/spark/java.options",
            f"-Dkinetic.home={HOME}",
            f"-Dlog4j2.configurationFile={HOME}/conf/spark/log4j2.properties",
            *("-cp", f"{target}/kinetic-benchmarks.jar:{libraries}"),
            main_class,
            *arguments,
        ],
        check=True,
        cwd=cwd,
        env=os.environ | {"OMP_NUM_THREADS": "1"},
    )


def simulate(agents: int, dimension: int, steps: int, settings: str = "", heap: str = "") -> Job:
    """Settings are further keys of the scenario's `simulation` block."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        scenario = folder / "benchmark.conf"
        scenario.write_text(
            f"model {{ name = cucker-smale, dimension = {dimension} }}\n"
            f"simulation {{ agents = {agents}, steps = {steps}, controllers = [exact]\n"
            f"{settings} }}"
        )
        command = [f"{HOME}/submit/kinetic", "simulate", str(scenario), f"--out={folder}/run"]
        command += ["--conf", f"spark.local.dir={folder}/scratch"]
        command += ["--conf", f"spark.driver.memory={heap}"] if heap else []
        start = time.perf_counter()
        memory, scratch = watch(command, folder)
        seconds = time.perf_counter() - start
        manifest = json.loads((folder / "run/simulations/exact/_manifest.json").read_text())
    stepping = manifest["details"]["step_seconds"]
    rate = 1e9 * stepping / (agents * steps)
    return Job(rate, seconds - stepping, manifest["details"]["cost"], memory, scratch)


def watch(command: list[str], folder: Path) -> tuple[int, int]:
    """Runs a job, and returns its peak resident memory and the peak of shuffles and checkpoints."""
    sizes = [0]
    ended = threading.Event()

    def measure() -> None:
        while not ended.wait(0.5):
            places = ["scratch", *glob.glob("run/_work/*/resume-*", root_dir=folder)]
            sizes.append(sum(bytes_under(folder / place) for place in places))

    log = folder / "log"
    with log.open("w") as output:
        process = subprocess.Popen(command, stdout=output, stderr=output)
        watcher = threading.Thread(target=measure, daemon=True)
        watcher.start()
        _, status, usage = os.wait4(process.pid, 0)
        ended.set()
        watcher.join()
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{log.read_text()}")
    return 1024 * usage.ru_maxrss, max(sizes)


def bytes_under(folder: Path) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(FileNotFoundError):
                total += os.path.getsize(os.path.join(parent, name))
    return total
