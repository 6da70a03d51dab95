"""Small real runs of the installed package, outside the checkout."""

import subprocess
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import kinetic

AWKWARD = 'Zoë\'s "flock" ${HOME} $(id) ${a}${b} “一”, [x=1]* \\ #%20'


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def awkward() -> str:
    """Text that a shell, HOCON or Hadoop would take for more than text."""
    return AWKWARD


@pytest.fixture(scope="session")
def fixtures() -> Path:
    """The run folders that each release wrote."""
    return Path(__file__).resolve().parents[3] / "jobs/src/test/resources"


@pytest.fixture(scope="session")
def command() -> Callable[..., str]:
    def call(*arguments: str | Path) -> str:
        done = subprocess.run(["kinetic", *arguments], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return call


@pytest.fixture(scope="session")
def birds() -> pd.DataFrame:
    """Forty agents of two sites, with ids that are text."""
    table = pd.DataFrame(
        np.random.default_rng(1).uniform(-1, 1, (40, 4)), columns=["x1", "x2", "v1", "v2"]
    )
    table["id"] = [f"{AWKWARD} {number}" for number in range(40)]
    table["site.name"] = [AWKWARD] * 30 + ["elsewhere"] * 10
    table["leader"] = np.arange(40) % 3 > 0
    return table


@pytest.fixture(scope="session")
def scenario() -> dict[str, Any]:
    """Every kind of network, on a problem in which a control needs more than the layers."""
    small = {"layers": [{"units": 4, "activation": "tanh"}], "training.epochs": 2}
    return {
        "model": {
            "name": "custom",
            "dimension": np.int64(2),
            "parameters": {"reach": np.float32(0.5), "pull": 1e-05},
            "alignment": "1 / (1 + (r / reach)²)",
            "attraction": "pull",
            "traits.leader": 0,
            "actuation": "leader",
        },
        "cost": {"target": np.array([0.5, 0]), "control-weight": 0.05, "control-limit": 3},
        "samples": {"count": 200, "test-count": 20, "box": (-2, 2)},
        "networks": {
            **{kind: {"learns": kind, **small} for kind in ["control", "next-state", "gain"]},
            "policy": {"learns": "policy", **small},
            "social": {
                "learns": "policy",
                "sees": ["v - mean(v)", "others(1, reach)", "leader", "pull"],
                **small,
            },
        },
        "simulation": {"steps": 12, "dt": 0.125, "snapshot-every": 2},
        "simulation.initial.where": {"site.name": AWKWARD},
    }


@pytest.fixture(scope="session")
def flock(
    scenario: dict[str, Any], birds: pd.DataFrame, tmp_path_factory: pytest.TempPathFactory
) -> kinetic.Run:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kinetic.KineticWarning)  # Two epochs train badly.
        folder = tmp_path_factory.mktemp("runs") / AWKWARD
        return kinetic.run(scenario, out=folder, initial=birds, progress=False)
