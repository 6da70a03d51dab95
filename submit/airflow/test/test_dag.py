"""The DAG, run to its end."""

import json


def test_every_stage_has_its_task(whole_run):
    run, _ = whole_run
    stages = ["generate", "train gain", "evaluate", "simulate exact", "simulate gain", "mean-field"]
    tasks = ["plan", "networks", "controllers", *stages, "optimum", "robustness", "report"]
    assert run.tasks == dict.fromkeys(tasks, "success")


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


def test_a_policy_alone_needs_no_samples_and_no_fit(airflow, tmp_path):
    (tmp_path / "policy.conf").write_text(
        "model { name = cucker-smale, dimension = 1 }\n"
        "networks.best { learns = policy, training { epochs = 10, batch-size = 32 } }\n"
        "simulation { agents = 100, steps = 5, controllers = [best] }"
    )
    before = airflow.folders()

    run = airflow.run("2025-03-03", scenario=str(tmp_path / "policy.conf"))

    assert run.state == "success", run.tasks
    skipped = {name for name, state in run.tasks.items() if state != "success"}
    assert skipped == {"generate", "evaluate", "mean-field", "optimum", "robustness"}
    [folder] = airflow.folders() - before
    assert {path.name for path in folder.iterdir()} == {"networks", "simulations", "report.html"}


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
