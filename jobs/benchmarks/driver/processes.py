"""Starts the benchmark's Java classes and its peers, and watches what a process takes."""

import glob
import json
import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

BENCHMARKS = Path(__file__).resolve().parents[1]
HOME = BENCHMARKS.parents[1]
REPEATS = int(os.environ.get("REPEATS", "3"))

Figures = dict[str, float]


@dataclass
class Usage:
    seconds: float = 0
    peak_memory: int = 0
    """Resident bytes of the process itself, without its children."""
    peak_scratch: int = 0
    """Bytes of shuffle files and checkpoints."""


def class_path() -> str:
    target = BENCHMARKS / "target"
    return f"{target}/kinetic-benchmarks.jar:{(target / 'libraries.classpath').read_text()}"


def java_command(main_class: str, *options: str) -> list[str]:
    """With the options that submit/kinetic gives a local job."""
    return [
        f"{os.environ['JAVA_HOME']}/bin/java" if "JAVA_HOME" in os.environ else "java",
        f"@{HOME}/conf/spark/java.options",
        *("-XX:+UseParallelGC", "-XX:+UseTransparentHugePages"),
        f"-Dkinetic.home={HOME}",
        f"-Dlog4j2.configurationFile={HOME}/conf/spark/log4j2.properties",
        *os.environ.get("KINETIC_JAVA_OPTS", "").split(),
        *options,
        *("-cp", class_path()),
        main_class,
    ]


def java(main_class: str, *arguments: str, cwd: str | None = None) -> None:
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    subprocess.run([*java_command(main_class), *arguments], check=True, cwd=cwd, env=environment)


def peer(script: str, *arguments: int | str) -> Figures:
    command = [sys.executable, "-B", f"{BENCHMARKS}/peers/{script}.py", *map(str, arguments)]
    environment = os.environ | {"NUMBA_CACHE_DIR": f"{BENCHMARKS}/target/numba"}
    figures: Figures = json.loads(subprocess.check_output(command, env=environment))
    return figures


def in_turns(*measurements: Callable[[], Figures]) -> list[Figures]:
    """The median of each figure. Taking turns spreads the machine's moods over all of them."""
    turns = [[measure() for measure in measurements] for _ in range(REPEATS)]
    return [
        {name: median(run[name] for run in runs) for name in runs[0]}
        for runs in zip(*turns, strict=True)
    ]


def watch(command: list[str], folder: Path, environment: Mapping[str, str] | None = None) -> Usage:
    """Runs a job that keeps its output in folder/run and its scratch in folder/scratch."""
    usage, ended = Usage(), threading.Event()

    def measure(pid: int) -> None:
        while not ended.wait(0.5):
            places = ["scratch", *glob.glob("run/_work/*/resume-*", root_dir=folder)]
            scratch = sum(bytes_under(folder / place) for place in places)
            usage.peak_scratch = max(usage.peak_scratch, scratch)
            usage.peak_memory = max(usage.peak_memory, peak_memory(pid))

    log = folder / "log"
    variables = {**os.environ, "SPARK_LOCAL_DIRS": f"{folder}/scratch", **(environment or {})}
    with log.open("w") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=output, env=variables)
        watcher = threading.Thread(target=measure, args=[process.pid], daemon=True)
        watcher.start()
        status = process.wait()
        usage.seconds = time.perf_counter() - start
        ended.set()
        watcher.join()
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{log.read_text()}")
    return usage


def peak_memory(pid: int) -> int:
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()):
            return 1024 * int(found[1])
    return 0


def bytes_under(folder: Path) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(FileNotFoundError):
                total += os.path.getsize(os.path.join(parent, name))
    return total
