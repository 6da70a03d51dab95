#!/usr/bin/env python3
"""Trains the default policy on each scenario of docs/policy.md, and compares its cost.

It ends with exit code 1 if a cost is more than 1% above its reference, or if the policy of
Sznajd's model is more than 0.02% above the optimal control in the mean field.
"""

import argparse
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
HOME = HERE.parent.parent
AGENTS = 2**17
MOST_PERCENT = 1.0
MOST_MEAN_FIELD_PERCENT = 0.02

# The best that an independent program in JAX found with the same network, by Adam on 600 clouds
# of 256 agents (2,000 for quasi-morse, leaders and obstacle), scored on 2^17 Sobol points.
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


@dataclass
class Trial:
    """One scenario under one seed."""

    launcher: Path
    name: str
    seed: int
    out: Path

    def kinetic(self, command: str, *options: str) -> None:
        places = (HERE / f"{self.name}.conf", HOME / "conf" / f"{self.name}.conf")
        scenario = next(path for path in places if path.exists())
        settings = [
            f"seed={self.seed}",
            "networks.policy.learns=policy",
            f"simulation.agents={AGENTS}",
            "simulation.controllers=[policy]",
        ]
        words = [str(self.launcher), command, str(scenario), f"--out={self.out}", "--overwrite"]
        words += [*options, *(f"--set={each}" for each in settings)]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"kinetic {command} failed on {self.name}:\n{done.stderr}")

    def details(self, output: str) -> Any:
        return json.loads((self.out / output / "_manifest.json").read_text())["details"]

    def compare(self, label: str, cost: float, reference: float, most_percent: float) -> bool:
        above = 100 * (cost / reference - 1)
        print(
            f"| {label} | {self.seed} | {cost:.6g} | {reference:.6g} | {above:+.3f} |", flush=True
        )
        return above <= most_percent

    def passes(self) -> bool:
        self.kinetic("train", "--network=policy")
        self.kinetic("simulate")
        cost = self.details("simulations/policy")["cost"]
        passed = self.compare(self.name, cost, REFERENCE[self.name], MOST_PERCENT)
        if self.name == "sznajd":
            self.kinetic("mean-field", "--set=mean-field.controllers=[policy,optimal]")
            costs = self.details("mean-field")["costs"]
            passed &= self.compare(
                "sznajd, mean field", costs["policy"], costs["optimal"], MOST_MEAN_FIELD_PERCENT
            )
        return passed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", help="all unless given: " + ", ".join(REFERENCE))
    parser.add_argument("--seeds", type=int, default=1, help="run seeds 1 to SEEDS")
    parser.add_argument("--out", type=Path, default=Path("runs/policy-table"))
    parser.add_argument("--launcher", type=Path, default=HOME / "submit" / "kinetic")
    given = parser.parse_args()
    for name in set(given.scenarios) - set(REFERENCE):
        parser.error(f"there is no scenario {name}")
    print("| Scenario | Seed | Policy | Reference | Above, % |\n|---|---|---|---|---|")
    passed = [
        Trial(given.launcher, name, seed, given.out / f"{name}-{seed}").passes()
        for name in given.scenarios or REFERENCE
        for seed in range(1, given.seeds + 1)
    ]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
