"""What a report shows of uncertain parameters, of a law in a formula and of a stored network."""

import json

import pytest
from test_report import rows


def test_cost_is_plotted_against_each_uncertain_parameter(run_of, kinetic, open_report):
    folder = run_of("gusty")
    report = open_report(folder)

    stored = rows(folder / "robustness", controller="soft")
    for title, value in (("Cost against grip", "value1"), ("Cost against gust", "value2")):
        assert report.axis_names(title)[1] == "cost (log scale)"
        points = sorted(mark["value"] for mark in report.lines(title)["soft"])
        expected = sorted([row[value], row["cost"]] for row in stored)
        assert [x for x, _ in points] == pytest.approx([x for x, _ in expected])
        assert [10**y for _, y in points] == pytest.approx([y for _, y in expected])

    summary = json.loads(kinetic("summary", folder, "--json"))["robustness"]
    table = {row["Controller"]: row for row in report.table("robustness")}
    assert float(table["soft"]["Mean cost"]) == pytest.approx(summary["soft"]["mean"], rel=1e-5)
    assert table["soft"]["Worst at"].split() == ["grip", "=", "0.5,", "gust", "=", "2"]
    assert table["stiff"]["Worst cost"] == "diverges"
    assert table["stiff"]["Draws that diverged"] == f"{summary['stiff']['diverged']} of 16"
    lost = [each for each in report.series("Cost against grip") if each["name"] == "stiff"][1]
    assert len(lost["data"]) == summary["stiff"]["diverged"]
    assert all(15 * mark["value"][0] > 2 / 0.1 for mark in lost["data"])


def test_a_law_and_a_stored_network_say_what_they_are(run_of, open_report):
    page = open_report(run_of("gusty")).page

    assert "soft: the law u = -3 * x" in page.inner_text(".cast").replace("\n", "")
    assert "simulation.steps was 2, is now 60" in page.inner_text("#stored-networks")
