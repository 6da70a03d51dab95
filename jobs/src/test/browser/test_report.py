"""The reports of real runs, compared with the tables that pyarrow reads from their folders."""

import math
import re
import shutil
from pathlib import Path

import pytest
from pyarrow import parquet

HERE = Path(__file__).resolve().parent
EVERY_RUN = ["Variance of", "Running cost", "Density under none", "Density under exact"]
EVERY_RUN += ["Snapshot at", "The pair's path", "The pair's convergence"]
SWARM = ["Marginal of velocity v₁", "Marginal of velocity v₃", "Swarm under exact"]
SWARM += ["Velocities under exact", "The pair's path in a plane"]
OPINIONS = ["Paths under exact", "Mean-field running cost", "Density f(t, x)", "Control u(t, x)"]
OPINIONS += ["Both methods under exact", "Learning curve of gain"]
PLANE = ["Marginal of state x₂", "Swarm under exact"]
FIGURES = {"sznajd": OPINIONS, "cucker-smale": SWARM, "quasi-morse": SWARM, "formula": PLANE}


def rows(table, **wanted):
    found = parquet.read_table(table).to_pylist()
    return [row for row in found if all(row[key] == value for key, value in wanted.items())]


def as_float(text):
    plain = text.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", "×"))
    return float(re.sub(r"(.*)10-", lambda match: f"{match[1] or 1}e-", plain))


def column(points, index):
    return [point[index] for point in points]


@pytest.mark.parametrize("scenario", FIGURES)
def test_every_figure_is_drawn_and_labelled(scenario, run_of, open_report):
    folder = run_of(scenario)
    report = open_report(folder)

    assert (folder / "report.html").stat().st_size < 5_000_000
    assert "does best" in report.page.inner_text("h1")
    assert "the population reaches" in report.page.inner_text("header")
    assert "The Apache Software Foundation" in report.page.locator("footer pre").text_content()
    for start in EVERY_RUN + FIGURES[scenario]:
        assert any(title.startswith(start) for title in report.titles()), start
    if scenario != "sznajd":
        report.slide("agents", 0)  # At the end, a controlled swarm is a single dot.
    colours = set()
    for title in report.titles():
        assert all(report.axis_names(title)), title
        assert all(series["data"] for series in report.series(title)), title
        # The uncontrolled population is drawn in grey.
        assert "none" in title or report.coloured_pixels(title) > 40, title
        colours |= {line["color"] for line in report.series(title) if line.get("name") == "exact"}
    assert len(colours) == 1


@pytest.mark.parametrize("scenario", FIGURES)
def test_results_and_curves_are_those_of_the_tables(scenario, run_of, open_report):
    folder = run_of(scenario)
    report = open_report(folder)

    results = report.table("results")
    assert [row["Goal"] == "not reached" for row in results[:2]] == [True, False]
    for result in results:
        name = result["Controller"]
        stats = rows(folder / "simulations" / name / "stats")
        assert float(result["Cost"]) == pytest.approx(stats[-1]["cost"], rel=1e-5)
        mean = [value for key, value in stats[-1].items() if key.removeprefix("mean").isdigit()]
        assert as_float(result["Final |mean|"]) == pytest.approx(math.hypot(*mean), rel=0.01, abs=0)
        at = {round(row["time"], 6): row for row in stats}
        costs = report.lines("Running cost")[name]
        assert len(costs) == min(len(stats), 600)
        assert (costs[0][0], costs[-1][0]) == (0, round(stats[-1]["time"], 6))
        for time, cost in costs:
            assert cost == pytest.approx(at[time]["running_cost"], rel=1e-4)
        for time, power in report.lines("Variance of")[name]:
            variance = 0 if power is None else 10**power
            assert variance == pytest.approx(at[time]["variance"], rel=1e-4, abs=0)


