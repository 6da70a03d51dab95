"""The example notebook on a real kernel, and its report in Chromium."""

import os
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect, sync_playwright

import kinetic

EXAMPLE = Path(__file__).resolve().parents[1] / "example.ipynb"


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("notebook")


@pytest.fixture(scope="module")
def outputs(folder: Path) -> list[nbformat.NotebookNode]:
    notebook = nbformat.read(EXAMPLE, as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def html_with(outputs: list[nbformat.NotebookNode], text: str) -> str:
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    (page,) = [page for page in pages if text in page]
    return page


def test_it_shows_bars_and_a_movie_and_no_warning(outputs: list[nbformat.NotebookNode]) -> None:
    printed = "".join(output.get("text", "") for output in outputs)
    assert "networks/policy: 100%|" in printed
    assert "Warning" not in printed
    assert html_with(outputs, "new Animation").count("data:image/png") == 30


@pytest.mark.usefixtures("outputs")
def test_it_finds_the_truth_and_beats_the_rule_of_thumb(folder: Path) -> None:
    fitted = kinetic.open(folder / "runs/fit").parameters
    for name, truth in {"follow": 2.0, "drag": 0.5, "swerve": 0.3}.items():
        assert 0 < fitted.loc[name, "lower"] < truth < fitted.loc[name, "upper"]
    worst = kinetic.open(folder / "runs/lake").robustness["worst"]
    assert worst["policy"] < worst["by-hand"] < worst["none"]


def test_the_report_works_inside_a_page(outputs: list[nbformat.NotebookNode], folder: Path) -> None:
    file = folder / "notebook.html"
    file.write_text('<meta charset="utf-8">' + html_with(outputs, "<iframe"), encoding="utf-8")
    faults: list[str] = []
    with sync_playwright() as playwright:
        path = os.environ.get("CHROMIUM") or shutil.which("chromium")
        page = playwright.chromium.launch(executable_path=path).new_page(offline=True)
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error.message))
        page.goto(file.as_uri())
        report = page.frame_locator("iframe")
        expect(report.locator("main")).to_contain_text("by-hand")
        link = report.locator("nav a").last
        section = report.locator(str(link.get_attribute("href")))
        link.click()
        expect(section).to_be_in_viewport()
    assert faults == []
