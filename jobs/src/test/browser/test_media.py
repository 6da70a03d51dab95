"""A report away from a desktop's screen: on paper, on a phone, and as saved figures."""

import struct
from collections import Counter
from xml.etree import ElementTree

import pytest
from test_report import rows

PHONE = {"viewport": {"width": 360, "height": 700}, "has_touch": True, "is_mobile": True}
AS_TEXT = ("pdftotext", "-raw", "-", "-")
SVG = "{http://www.w3.org/2000/svg}"
MARKUP = '<b x="1">&'

# Of two images, in squares of 20 pixels and on a scale to 255, which smooths away antialiasing.
LARGEST_DIFFERENCE = """async (addresses) => {
    const [first, second] = await Promise.all(addresses.map(async (src) => {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      const pen = new OffscreenCanvas(640, 420).getContext("2d");
      pen.drawImage(image, 0, 0, 640, 420);
      return pen.getImageData(0, 0, 640, 420).data;
    }));
    const squares = new Array(32 * 21).fill(0);
    for (let pixel = 0; pixel < 640 * 420; pixel++) {
      const square = Math.floor((pixel % 640) / 20) + 32 * Math.floor(pixel / 640 / 20);
      squares[square] += (first[4 * pixel + 2] - second[4 * pixel + 2]) / 400;
    }
    return Math.max(...squares.map(Math.abs));
}"""


@pytest.fixture(scope="module")
def wide_sweep(kinetic, tmp_path_factory):
    """More columns than paper holds, and a policy that depends on one of the two keys."""
    folder = tmp_path_factory.mktemp("sweep")
    moments = ", ".join(f'moment{power} = "mean(x1^{power})"' for power in range(1, 7))
    (folder / "wide.conf").write_text(
        'model { name = custom, order = 1, dimension = 1, alignment = "1" }\n'
        "simulation { steps = 4, controllers = [none, policy] }\n"
        "networks.policy { learns = policy, training { epochs = 2, batch-size = 16 } }\n"
        f"observables {{ {moments} }}\n"
    )
    varied = ["cost.control-weight=0.5,2", "simulation.agents=100,200,300,400", "seed=1,2"]
    kinetic("sweep", folder / "wide.conf", *[f"--vary={key}" for key in varied], "--out", folder)
    return folder


def svg_texts(download):
    root = ElementTree.parse(download.path()).getroot()
    assert root.tag == f"{SVG}svg"
    return [text.text for text in root.iter(f"{SVG}text")]


def assert_results_are_printed(report):
    cells = [cell for row in report.table("results") for cell in row.values()]
    wanted = Counter(" ".join(cells).split())
    assert wanted - Counter(report.printed(*AS_TEXT).split()) == Counter()


def test_paper_has_every_cell_of_the_results(run_of, wide_sweep, open_report):
    assert_results_are_printed(open_report(run_of("cucker-smale")))
    assert_results_are_printed(open_report(wide_sweep))


def test_paper_has_every_chart_to_its_right_end(run_of, open_report):
    report = open_report(run_of("circle"))

    # Three charts run over time, which ends at 2.5. The heat map is an image of 480 by 400.
    text = " ".join(report.printed(*AS_TEXT).split())
    assert all(title in text for title in report.titles())
    assert text.count("0 0.5 1 1.5 2 2.5") == 3
    assert "480 400" in " ".join(report.printed("pdfimages", "-list", "-").split())
    assert report.page.locator("svg").count() == 0


def test_a_tap_reads_out_its_own_point(run_of, open_report):
    folder = run_of("sznajd")
    report = open_report(folder, **PHONE)

    for step in (6, 0):
        bins = rows(folder / "simulations/exact/density", step=step)
        fullest = max(bins, key=lambda row: row["density"])
        place = (fullest["lower"] + fullest["upper"]) / 2
        shown = report.tap("Density under exact", [fullest["time"] + 0.003, place])
        assert shown.startswith(f"t = {fullest['time']:g},")
        assert float(shown.split()[6].replace("−", "-")) == pytest.approx(place, abs=0.02)


@pytest.mark.parametrize("scenario", ["cucker-smale", "room"])
def test_a_phone_shows_whole_titles_and_keeps_the_slider_in_sight(scenario, run_of, open_report):
    report = open_report(run_of(scenario), **PHONE)

    assert report.page.evaluate("document.documentElement.scrollWidth") == 360
    for title in report.titles():
        texts = report.texts(title)
        assert title in " ".join(text["text"] for text in texts)
        width = report.chart(title).bounding_box()["width"]
        assert all(text["right"] <= width for text in texts), title

    report.page.locator("#agents .chart").last.scroll_into_view_if_needed()
    for part in ("input", "output"):
        box = report.page.locator(f"#agents {part}").bounding_box()
        assert box["y"] > 0 and box["x"] + box["width"] <= 360
    report.page.locator("#agents input").tap(position={"x": 2, "y": 8})
    assert "Swarm under none at t = 0" in report.titles()


def test_a_saved_figure_does_not_depend_on_the_screen(run_of, open_report):
    report = open_report(run_of("sznajd"), **PHONE)

    png = report.save("Density under exact", "PNG")
    image = png.path().read_bytes()
    assert png.suggested_filename == "density-under-exact.png"
    assert image.startswith(b"\x89PNG") and len(image) > 20_000
    assert struct.unpack(">II", image[16:24]) == (1920, 1260)

    svg = report.save("Density under exact", "SVG")
    assert svg.suggested_filename == "density-under-exact.svg"
    assert {"Density under exact", "time", "state x", "density"} <= set(svg_texts(svg))


@pytest.mark.parametrize("title", ["Density under policy", "Swarm under policy", "Running cost"])
def test_both_kinds_of_saved_figure_show_the_same(title, run_of, open_report):
    report = open_report(run_of("room"))
    addresses = [report.save(title, kind).url for kind in ("SVG", "PNG")]
    assert report.page.evaluate(LARGEST_DIFFERENCE, addresses) < 25


def test_markup_in_a_saved_figure_stays_text(run_of, open_report):
    report = open_report(run_of("circle"))
    draw = """(name) => figure(document.body)(name, () =>
        lineChart(name, "y", [{ type: "line", name, data: [[0, 0], [1, 1]] }]))"""
    report.page.evaluate(draw, MARKUP)
    assert svg_texts(report.save(MARKUP, "SVG")).count(MARKUP) == 3


def test_a_sweeps_figure_names_its_axes_marks_and_combinations(wide_sweep, open_report):
    texts = svg_texts(open_report(wide_sweep).save("Cost", "SVG"))
    assert {"control weight, number of agents", "total cost"} <= set(texts)
    assert "Dots are means over 2 seeds, and whiskers their 95% confidence intervals." in texts
    assert {f"{weight}, {n}00" for weight in (0.5, 2) for n in range(1, 5)} <= set(texts)


def test_a_sweep_says_what_was_run_and_trained(wide_sweep, open_report):
    report = open_report(wide_sweep)

    facts = set(report.page.locator(".facts li").all_inner_texts())
    assert {"varied: cost.control-weight = 0.5, 2", "alignment = 1", "4 steps"} <= facts
    assert "networks.policy.training.epochs" in report.page.inner_text("#record")
    trained = {(row["Controller"], row["Trained"]) for row in report.table("results")}
    assert trained == {("none", "–"), ("policy", "once for 4 rows")}
    assert "do not show how one network fares" in report.page.inner_text("#results")
