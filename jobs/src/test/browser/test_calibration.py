"""The report of a fit to the shipped recording, whose true values its first line gives."""

import json
import math
from pathlib import Path

import pytest

SCHOOL = Path(__file__).resolve().parents[4] / "conf/recordings/school.conf"


@pytest.fixture(scope="module")
def school(kinetic, tmp_path_factory):
    folder = tmp_path_factory.mktemp("school")
    kinetic("calibrate", SCHOOL, "--out", folder, "--set", "observables.north=mean(v2)")
    return folder


def test_the_estimates_are_those_of_the_summary(kinetic, school, open_report):
    fit = json.loads(kinetic("summary", school, "--json"))["calibration"]
    report = open_report(school)

    shown = {row["Parameter"]: float(row["Estimate"]) for row in report.table("calibration")}

    values = {name: estimate["value"] for name, estimate in fit["parameters"].items()}
    assert shown == pytest.approx(values, rel=1e-3)
    assert f"R² of {fit['held_out_r2']:.3g}" in report.page.locator("h1").inner_text()
    assert f"strength = {values['strength']:.4g}" in report.page.locator(".facts").inner_text()


def test_the_figures_set_the_recording_beside_the_model(school, open_report):
    report = open_report(school)

    marks, _, fitted = (series["data"] for series in report.series("The alignment"))
    assert [value for _, value in fitted] == pytest.approx(
        [2 * math.exp(-r) for r, _ in fitted], abs=0.15
    )
    assert marks != fitted
    assert marks[-1] == pytest.approx(fitted[-1], abs=0.05)
    assert sum(density for _, density in report.lines("Residuals")["recording"]) == pytest.approx(4)
    north = report.lines("Recorded and fitted north")
    assert north["recording"][0] == north["fitted model"][0]
    assert north["recording"][-1] != north["fitted model"][-1]
    for title in ("The attraction", "The alignment", "Residuals", "Recorded and fitted north"):
        assert report.coloured_pixels(title) > 100
