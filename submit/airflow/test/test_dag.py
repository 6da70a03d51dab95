"""The DAG, run to its end."""

import json
import math

import pytest


def test_every_stage_has_its_task(whole_run):
    run, _ = whole_run
    stages = ["generate", "train gain", "evaluate", "simulate exact", "simulate gain", "mean-field"]
    tasks = ["check", "plan", "networks", "controllers", *stages, "optimum", "robustness", "report"]
    assert run.tasks == dict.fromkeys(tasks, "success") | {"calibrate": "skipped"}


def test_the_outputs_are_whole(whole_run):
    _, folder = whole_run
    outputs = {str(m.parent.relative_to(folder)) for m in folder.rglob("_manifest.json")}
    simulations = {"simulations/exact", "simulations/gain"}
    yardsticks = {"fit", "mean-field", "optimum", "robustness"}
    assert outputs == {"samples", "networks/gain", "population"} | simulations | yardsticks
    assert "</html>" in (folder / "report.html").read_text()


def test_a_retry_resumes(whole_run):
    run, _ = whole_run
    assert run.attempts["generate"] == 2
    assert run.log.count("samples: started") == 1


def test_parameters_pass_through_no_shell_and_no_template(airflow, whole_run):
    _, folder = whole_run
    manifest = json.loads((folder / "samples/_manifest.json").read_text())
    assert manifest["settings"]["samples.count"] == 400
    assert not list(airflow.home.rglob("by-a-shell"))


def test_the_schedule_is_the_configured_one(airflow, whole_run):
    assert airflow.query("select timetable_summary from dag") == [("0 3 * * *",)]


def test_a_new_recording_leads_to_a_new_fit_and_a_policy_with_no_samples(airflow, tmp_path):
    """Each agent loses a tenth of its position in a frame of 0.05, so the rate is 2."""
    rows = (
        f"{frame},{agent},{(agent - 4.5) * 0.9**frame + 0.001 * math.sin(agent + 7 * frame**2)}\n"
        for frame in range(20)
        for agent in range(10)
    )
    (tmp_path / "new.csv").write_text("frame,id,x\n" + "".join(rows))
    (tmp_path / "fit.conf").write_text(
        'model { name = custom, order = 1, dimension = 1, self = "-rate", parameters.rate = 1 }\n'
        "calibration { file = old.csv, time-per-frame = 0.05, fit = [rate] }\n"
        "networks.best { learns = policy, training { epochs = 10, batch-size = 32 } }\n"
        "simulation { steps = 5, controllers = [best] }, mean-field.controllers = []\n"
        "robustness { draws = 2, agents = 16 }"
    )
    before = airflow.folders()

    run = airflow.run(
        "2025-03-04",
        scenario=str(tmp_path / "fit.conf"),
        overrides=[f"calibration.file={tmp_path / 'new.csv'}"],
    )

    assert run.state == "success", run.tasks
    skipped = {name for name, state in run.tasks.items() if state != "success"}
    assert skipped == {"generate", "evaluate", "mean-field", "optimum"}
    [folder] = airflow.folders() - before
    outputs = {"recording", "calibration", "population", "networks", "simulations", "robustness"}
    assert {path.name for path in folder.iterdir()} == outputs | {"report.html"}
    fit = json.loads((folder / "calibration/_manifest.json").read_text())
    rate = fit["details"]["parameters"]["rate"]
    assert rate["value"] == pytest.approx(2, rel=0.01)
    policy = json.loads((folder / "networks/best/_manifest.json").read_text())
    assert policy["settings"]["uncertain.rate"] == [rate["lower"], rate["upper"]]
    assert "held-out frames of the recording" in (folder / "report.html").read_text()


def test_a_failing_stage_fails_its_own_run_with_no_retry(airflow, tmp_path):
    before = airflow.folders()
    # The bad row lies beyond those that the plan's check reads.
    (tmp_path / "agents.csv").write_text("x1\n" + "0.5\n" * 30_000 + "none\n")
    (tmp_path / "bad.conf").write_text(
        "model.name = sznajd, mean-field.controllers = []\n"
        "simulation { controllers = [none, exact], initial.file = agents.csv }"
    )

    run = airflow.run("2025-03-02", scenario=str(tmp_path / "bad.conf"))

    assert run.state == "failed"
    assert run.tasks["generate"] == "skipped"
    for name in ("simulate none", "simulate exact"):
        assert (run.tasks[name], run.attempts[name]) == ("failed", 1)
    assert run.tasks["report"] == "upstream_failed"
    assert "agents.csv, row 30002" in run.log
    [folder] = airflow.folders() - before
    assert not (folder / "report.html").exists()