def test_sliders_show_the_stored_agents_and_marginals(run_of, open_report):
    simulation = run_of("cucker-smale") / "simulations" / "exact"
    report = open_report(run_of("cucker-smale"))

    for step in (0, 7):
        report.slide("agents", step)
        arrows = report.series("Swarm under exact")[1]["data"]
        for arrow, agent in zip(arrows, rows(simulation / "tracks", step=step)[:300], strict=True):
            assert arrow == pytest.approx([agent[c] for c in ("x1", "x2", "v1", "v2")], rel=1e-3)

        assert report.series("Velocities under exact")[0]["data"] == [arrow[2:] for arrow in arrows]

        report.slide("marginals", step)
        bins = rows(simulation / "density", step=step, quantity="v2")[1:-1]
        marginal = report.lines("Marginal of velocity v₂")["exact"]
        assert column(marginal, 1) == pytest.approx([b["density"] for b in bins], rel=1e-3)
        centres = [(b["lower"] + b["upper"]) / 2 for b in bins]
        assert column(marginal, 0) == pytest.approx(centres, abs=1e-6)


def test_the_pair_starts_from_the_first_two_agents(run_of, open_report):
    folder = run_of("cucker-smale")
    report = open_report(folder)

    agents = rows(folder / "simulations" / "none" / "tracks", step=0)[:2]
    paths = [
        line["data"] for line in report.series("The pair's path in") if len(line["data"]) == 31
    ]
    assert len(paths) == 4
    for path, agent in zip(paths, agents * 2, strict=True):
        assert path[0] == pytest.approx([agent["v1"], agent["v2"]], rel=1e-4)
    # Cucker-Smale keeps a pair's mean velocity, so that is where the controlled pair meets.
    meeting = [(agents[0][v] + agents[1][v]) / 2 for v in ("v1", "v2")]
    assert paths[2][-1] == pytest.approx(meeting, abs=1e-3)


def test_heat_maps_read_out_the_stored_values(run_of, open_report):
    folder = run_of("sznajd")
    report = open_report(folder)

    bins = rows(folder / "simulations" / "exact" / "density", step=6)
    fullest = max(bins, key=lambda row: row["density"])
    point = [fullest["time"], (fullest["lower"] + fullest["upper"]) / 2]
    shown = report.tooltip("Density under exact", point).split()[-1]
    assert float(shown) == pytest.approx(fullest["density"], rel=0.01)

    report.page.locator("#mean-field select").first.select_option("mpc")
    node = rows(folder / "mean-field" / "density", controller="mpc", step=6)[30]
    for title, key in (
        ("Control u(t, x) of mpc", "control"),
        ("Density f(t, x) under mpc", "density"),
    ):
        shown = report.tooltip(title, [node["time"], node["x"]]).split()[-1]
        assert float(shown) == pytest.approx(node[key], rel=0.01)


def test_heat_maps_paint_the_mass_where_the_table_has_it(run_of, open_report):
    folder = run_of("sznajd")
    report = open_report(folder)

    # Halfway between two stored steps, the edge of the density has moved half of its way.
    stored = rows(folder / "simulations" / "exact" / "density")
    steps = sorted({row["step"] for row in stored})
    edge = {s: max(r["upper"] for r in stored if r["step"] == s and r["count"]) for s in steps[:2]}
    time = steps[1] / 2 * 0.01
    assert edge[steps[1]] < 0.9 < edge[0] + 0.01
    middle = sum(edge.values()) / 2
    assert report.brightness("Density under exact", [time, middle - 0.06]) > 100
    assert report.brightness("Density under exact", [time, middle + 0.05]) < 40


def test_mean_field_costs_fit_and_learning_curve(run_of, open_report):
    folder = run_of("sznajd")
    report = open_report(folder)

    costs = {row["Controller"]: float(row["Mean-field cost"]) for row in report.table("mean-field")}
    stored = {row["controller"]: row["cost"] for row in rows(folder / "mean-field/stats", step=150)}
    assert list(costs) == ["none", "exact", "gain", "mpc", "optimal"]
    assert costs == pytest.approx(stored, rel=1e-5)

    assert 1 < stored["gain"] / stored["optimal"] < 1.001

    error = report.table("networks")[0]["Mean relative error"].rstrip("%")
    assert float(error) == pytest.approx(rows(folder / "fit")[0]["mre_percent"], rel=0.01)
    curve = [
        math.log10(row["validation_mre_percent"]) for row in rows(folder / "networks/gain/curve")
    ]
    assert column(report.lines("Learning curve")["validation"], 1) == pytest.approx(curve, abs=1e-3)


