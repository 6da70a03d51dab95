"""Runs the chosen parts of the benchmark, one after the other, and prints them as Markdown."""

import argparse
import os
import platform
from collections.abc import Callable

import kernels
import processes
import scale
import speed

PARTS: dict[str, Callable[[], None]] = {
    "speed": speed.report,
    "kernels": kernels.report,
    "scale": scale.report,
    "paper": lambda: processes.java("dev.kinetic.benchmarks.PaperTimes"),
    "noise": lambda: processes.java("dev.kinetic.benchmarks.RoundsNoise"),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="run")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    chosen = parser.parse_args().parts or list(PARTS)
    for unknown in set(chosen) - set(PARTS):
        parser.error(f"there is no part '{unknown}'; choose from {', '.join(PARTS)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    for name in chosen:
        print(f"\n## {name}\n", flush=True)
        PARTS[name]()


if __name__ == "__main__":
    main()
