"""What a reader sees of a report."""

import subprocess
from pathlib import Path
from typing import Any

from playwright.sync_api import Download, Locator, Page

SERIES = """(area) => echarts.getInstanceByDom(area).getOption().series
    .map(({ id, type, name, data, color }) => ({ id, type, name, data, color }))"""

# Text, axes and grid lines are grey, and the legend lies in the top quarter.
COLOURED_PIXELS = """(area) => {
    const canvas = area.querySelector("canvas");
    const top = Math.round(canvas.height / 4);
    // Chromium warns if one canvas is read twice.
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, top, canvas.width, canvas.height - top);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) {
      const rgb = data.subarray(i, i + 3);
      if (data[i + 3] > 100 && Math.max(...rgb) - Math.min(...rgb) > 60) count++;
    }
    return count;
}"""

POINT_OF = """(area, point) => echarts.getInstanceByDom(area).convertToPixel("grid", point)"""

BRIGHTNESS = """(area, point) => {
    const [x, y] = echarts.getInstanceByDom(area).convertToPixel("grid", point);
    const copy = new OffscreenCanvas(1, 1).getContext("2d");
    copy.drawImage(area.querySelector("canvas"), -Math.round(x), -Math.round(y));
    const { data } = copy.getImageData(0, 0, 1, 1);
    return Math.max(...data.subarray(0, 3));
}"""

AXIS_NAMES = """(area) => {
    const { xAxis, yAxis } = echarts.getInstanceByDom(area).getOption();
    return [xAxis[0].name, yAxis[0].name];
}"""

TEXTS = """(area) => echarts.getInstanceByDom(area).getZr().storage.getDisplayList()
    .filter((shape) => shape.type === "tspan")
    .map((shape) => {
      const box = shape.getBoundingRect().clone();
      box.applyTransform(shape.getComputedTransform());
      const { x, y, width, height } = box;
      return { text: shape.style.text, x: x + width / 2, y: y + height / 2, right: x + width };
    })"""


class ReportPage:
    def __init__(self, page: Page, file: Path) -> None:
        self.page = page
        self.faults: list[str] = []
        address = file.as_uri()
        page.on("console", lambda message: self.faults.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: self.faults.append(f"error: {error}"))
        page.on("request", lambda request: self._note_request(request.url, address))
        page.goto(address)

    def _note_request(self, url: str, own_address: str) -> None:
        if url != own_address and not url.startswith("data:"):
            self.faults.append(f"request: {url}")

    def titles(self) -> list[str]:
        return [
            area.get_attribute("aria-label") or "" for area in self.page.locator(".chart").all()
        ]

    def chart(self, title_start: str) -> Locator:
        place = [title.startswith(title_start) for title in self.titles()].index(True)
        return self.page.locator(".chart").nth(place)

    def series(self, title_start: str) -> list[dict[str, Any]]:
        return self.chart(title_start).evaluate(SERIES)

    def lines(self, title_start: str) -> dict[str, list[list[float]]]:
        return {series["name"]: series["data"] for series in self.series(title_start)}

    def coloured_pixels(self, title: str) -> int:
        return self.chart(title).evaluate(COLOURED_PIXELS)

    def brightness(self, title_start: str, point: list[float]) -> int:
        return self.chart(title_start).evaluate(BRIGHTNESS, point)

    def axis_names(self, title: str) -> list[str]:
        return self.chart(title).evaluate(AXIS_NAMES)

    def tooltip(self, title_start: str, point: list[float]) -> str:
        """The text shown when the pointer rests on a point, given in the axes' units."""
        area = self.chart(title_start)
        x, y = area.evaluate(POINT_OF, point)
        area.hover(position={"x": x, "y": y})
        self.page.wait_for_function("(area) => area.innerText !== ''", arg=area.element_handle())
        return area.inner_text()

    def tap(self, title_start: str, point: list[float]) -> str:
        """The text shown after a finger has touched a point, given in the axes' units."""
        area = self.chart(title_start)
        before = area.inner_text()
        x, y = area.evaluate(POINT_OF, point)
        area.tap(position={"x": x, "y": y})
        changed = "([area, before]) => ![before, ''].includes(area.innerText)"
        self.page.wait_for_function(changed, arg=[area.element_handle(), before], timeout=5000)
        return area.inner_text()

    def texts(self, title_start: str) -> list[dict[str, Any]]:
        """Each line of text that a chart has drawn, with its centre and its right end."""
        return self.chart(title_start).evaluate(TEXTS)

    def click_legend(self, title_start: str, name: str, delay: int = 0) -> None:
        entry = next(text for text in self.texts(title_start) if text["text"] == name)
        self.chart(title_start).click(position={"x": entry["x"], "y": entry["y"]}, delay=delay)
        self.page.evaluate("new Promise(requestAnimationFrame)")

    def save(self, title_start: str, kind: str) -> Download:
        with self.page.expect_download() as saving:
            self.chart(title_start).locator("..").get_by_role("button", name=kind).click()
        return saving.value

    def printed(self, *tool: str) -> str:
        """What one of Poppler's tools says of the page on A4."""
        pdf = self.page.pdf(format="A4")
        return subprocess.run(tool, input=pdf, capture_output=True, check=True).stdout.decode()

    def slide(self, section: str, index: int) -> None:
        self.page.locator(f"#{section} input[type=range]").fill(str(index))
        self.page.evaluate("new Promise(requestAnimationFrame)")

    def table(self, section: str) -> list[dict[str, str]]:
        table = self.page.locator(f"#{section} table").first
        headings = table.locator("th").all_inner_texts()
        rows = table.locator("tbody tr").all()
        return [
            dict(zip(headings, row.locator("td").all_inner_texts(), strict=True)) for row in rows
        ]
