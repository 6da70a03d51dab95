"""Runs the chosen parts of the benchmark, one after the other, and prints them as Markdown."""

import argparse
import os
import platform
import time
from collections.abc import Callable

import calibration
import commands
import family
import kernels
import policy
import populations
import processes
import scale
import shuffle
import speed


def bias() -> None:
    """The agents, the seeds and the cases. Long runs of many agents get few seeds."""
    for arguments in (
        ("1000", "200", ".*"),
        ("65536", "200", ".*/18"),
        ("1048576", "12", ".*/(18|40)"),
        ("1048576", "4", ".*00"),
    ):
        processes.java("dev.kinetic.benchmarks.PairingBias", *arguments)


PARTS: dict[str, Callable[[], None]] = {
    "speed": speed.in_rounds,
    "afresh": speed.matched_afresh,
    "kuramoto": speed.kuramoto,
    "vicsek": populations.vicsek,
    "means": populations.means,
    "policy": policy.report,
    "family": family.report,
    "calibration": calibration.beside_scipy,
    "long-recording": calibration.ten_times_the_rows,
    "recovery": calibration.recovery,
    "shuffle": shuffle.mills,
    "contraction": shuffle.flocks,
    "kernels": kernels.report,
    "scale": scale.report,
    "paper": lambda: processes.java("dev.kinetic.benchmarks.PaperTimes"),
    "bias": bias,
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
