"""Fits to synthetic recordings: the time beside SciPy, and how often intervals hold the truth."""

import json
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from statistics import mean, stdev
from typing import Any

import commands
import processes
import tables
from processes import Figures
from recordings import MODELS, record

AGENTS = 100
FRAMES = 10_000
SEEDS = 40

# The start of peers/scipy_fit.py. Without noise in the model, both solve the same least squares.
START = {"strength": 6, "reach": 1 / 3, "pull": 0.9, "drive": 1 / 3}


def scenario(model: str, file: Path, start: Mapping[str, float]) -> str:
    return (
        f"{MODELS[model].scenario}\nmodel.parameters {json.dumps(start)}\n"
        f"calibration {{ file = {json.dumps(str(file))}, fit = {json.dumps(list(start))} }}\n"
    )


def details(run: Path) -> Any:
    return json.loads((run / "calibration/_manifest.json").read_text())["details"]


def with_kinetic(file: Path, *options: str) -> Figures:
    with commands.folder_with(scenario("school", file, START) + "model.noise = 0") as folder:
        usage = commands.kinetic("calibrate", folder, options)
        estimates = details(folder / "run")["parameters"]
        return usage | {name: estimate["value"] for name, estimate in estimates.items()}


def with_scipy(style: str, file: Path) -> Figures:
    with tempfile.TemporaryDirectory() as name:
        script = f"{processes.BENCHMARKS}/peers/scipy_fit.py"
        usage = processes.watch([sys.executable, "-B", script, style, str(file)], Path(name))
        estimates: Figures = json.loads(Path(name, "log").read_text().splitlines()[-1])
        return asdict(usage) | estimates


def show(name: str, result: Figures) -> None:
    estimates = (f"{result[parameter]:.5f}" for parameter in START)
    memory = tables.megabytes(result["peak_memory"])
    tables.row(name, f"{result['seconds']:.1f} s", memory, *estimates)


def beside_scipy() -> None:
    with tempfile.TemporaryDirectory() as name:
        file = Path(name, "school.csv")
        record(MODELS["school"], 1, file, AGENTS, FRAMES)
        plain, tuned, ours = processes.in_turns(
            partial(with_scipy, "plain", file),
            partial(with_scipy, "tuned", file),
            partial(with_kinetic, file),
        )
    tables.header("", "time", "peak memory", *START)
    show("SciPy, the model as written", plain)
    show("SciPy, rewritten for this model", tuned)
    show("Kinetic", ours)
    ratios = (tables.times(theirs["seconds"] / ours["seconds"]) for theirs in (plain, tuned))
    print(f"\nThe speed-ups are {' and '.join(ratios)}.")


def ten_times_the_rows() -> None:
    tables.header("rows, in a heap of 1 GB", "time", "peak memory", *START)
    for frames in (FRAMES, 10 * FRAMES):
        with tempfile.TemporaryDirectory() as name:
            file = Path(name, "school.csv")
            record(MODELS["school"], 1, file, AGENTS, frames)
            show(f"{AGENTS * frames:,}", with_kinetic(file, "--conf=spark.driver.memory=1g"))


def recovery() -> None:
    """Over the seeds, each parameter starts 3 times too high or too low in every combination."""
    with tempfile.TemporaryDirectory() as name:
        runs = {(model, s): Path(name, f"{model}-{s}") for model in MODELS for s in range(SEEDS)}
        for (model, seed), run in runs.items():
            truth = MODELS[model].truth
            start = {p: truth[p] * (3 if seed >> k & 1 else 1 / 3) for k, p in enumerate(truth)}
            file = run.with_suffix(".csv")
            record(MODELS[model], seed, file)
            run.with_suffix(".conf").write_text(scenario(model, file, start))
        command = processes.java_command("dev.kinetic.benchmarks.CalibrateAll")
        processes.watch([*command, *(f"{run}.conf" for run in runs.values())], Path(name))
        fits = {key: details(run) for key, run in runs.items()}
    tables.header("model", "converged", "parameter", "truth", "estimates", "margin", "covered")
    for model in MODELS:
        own = [fits[model, seed] for seed in range(SEEDS)]
        converged = str(sum(fit["converged"] for fit in own))
        for parameter, true in MODELS[model].truth.items():
            found = [fit["parameters"][parameter] for fit in own]
            values = [each["value"] for each in found]
            bounded = [each for each in found if each["lower"] is not None]
            margin = mean(each["upper"] - each["value"] for each in bounded)
            covered = sum(each["lower"] <= true <= each["upper"] for each in bounded)
            spread = f"{mean(values):.4g} ± {stdev(values):.2g}"
            cells = (f"{true}", spread, f"{margin:.2g}", f"{covered} of {SEEDS}")
            tables.row(model, converged, parameter, *cells)
