"""Runs the chosen parts of the benchmark, one after the other, and prints them as Markdown."""

import argparse
import os
import platform
import time
from collections.abc import Callable

import commands
import kernels
import policy
import processes
import release
import scale
import shuffle
import speed


def collapse() -> None:
    """The one case with a bias that can be measured, on larger islands and on real ones."""
    for island_bits in ("13", "16"):
        processes.java(
            "dev.kinetic.benchmarks.IslandBias", island_bits, "12", "dorsogna-mill/exact/400"
        )


PARTS: dict[str, Callable[[], None]] = {
    "speed": speed.in_rounds,
    "afresh": speed.matched_afresh,
    "kuramoto": speed.kuramoto,
    "policy": policy.report,
    "small": release.small,
    "release": release.steps,
    "shuffle": shuffle.report,
    "kernels": kernels.report,
    "scale": scale.report,
    "paper": lambda: processes.java("dev.kinetic.benchmarks.PaperTimes"),
    "bias": lambda: processes.java("dev.kinetic.benchmarks.IslandBias"),
    "collapse": collapse,
    "noise": lambda: processes.java("dev.kinetic.benchmarks.RoundsNoise"),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="run")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    chosen = parser.parse_args().parts or list(PARTS)
    for unknown in set(chosen) - set(PARTS):
        parser.error(f"there is no part '{unknown}'; choose from {', '.join(PARTS)}")
    commands.prepare()
    print(f"{platform.platform()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    for name in chosen:
        print(f"\n## {name}\n", flush=True)
        start = time.perf_counter()
        PARTS[name]()
        print(f"\nThis part took {time.perf_counter() - start:.0f} s.")


if __name__ == "__main__":
    main()
