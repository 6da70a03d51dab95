"""Small real runs, made with the launcher, and their reports in headless Chromium."""

import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest
from playwright.sync_api import Browser, sync_playwright
from report_page import ReportPage

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parents[3] / "submit" / "kinetic"


def launch(*arguments: str | Path) -> str:
    done = subprocess.run([LAUNCHER, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="session")
def kinetic() -> Callable[..., str]:
    return launch


@pytest.fixture(scope="session")
def run_of(tmp_path_factory: pytest.TempPathFactory) -> Callable[[str], Path]:
    """The run folder of one of the scenarios beside this file. Each runs once."""
    root = tmp_path_factory.mktemp("runs")

    def run(scenario: str) -> Path:
        folder = root / scenario
        if not folder.exists():
            printed = launch("run", HERE / f"{scenario}.conf", "--out", folder)
            assert printed.rstrip().endswith(str(folder / "report.html"))
        return folder

    return run


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert path, "install chromium, or set CHROMIUM to a browser's path"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_report(browser: Browser) -> Iterator[Callable[..., ReportPage]]:
    """Opens a folder's report offline. The test fails on any console message or request."""
    pages: list[ReportPage] = []

    def open_folder(folder: Path, **device: Any) -> ReportPage:
        # A locale with decimal commas, which the page must not follow.
        context = browser.new_context(offline=True, locale="de-DE", **device)
        pages.append(ReportPage(context.new_page(), folder / "report.html"))
        return pages[-1]

    yield open_folder
    for report in pages:
        report.page.context.close()
    assert [fault for page in pages for fault in page.faults] == []
