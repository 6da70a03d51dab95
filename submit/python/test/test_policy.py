"""`run.policy` against `kinetic control`, today's and that of each earlier release."""

import io
import os
import pickle
import shutil
import signal
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import kinetic
from kinetic._values import Values

pytestmark = pytest.mark.filterwarnings("ignore::kinetic.KineticWarning")

Control = Callable[..., pd.DataFrame]


@pytest.fixture
def control(
    flock: kinetic.Run, scenario: dict[str, Any], birds: pd.DataFrame, command: Callable[..., str]
) -> Control:
    """What the command prints for a network of the flock."""
    keys = Values(Path.cwd()).assignments({**scenario, "simulation.initial.file": birds})
    Path("flock.conf").write_text("\n".join(keys))

    def printed(name: str, *options: str) -> pd.DataFrame:
        text = command(
            "control", "flock.conf", "--out", flock.folder, "--controller", name, *options
        )
        return pd.read_csv(io.StringIO(text))

    return printed


@pytest.mark.parametrize(
    ("release", "folder", "name"),
    [
        ("format-1", "run", "gain"),
        ("format-1", "run", "u-rnn"),
        ("format-2", "leaders", "policy"),
        ("format-3", "leaders", "policy"),
    ],
)
def test_a_stored_network_gives_what_its_release_printed(
    fixtures: Path, release: str, folder: str, name: str
) -> None:
    policy = kinetic.open(fixtures / release / folder).policy(name)
    controls = policy.pairs(pd.read_csv(fixtures / release / "pairs.csv"))
    printed = pd.read_csv(fixtures / release / f"printed/{name}.csv").filter(regex="^u")
    pd.testing.assert_frame_equal(controls, printed, rtol=1e-7, atol=0)


@pytest.mark.parametrize("name", ["control", "next-state", "gain", "policy", "social"])
def test_agents_get_the_command_s_controls(
    flock: kinetic.Run, control: Control, awkward: str, name: str
) -> None:
    agents = flock.snapshots(name, [4]).drop(columns=["step", "time", "id"])
    agents.assign(**{"site.name": awkward}).to_csv("agents.csv", index=False)
    printed = control(name, "--agents", "agents.csv", "--time", "0.5")[["u1", "u2"]]
    controls = flock.policy(name)(0.5, agents)
    assert_allclose(controls, printed, rtol=1e-7)
    assert_array_equal(controls.any(axis=1), agents["leader"] == 1)


def test_pairs_get_the_command_s_controls(flock: kinetic.Run, control: Control) -> None:
    pairs = flock.table("samples").head(50).assign(leader_a=1, leader_b=np.arange(50) % 2)
    pairs.to_csv("pairs.csv", index=False)
    printed = control("next-state", "--pairs", "pairs.csv").filter(regex="^u")
    pd.testing.assert_frame_equal(flock.policy("next-state").pairs(pairs), printed, rtol=1e-7)


def test_the_controls_are_those_that_the_simulation_paid_for(flock: kinetic.Run) -> None:
    agents = flock.snapshots("social", [2])
    controls = flock.policy("social")(0.25, agents)
    distance = (agents["v1"] - 0.5) ** 2 + agents["v2"] ** 2
    cost = np.mean(distance + 0.05 * np.sum(controls**2, axis=1))
    assert cost == pytest.approx(flock.stats("social")["running_cost"][2], rel=1e-6)


def test_a_policy_can_be_told_a_parameter(flock: kinetic.Run) -> None:
    agents = flock.agents("none")
    usual = flock.policy("social")(0, agents)
    assert not np.allclose(flock.policy("social", {"reach": 5})(0, agents), usual)


def test_any_simulated_controller_serves_at_the_run_s_own_time_step(
    fixtures: Path, command: Callable[..., str]
) -> None:
    network = shutil.copytree(fixtures / "format-1/run/networks/gain", Path("old"))
    Path("reuse.conf").write_text("""
        model { name = sznajd, parameters.k = 3 }
        controllers { old.from = old, mine.formula = "k * (mean(x) - x)" }
        simulation { agents = 20, dt = [0.01, 0.5], controllers = [exact, old, mine] }
        mean-field.controllers = []
    """)
    run = kinetic.run("reuse.conf")
    agents = run.agents("exact")
    agents.to_csv("agents.csv", index=False)
    assert_allclose(run.policy("mine")(0, agents)[:, 0], 3 * (agents["x1"].mean() - agents["x1"]))
    for name in ["exact", "old"]:
        text = command(
            "control", "reuse.conf", "--controller", name, "--agents=agents.csv", "--time=0.2"
        )
        assert_allclose(run.policy(name)(0.2, agents), pd.read_csv(io.StringIO(text))[["u1"]])
    assert_array_equal(run.policy("exact")(0, agents, dt=0.5), run.policy("exact")(0.2, agents))
    with (network / "network.json").open("a") as file:
        file.write(" ")
    with pytest.raises(kinetic.InputError, match="has changed since the run used it"):
        run.policy("old", {"beta": 1})


def test_agents_may_be_an_array_of_any_size(flock: kinetic.Run) -> None:
    policy = flock.policy()
    assert policy.columns == ["x1", "x2", "v1", "v2", "leader"]
    rows = np.random.default_rng(2).uniform(0, 1, (20_001, 5))
    table = pd.DataFrame(rows, columns=["x", "y", "vx", "vy", "leader"])
    assert_array_equal(policy(1, rows)[-3:], policy(1, table[-3:]))
    assert policy(1, rows[:0]).shape == (0, 2)


def test_a_fault_is_named_and_spoils_no_later_call(flock: kinetic.Run) -> None:
    policy, agents = flock.policy(), flock.agents("none")
    usual = policy(0, agents)
    for time, wrong, message in [
        (0, agents.drop(columns="v2"), "there is no column v2"),
        (0, agents.assign(x2=agents["x2"].mask(agents.index == 7)), "agent 7 has x2 = NaN"),
        (0, agents.assign(v1="fast"), "column v1 is not one of numbers"),
        (0, np.zeros((3, 4)), r"x1, x2, v1, v2, leader, but has the shape \(3, 4\)"),
        (np.inf, agents, "the time must be finite"),
    ]:
        with pytest.raises(kinetic.InputError, match=message):
            policy(time, wrong)
    with pytest.warns(kinetic.KineticWarning, match="no column leader"):
        assert not policy(0, agents.drop(columns="leader")).any()
    assert_array_equal(policy(0, agents), usual)
    with pytest.raises(kinetic.InputError, match="holds no trained network polcy, only control"):
        flock.policy("polcy")
    with pytest.raises(kinetic.InputError, match=r"one pair is too few .* policy\(t, agents\)"):
        flock.policy("social").pairs(flock.table("samples"))


def test_a_copy_has_a_process_of_its_own_for_as_long_as_it_lives(flock: kinetic.Run) -> None:
    agents = flock.agents("none")
    usual = flock.policy()(0, agents)
    before = set(psutil.Process().children())
    copy = pickle.loads(pickle.dumps(flock.policy()))
    (process,) = set(psutil.Process().children()) - before
    os.kill(process.pid, signal.SIGKILL)
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    assert_array_equal(copy(0, agents), usual)
    del copy
    assert set(psutil.Process().children()) <= before
