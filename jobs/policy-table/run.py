#!/usr/bin/env python3
"""Trains the default policy on each scenario of docs/policy.md, and sets its cost beside the reference.

It ends with exit code 1 if a cost is more than 1% above its reference, or if the policy of Sznajd's
model is more than 0.02% above the optimal control in the mean field.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
HOME = HERE.parent.parent
AGENTS = 2**17
MOST_PERCENT = 1.0
MOST_MEAN_FIELD_PERCENT = 0.02

# The best that an independent program in JAX found with the same network, by Adam on 600 clouds of 256
# agents (2,000 for quasi-morse, leaders and obstacle), scored on 2^17 Sobol points with random pairs.
REFERENCE = {
    "quickstart": 2.4936,
    "cucker-smale": 12.497,
    "quasi-morse": 0.5526,
    "sznajd": 0.08905,
    "dorsogna-mill": 3.010,
    "costly-flocks": 0.7508,
    "slow-camps": 1.269,
    "noisy-sznajd": 0.930,
    "leaders": 8.278,
    "obstacle": 7.763,
    "sparse": 0.2979,
}


def kinetic(command: str, name: str, seed: int, out: Path, *options: str) -> None:
    scenario = next(
        path for path in (HERE / f"{name}.conf", HOME / "conf" / f"{name}.conf") if path.exists()
    )
    settings = [
        f"seed={seed}",
        "networks.policy.learns=policy",
        f"simulation.agents={AGENTS}",
        "simulation.controllers=[policy]",
    ]
    words = [HOME / "submit" / "kinetic", command, scenario, "--out", out, "--overwrite", *options]
    done = subprocess.run(
        [*words, *(f"--set={each}" for each in settings)],
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        sys.exit(f"kinetic {command} failed on {name}:\n{done.stderr}")


def manifest(output: Path) -> Any:
    return json.loads((output / "_manifest.json").read_text())


def measure(name: str, seed: int, out: Path) -> bool:
    """Prints a scenario's rows, and says whether they are close enough to the reference."""
    kinetic("train", name, seed, out, "--network", "policy")
    kinetic("simulate", name, seed, out)
    seconds = manifest(out / "networks" / "policy")["seconds"]
    cost = manifest(out / "simulations" / "policy")["details"]["cost"]
    above = 100 * (cost / REFERENCE[name] - 1)
    print(
        f"| {name} | {seed} | {cost:.5g} | {REFERENCE[name]} | {above:+.2f} | {seconds:.1f} |",
        flush=True,
    )
    if name != "sznajd":
        return above <= MOST_PERCENT
    kinetic("mean-field", name, seed, out, "--set=mean-field.controllers=[policy,optimal]")
    costs = manifest(out / "mean-field")["details"]["costs"]
    gap = 100 * (costs["policy"] / costs["optimal"] - 1)
    print(
        f"| sznajd, mean field | {seed} | {costs['policy']:.7g} | {costs['optimal']:.7g} | {gap:+.4f} | |",
        flush=True,
    )
    return bool(above <= MOST_PERCENT and gap <= MOST_MEAN_FIELD_PERCENT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "scenarios", nargs="*", metavar="SCENARIO", help="all unless given: " + ", ".join(REFERENCE)
    )
    parser.add_argument("--seeds", type=int, default=1, help="run seeds 1 to SEEDS")
    parser.add_argument("--out", type=Path, default=Path("runs/policy-table"))
    given = parser.parse_args()
    for name in set(given.scenarios) - set(REFERENCE):
        parser.error(f"there is no scenario {name}")
    print(
        "| Scenario | Seed | Policy | Reference | Above, % | Training, s |\n|---|---|---|---|---|---|"
    )
    passed = [
        measure(name, seed, given.out / f"{name}-{seed}")
        for name in given.scenarios or REFERENCE
        for seed in range(1, given.seeds + 1)
    ]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
