// A browser lays out its paper without telling the charts, and cuts off what would scroll. So the
// page prints copies, which report.css shows in place of the originals.

/** What a card holds on A4, in pixels. */
const PAPER_WIDTH = 670;

/** A table may shrink so far before it is split. */
const LEAST_ZOOM = 0.85;

const PRINTED_SIZES = { alone: { width: 780, height: 400 }, beside: { width: 400, height: 330 } };

/** A table as several that fit the paper, each of which repeats the columns that name a row. */
function tablesForPaper(scroller) {
  const original = scroller.querySelector("table");
  const probe = scroller.appendChild(element("div", { className: "probe" }, original.cloneNode(true)));
  const widths = [...probe.querySelectorAll("th")].map((heading) => heading.offsetWidth);
  probe.remove();
  const widthOf = (columns) => columns.reduce((sum, column) => sum + widths[column], 0);
  const all = [...widths.keys()];
  const naming = all.slice(0, +scroller.dataset.naming);
  const parts = [[...naming]];
  for (const column of all.slice(naming.length)) {
    const isFull = parts.at(-1).length > naming.length && widthOf([...parts.at(-1), column]) > PAPER_WIDTH / LEAST_ZOOM;
    if (isFull) parts.push([...naming]);
    parts.at(-1).push(column);
  }
  return parts.map((columns) => {
    const part = original.cloneNode(true);
    for (const line of part.rows) line.replaceChildren(...columns.map((column) => line.cells[column]));
    part.style.zoom = Math.min(1, PAPER_WIDTH / widthOf(columns));
    return part;
  });
}

function removeCopies() {
  document.querySelectorAll(".printed").forEach((copy) => copy.remove());
}

addEventListener("afterprint", removeCopies);
addEventListener("beforeprint", () => {
  removeCopies();
  const printed = (...copies) => element("div", { className: "printed" }, ...copies);
  for (const [area, svgAt] of svgMakers) {
    const isAlone = area.parentElement.matches(".single > *, :only-child, div + figure");
    area.after(printed(svgAt(isAlone ? PRINTED_SIZES.alone : PRINTED_SIZES.beside)));
  }
  for (const scroller of document.querySelectorAll("[data-naming]")) scroller.after(printed(...tablesForPaper(scroller)));
});