def test_both_methods_follow_their_slider(run_of, open_report):
    folder = run_of("sznajd")
    report = open_report(folder)

    for frame in (0, 3):
        report.slide("mean-field", frame)
        time = float(report.page.inner_text("#mean-field output").removeprefix("t = "))
        step = round(time / 0.01)
        assert (step > 0) == (frame > 0)
        lines = report.lines("Both methods under none")
        bins = rows(folder / "simulations/none/density", step=step)[1:-1]
        nodes = rows(folder / "mean-field/density", controller="none", step=step)
        for name, stored in (("Monte Carlo", bins), ("mean field", nodes)):
            densities = [row["density"] for row in stored]
            assert column(lines[name], 1) == pytest.approx(densities, rel=1e-3, abs=1e-4)


def test_a_hidden_line_stays_hidden(run_of, open_report):
    report = open_report(run_of("cucker-smale"))
    title = "Marginal of velocity v₁"

    report.slide("marginals", 0)
    assert report.coloured_pixels(title) > 40
    report.click_legend(title, "exact")
    report.slide("marginals", 3)
    assert report.coloured_pixels(title) == 0
    assert "exact" not in report.save(title, "SVG").path().read_text()

    # A slow click lasts for several frames.
    report.page.locator("#marginals .play").click()
    report.click_legend(title, "exact", delay=500)
    assert report.coloured_pixels(title) > 40


def test_controllers_are_explained_before_they_are_named(run_of, open_report):
    text = open_report(run_of("sznajd")).page.inner_text("body")
    for name, meaning in (
        ("none", "no control"),
        ("gain", "a neural network that imitates"),
        ("mpc", "control of the density"),
    ):
        # The headline may name one, as in "the network gain".
        first = re.search(rf"(?<!network )\b{name}\b", text)
        assert text[first.end() :].startswith(f": {meaning}")


def test_a_folder_with_only_the_mean_field_and_markup_in_its_name(
    run_of, kinetic, open_report, tmp_path
):
    name = "<img src=x onerror=console.error(1)><!--<script>@data@ $1 & {b}"
    scenario = shutil.copy(HERE / "sznajd.conf", tmp_path / f"{name}.conf")
    shutil.copytree(run_of("sznajd") / "mean-field", tmp_path / "run" / "mean-field")
    kinetic("report", scenario, "--out", tmp_path / "run")
    report = open_report(tmp_path / "run")

    assert report.page.locator("h2").all_inner_texts() == ["One pair", "Mean field", "Record"]
    assert report.page.inner_text("h1").startswith("In the mean field, the optimal control")
    assert name in report.page.inner_text("header")
    assert report.page.locator("img").count() == 0


def test_a_formula_stays_text(run_of, open_report):
    report = open_report(run_of("formula"))
    assert "alignment = r<x1^2+1 ? 1 : 0" in report.page.locator(".facts li").all_inner_texts()
    assert "r<x1^2+1 ? 1 : 0" in report.page.inner_text("#record")


def test_a_sweep(kinetic, open_report, tmp_path):
    laws = ["r<1", "0.5*(r<2)"]
    scenario = tmp_path / "bounded.conf"
    scenario.write_text(
        'model { name = custom, order = 1, dimension = 2, alignment = "1" }\n'
        "simulation { agents = 200, steps = 10, controllers = [none, exact, policy] }\n"
        "networks.policy { learns = policy, training { epochs = 2, batch-size = 16 } }\n"
    )
    varied = "model.alignment=" + ",".join(f'"{law}"' for law in laws)
    kinetic("sweep", scenario, "--vary", varied, "--vary", "seed=1,2", "--out", tmp_path / "sweep")
    report = open_report(tmp_path / "sweep")

    results = [row for row in report.table("results") if row["Controller"] == "exact"]
    assert [row["model.alignment"].strip('"') for row in results] == laws
    assert [row["Trained"] for row in report.table("results")[2::3]] == ["anew for this row"] * 2
    ends = [rows(stats)[-1]["cost"] for stats in tmp_path.glob("sweep/**/simulations/exact/stats")]
    points, whiskers, _ = [
        line["data"] for line in report.series("Cost") if line["name"] == "exact"
    ]
    assert len(ends) == 4
    assert sum(column(points, 2)) == pytest.approx(sum(ends) / 2)
    assert all(
        low < point[1] < high for point, (_, low, high) in zip(points, whiskers, strict=True)
    )
    assert laws[0] in report.tooltip("Cost", points[0][:2])
