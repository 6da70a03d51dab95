#!/usr/bin/env python3
"""Trains the default policy on each scenario of docs/policy.md, and compares its cost.

It ends with exit code 1 if a cost is too far above its reference: 1% for the shipped kinds of
problem, and 2% for the hard ones and for each member of a family. So it does if the policy of
Sznajd's model is more than 0.02% above the optimal control in the mean field. docs/policy.md gives
the source of each reference.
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
# The count of leaders among 2^18 agents still moves a cost by nearly a percent.
AGENTS_IN_A_FAMILY = 2**20
MOST_PERCENT = 1.0
MOST_PERCENT_IF_HARD = 2.0
MOST_MEAN_FIELD_PERCENT = 0.02

# From jax_reference.py, with the same layers, by Adam on 600 clouds of 256 agents (2,000 for
# quasi-morse, leaders and obstacle), scored on 2^17 Sobol points.
SHIPPED = {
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
HARD = {
    "systemic": 0.01160,
    "bottleneck": 16.07,
    "corridor": 61.2,
    "wide": 28.571,
    "door": 4.51,
    "door-time": 3.12,
    "units": 7.43e6,
    "stiff": 0.290,
    "ring": 2.731,
    "rare": 0.875,
}
REFERENCE = SHIPPED | HARD

# From `jax_family.py NAME specialists` in jobs/benchmarks/peers: a policy for each member alone.
FAMILIES = {
    "any-flock": {
        "drift=0, spread=3": 2.694,
        "drift=8, spread=3": 2.694,
        "drift=-4, spread=1.2": 0.4311,
        "drift=3, spread=3.8": 4.323,
    },
    "any-leaders": {
        "heading=0, strength=1, gust=0": 8.278,
        "heading=0.8, strength=1, gust=0": 2.521,
        "heading=-0.8, strength=1.3, gust=0": 15.96,
        "heading=0, strength=0.6, gust=0.4": 11.88,
        "heading=0.5, strength=1.4, gust=-0.4": 2.218,
    },
}
SCENARIOS = [*REFERENCE, *FAMILIES]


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
            "simulation.controllers=[policy]",
        ]
        if self.name in SHIPPED:
            settings.append(f"simulation.agents={AGENTS}")
        words = [str(self.launcher), command, str(scenario), f"--out={self.out}", "--overwrite"]
        words += [*options, *(f"--set={each}" for each in settings)]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"kinetic {command} failed on {self.name}:\n{done.stderr}")

    def manifest(self, output: str) -> Any:
        return json.loads((self.out / output / "_manifest.json").read_text())

    def compare(self, label: str, cost: float, reference: float, most_percent: float) -> bool:
        above = 100 * (cost / reference - 1)
        trained = self.manifest("networks/policy")
        cells = [label, str(self.seed), f"{cost:.6g}", f"{reference:.6g}", f"{above:+.3f}"]
        cells += [str(trained["details"]["epochs"]), f"{trained['seconds']:.1f}"]
        print("|", " | ".join([*cells, "; ".join(trained["warnings"])]), "|", flush=True)
        return above <= most_percent

    def serves(self, member: str, reference: float) -> bool:
        values = f"--set=model.parameters={{{member}}}"
        self.kinetic("simulate", values, f"--set=simulation.agents={AGENTS_IN_A_FAMILY}")
        cost = self.manifest("simulations/policy")["details"]["cost"]
        return self.compare(f"{self.name}, {member}", cost, reference, MOST_PERCENT_IF_HARD)

    def passes(self) -> bool:
        self.kinetic("train", "--network=policy")
        if self.name in FAMILIES:
            served = [self.serves(*member) for member in FAMILIES[self.name].items()]
            return all(served)
        self.kinetic("simulate")
        cost = self.manifest("simulations/policy")["details"]["cost"]
        most = MOST_PERCENT if self.name in SHIPPED else MOST_PERCENT_IF_HARD
        passed = self.compare(self.name, cost, REFERENCE[self.name], most)
        if self.name == "sznajd":
            self.kinetic("mean-field", "--set=mean-field.controllers=[policy,optimal]")
            costs = self.manifest("mean-field")["details"]["costs"]
            passed &= self.compare(
                "sznajd, mean field", costs["policy"], costs["optimal"], MOST_MEAN_FIELD_PERCENT
            )
        return passed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", help="all unless given: " + ", ".join(SCENARIOS))
    parser.add_argument("--seeds", type=int, default=1, help="run seeds 1 to SEEDS")
    parser.add_argument("--out", type=Path, default=Path("runs/policy-table"))
    parser.add_argument("--launcher", type=Path, default=HOME / "submit" / "kinetic")
    given = parser.parse_args()
    for name in set(given.scenarios) - set(SCENARIOS):
        parser.error(f"there is no scenario {name}")
    print("| Scenario | Seed | Policy | Reference | Above, % | Epochs | Seconds | Warnings |")
    print("|---" * 8 + "|")
    passed = [
        Trial(given.launcher, name, seed, given.out / f"{name}-{seed}").passes()
        for name in given.scenarios or SCENARIOS
        for seed in range(1, given.seeds + 1)
    ]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
