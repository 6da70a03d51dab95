"""What a report shows of the optimum, a policy, a domain, traits, costs and observables."""

import json
import math
from itertools import pairwise

import pytest
from test_report import HERE, column, rows

DARKEST_WHITE = 245


def test_the_pair_law_is_set_against_the_optimum(run_of, kinetic, open_report):
    folder = run_of("cucker-smale")
    report = open_report(folder)

    summary = json.loads(kinetic("summary", folder, "--json"))
    exact = summary["simulations"]["exact"]
    above = 100 * (exact["cost"] / summary["optimum"]["cost"] - 1)
    assert exact["above_optimum_percent"] == pytest.approx(above)
    assert f"{above:.3g}% more than the optimum" in report.page.inner_text("h1")
    assert report.table("results")[1]["Above the optimum"] == f"+{above:.3g}%"
    assert report.page.inner_text(".advice code").startswith("networks.policy.learns = policy")


def test_the_room_has_its_boundaries_traits_and_hill(run_of, open_report):
    folder = run_of("room")
    report = open_report(folder)

    report.slide("agents", 0)
    series = report.series("Swarm under none")
    by_id = {each["id"]: each["data"] for each in series}
    assert set(column(by_id["boundary-x1"], 0)) == {-2, 2, None}
    assert set(column(by_id["boundary-x2"], 1)) == {-1, 1, None}

    agents = rows(folder / "simulations/none/tracks", step=0)[:300]
    groups = {each["name"]: each["data"] for each in series if each["type"] == "scatter"}
    for kind in (0, 1):
        stored = [agent["x1"] for agent in agents if agent["kind"] == kind]
        assert column(groups[f"kind = {kind}"], 0) == pytest.approx(stored, rel=1e-3)

    # No agent starts beyond x1 = 1, so only the cost colours these points.
    assert report.brightness("Swarm under none", [1.15, 0.5]) < 200
    assert report.brightness("Swarm under none", [1.15, -0.6]) > DARKEST_WHITE
    assert report.brightness("Swarm under none", [-1.15, 0.5]) > DARKEST_WHITE


def test_the_room_has_its_policy_and_measurements_but_no_goal(run_of, open_report):
    folder = run_of("room")
    report = open_report(folder)

    text = report.page.inner_text("header") + report.page.inner_text("#results")
    assert "does not see model.force, model.noise, the walls" in text
    assert not any(word in text for word in ("consensus", "Goal", "distance"))
    stats = rows(folder / "simulations/policy/stats")
    for title, key in (("Share under control", "controlled_share"), ("east over", "east")):
        shown = column(report.lines(title)["policy"], 1)
        assert shown == pytest.approx([row[key] for row in stats], rel=1e-4)
    curve = [row["validation_cost"] for row in rows(folder / "networks/policy/curve")]
    shown = column(report.lines("Learning curve")["validation"], 1)
    assert shown == pytest.approx(curve, rel=1e-4)
    assert "kind = 1" in report.page.inner_text("#control-field")
    arrows = report.series("Control u(x) at")[0]["data"]
    assert max(math.hypot(ux, uy) for _, _, ux, uy in arrows) > 0


def test_the_terminal_cost_has_a_column(run_of, open_report):
    folder = run_of("room")
    for result in open_report(folder).table("results"):
        agents = rows(folder / "simulations" / result["Controller"] / "agents")
        mean = sum(0.3 * agent["x1"] ** 2 for agent in agents) / len(agents)
        assert float(result["Terminal part"]) == pytest.approx(mean, rel=1e-3)
    assert "Terminal part" not in open_report(run_of("cucker-smale")).table("results")[0]


def test_a_circle_has_no_path_across_its_seam_and_no_cost(run_of, open_report):
    report = open_report(run_of("circle"))

    paths = [column(each["data"], 1) for each in report.series("Paths")[:80]]
    assert all(None in path for path in paths), "the drift takes every agent through the seam"
    steps = [abs(b - a) for path in paths for a, b in pairwise(path) if None not in (a, b)]
    assert max(steps) < math.pi
    assert "order" in report.page.inner_text("h1")
    assert report.page.locator("h2").all_inner_texts() == [
        "Observables",
        "Agents",
        "Density",
        "Record",
    ]


def test_a_sweep_draws_a_phase_diagram(kinetic, open_report, tmp_path):
    varied = ["--vary", "model.parameters.K=4,0,1", "--vary", "seed=1,2"]
    kinetic("sweep", HERE / "circle.conf", *varied, "--out", tmp_path)
    report = open_report(tmp_path)

    assert report.titles() == ["Last value of order"]
    points, whiskers, _ = [each["data"] for each in report.series("Last value of order")]
    stored = sorted(rows(tmp_path / "sweep/observables"), key=lambda row: row["value1"])
    assert column(points, 0) == [0, 1, 4]
    for drawn, key in ((column(points, 1), "last"), (column(whiskers, 2), "last_upper")):
        assert drawn == pytest.approx([row[key] for row in stored])
