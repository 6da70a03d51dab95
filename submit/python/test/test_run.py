"""Running, sweeping and opening, and what each gives back."""

import json
import shutil
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import kinetic

pytestmark = pytest.mark.filterwarnings("ignore::kinetic.KineticWarning")

TINY = {"model.name": "sznajd", "simulation": {"agents": 64, "steps": 3, "controllers": ["exact"]}}


def test_the_command_is_of_the_package_s_release(command: Callable[..., str]) -> None:
    assert command("--version").split() == ["kinetic", version("kinetic")]


def test_a_shipped_scenario_runs_anywhere(capsys: pytest.CaptureFixture[str]) -> None:
    few = {"simulation.agents": 100, "simulation.controllers": ["none"], "optimum.clouds": 0}
    run = kinetic.run("conf/quickstart.conf", set=few)
    assert run.folder == Path.cwd() / "runs/quickstart"
    assert run.costs.loc["none", "agents"] == 100
    shown = capsys.readouterr().err
    assert "there is no conf/quickstart.conf here" in shown
    assert "simulations/none: 100%|" in shown


def test_the_summary_is_the_command_s(flock: kinetic.Run, command: Callable[..., str]) -> None:
    assert flock.summary == json.loads(command("summary", "--json", flock.folder))
    assert flock.costs.index.name == "controller"
    assert flock.costs.loc["gain", "cost"] == flock.stats("gain")["cost"].iloc[-1]


def test_text_stays_text(flock: kinetic.Run, birds: pd.DataFrame, awkward: str) -> None:
    assert flock.folder.name == awkward
    columns = ["id", "x1", "x2", "v1", "v2"]
    pd.testing.assert_frame_equal(flock.snapshots("none", [0])[columns], birds[columns][:30])


def test_the_same_call_computes_nothing_again(
    flock: kinetic.Run,
    scenario: dict[str, Any],
    birds: pd.DataFrame,
    capsys: pytest.CaptureFixture[str],
) -> None:
    assert kinetic.run(scenario, flock.folder, initial=birds.copy()).summary == flock.summary
    assert "done in" not in capsys.readouterr().err


def test_snapshots_come_in_the_order_of_time(flock: kinetic.Run) -> None:
    snapshots = flock.snapshots("policy")
    assert snapshots["step"].dtype == np.int64
    assert snapshots["step"].tolist() == np.repeat(range(0, 13, 2), 30).tolist()
    assert (snapshots["time"] == 0.125 * snapshots["step"]).all()
    last = snapshots.query("step == 12").drop(columns=["step", "time"]).reset_index(drop=True)
    pd.testing.assert_frame_equal(last, flock.agents("policy"))


def test_a_folder_of_the_first_release_opens(fixtures: Path) -> None:
    run = kinetic.open(shutil.copytree(fixtures / "format-1/run", "gamma=0.1"))
    printed = json.loads((fixtures / "format-1/printed/summary.json").read_text())
    assert run.costs.loc["gain", "cost"] == printed["simulations"]["gain"]["cost"]
    snapshots = run.snapshots("gain")
    assert snapshots.columns.tolist() == ["step", "time", "id", "x1"]
    assert snapshots["time"].unique().tolist() == [0, 0.02]
    assert run._repr_html_() is None and "gain" in repr(run)


def test_a_sweep_gives_back_the_values_that_it_got(awkward: str, birds: pd.DataFrame) -> None:
    birds.to_csv(f"{awkward}.csv", index=False)
    sweep = kinetic.sweep(
        {"model": {"name": "cucker-smale", "dimension": 2}, "simulation.steps": 2},
        vary={
            "simulation.initial.where.site.name": [awkward, "elsewhere"],
            "cost.control-weight": np.array([1e-05, 2]),
        },
        set={"simulation.controllers": ["exact"]},
        initial=f"{awkward}.csv",
    )
    assert sweep.costs.index.tolist() == [
        (site, weight, "exact") for site in [awkward, "elsewhere"] for weight in [1e-05, 2]
    ]
    assert sweep.costs["cost"].tolist() == sweep.table("sweep/costs")["cost"].tolist()
    assert np.isnan(sweep.costs["cost_lower"].to_numpy()).all()
    pd.testing.assert_frame_equal(kinetic.open("runs/scenario-sweep").costs, sweep.costs)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (
            {**TINY, "simulation.agent": 5},
            r"^simulation\.agent: unknown key; did you mean simulation\.agents\?$",
        ),
        ({**TINY, "simulation.dt": float("nan")}, r"^simulation\.dt: .*NaN"),
        ({"model.name": "${user.name}"}, r"^model\.name: .*\$\{user\.name\}"),
        ({**TINY, "seed": {1, 2}}, "^seed: a scenario cannot hold a set$"),
        (
            {"model.name": "sznajd", "simulation.initial.file": pd.DataFrame({"x1": [0, None]})},
            "the DataFrame of simulation.initial.file, row 2, column x1",
        ),
        ("--missing.conf", "--missing.conf"),
    ],
)
def test_a_fault_in_the_input_has_kinetic_s_message(scenario: Any, message: str) -> None:
    with pytest.raises(kinetic.InputError, match=message):
        kinetic.run(scenario)


def test_a_change_is_refused_unless_it_may_overwrite() -> None:
    kinetic.run(TINY)
    with pytest.raises(kinetic.InputError, match="differs from .*\n  seed was 1, is now 2\n"):
        kinetic.run(TINY, set={"seed": 2})
    with pytest.warns(kinetic.KineticWarning, match="10.000 is read as 10") as caught:
        run = kinetic.run(TINY, set={"simulation.agents": "10.000"}, overwrite=True)
    assert caught[0].filename == __file__
    assert len(run.agents("exact")) == 10


def test_a_missing_result_is_named(flock: kinetic.Run) -> None:
    with pytest.raises(kinetic.InputError, match="no simulation of polcy, only .*policy"):
        flock.stats("polcy")
    with pytest.raises(kinetic.InputError, match=r"snapshots' \[0, 2, .*not \[3\]"):
        flock.snapshots("none", steps=[3])
    with pytest.raises(kinetic.InputError, match="holds no calibration"):
        _ = flock.fitted
    with pytest.raises(kinetic.InputError, match="nowhere does not exist"):
        kinetic.open("nowhere")


def test_a_job_that_cannot_start_is_no_fault_of_the_input(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("KINETIC_JAVA_OPTS", "-XX:+NoSuchOption")
    with pytest.raises(kinetic.KineticError, match="exit code 1.\n.*NoSuchOption") as caught:
        kinetic.run(TINY)
    assert not isinstance(caught.value, kinetic.InputError)
