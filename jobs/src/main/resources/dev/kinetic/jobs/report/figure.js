// A chart in its card, and its copies at fixed sizes: for saving, and for paper.
// Titles and legends are drawn in the chart, so that a copy explains itself.

const FONT = getComputedStyle(document.body).fontFamily;
const TITLE_LINE = 17;
const SAVED_SIZE = { width: 640, height: 420 };
const SAVED_PIXEL_RATIO = 3;

/** For each chart's element, the function that draws its present state as SVG of a given size. */
const svgMakers = new Map();

/**
 * Adds a card with a chart. Returns the function that draws it, as often as wanted, from a title,
 * the options, and any words that explain its marks.
 */
function figure(parent, caption) {
  const area = element("div", { className: "chart" });
  const saves = element("div", { className: "saves" }, "Save as");
  const text = caption ? element("figcaption", {}, caption) : null;
  parent.append(element("figure", { className: "card" }, area, text, saves));
  area.setAttribute("role", "img");

  const chart = echarts.init(area);
  const view = { title: "", key: "", options: null, selected: {}, legendPage: 0 };
  const redraw = () => view.options && drawOn(chart, view);
  chart.on("legendselectchanged", ({ selected }) => Object.assign(view.selected, selected));
  chart.on("legendscroll", ({ scrollDataIndex }) => (view.legendPage = scrollDataIndex));
  // A finger sends no mousemove before its tooltip opens.
  for (const type of ["pointerdown", "pointermove"]) {
    area.addEventListener(type, (event) => (chart.pointer = [event.offsetX, event.offsetY]), true);
  }
  let width = area.clientWidth;
  new ResizeObserver(() => {
    if (area.clientWidth === width || !area.clientWidth) return;
    width = area.clientWidth;
    chart.resize();
    redraw();
  }).observe(area);

  svgMakers.set(area, (size) => svgOf(view, size));
  saves.append(saveButton(view, "svg", svgAddress), saveButton(view, "png", pngAddress));
  return (title, options, key = "") => {
    area.setAttribute("aria-label", title);
    Object.assign(view, { title, options, key });
    redraw();
  };
}

function saveButton(view, ending, addressOf) {
  const onclick = () => {
    const words = view.title.toLowerCase().match(/[\p{L}\p{N}]+/gu);
    element("a", { href: addressOf(view), download: `${words.join("-")}.${ending}` }).click();
  };
  return element("button", { onclick }, ending.toUpperCase());
}

/** Draws a view off the screen, without its hidden lines, and hands that chart to a reader. */
function withCopy(view, settings, read) {
  const copy = Object.assign(echarts.init(element("div", {}), null, settings), { isStill: true });
  const options = (chart) => {
    const { series, ...rest } = view.options(chart);
    return { ...rest, backgroundColor: "#fff", series: series.filter(({ name }) => view.selected[name] !== false) };
  };
  drawOn(copy, { ...view, options });
  copy.getZr().refreshImmediately();
  const result = read(copy);
  copy.dispose();
  return result;
}

function svgOf(view, size) {
  const svg = withCopy(view, { renderer: "svg", ...size }, (copy) => copy.getDom().querySelector("svg").cloneNode(true));
  svg.removeAttribute("style");
  svg.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
  // ECharts leaves an image its own proportions, so that it would miss its axes.
  svg.querySelectorAll("image").forEach((image) => image.setAttribute("preserveAspectRatio", "none"));
  // Converters such as librsvg ignore a baseline, but all know a shift.
  for (const text of svg.querySelectorAll("[dominant-baseline]")) {
    text.removeAttribute("dominant-baseline");
    text.setAttribute("dy", "0.35em");
  }
  return svg;
}

const svgAddress = (view) =>
  `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(svgOf(view, SAVED_SIZE)))}`;

const pngAddress = (view) =>
  withCopy(view, { ...SAVED_SIZE, devicePixelRatio: SAVED_PIXEL_RATIO }, (copy) => copy.getDataURL({ type: "png" }));

const ruler = element("canvas", {}).getContext("2d");

/** The lines of a text at a width. ECharts could wrap it, but would not say how tall it became. */
function wrapped(text, font, width) {
  ruler.font = `${font} ${FONT}`;
  const fits = (line) => ruler.measureText(line).width <= width;
  const lines = [];
  // A value stays on the line of its name, and a word that fits no line is cut into letters.
  for (const word of text.match(/\S+(?: = \S+)? */g) ?? []) {
    for (const piece of fits(word) ? [word] : [...word]) {
      if (lines.length && fits(lines.at(-1) + piece.trimEnd())) lines[lines.length - 1] += piece;
      else lines.push(piece);
    }
  }
  return lines.map((line) => line.trimEnd());
}

/** The entries of a legend, and the top of the plot under it. */
function legendOf(series, chart) {
  const names = [...new Set(series.map((each) => each.name).filter(Boolean))];
  const lines = names.reduce((sum, name) => sum + 46 + 7 * name.length, 0) / (chart.getWidth() - 20);
  const scrolls = lines > 3 && !chart.isStill;
  return { names, scrolls, top: chart.headingBottom + 14 + 22 * (scrolls ? 3 : Math.ceil(lines)) };
}

function drawOn(chart, { title, key, options: optionsFor, selected, legendPage }) {
  const [titleLines, keyLines] = [[title, "bold 14px"], [key, "12px"]].map((each) => wrapped(...each, chart.getWidth() - 10));
  // The options are a function of the chart, because some depend on the room under its heading.
  chart.headingBottom = 11 + TITLE_LINE * (titleLines.length + keyLines.length);
  const options = optionsFor(chart);
  const { names, scrolls, top } = legendOf(options.series, chart);
  const isLine = (name) => byName(options.series, name).type === "line";
  const style = {
    animation: false,
    textStyle: { fontFamily: FONT, color: MUTED },
    title: {
      text: titleLines.join("\n"),
      textStyle: { color: INK, fontSize: 14, fontWeight: "bold", lineHeight: TITLE_LINE },
      subtext: keyLines.join("\n"),
      subtextStyle: { color: MUTED, fontSize: 12, lineHeight: TITLE_LINE },
      itemGap: 0,
    },
    legend: {
      // ECharts would put a dot on every line's sample.
      data: names.map((name) => (isLine(name) ? { name, itemStyle: { opacity: 0 } } : name)),
      selected: { ...selected },
      type: scrolls ? "scroll" : "plain",
      scrollDataIndex: legendPage,
      top: chart.headingBottom,
      left: 2,
      itemWidth: names.some(isLine) ? 24 : 10,
      itemHeight: 9,
      itemGap: 10,
    },
  };
  chart.setOption({ ...style, ...options, grid: { ...MARGINS, top, ...options.grid } }, true);
}
