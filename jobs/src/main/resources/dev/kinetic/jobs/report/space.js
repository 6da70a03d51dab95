// The space that agents move in: a plane with its walls and seams, and the running cost behind it.

const COST_COLOURS = ["#ffffff", "#ece4cf", "#cdbd94", "#94835a"];

/** The domain's range and boundary along a column, if it is a position and there is a domain. */
const sideOf = (column) => (column[0] === "x" ? report.domain[column[1] - 1] : undefined);
const isPeriodic = (column) => sideOf(column)?.boundary === "PERIODIC";
const isBounded = (column) => isPeriodic(column) || sideOf(column)?.boundary === "REFLECTING";
const rangeOf = ({ lower, upper }) => [lower, upper];

/** A range with a margin, which reaches at least so far from its middle. */
function padded([least, most], leastHalf = 0) {
  const half = Math.max(leastHalf, 0.57 * (most - least)) || 1;
  return [(least + most) / 2 - half, (least + most) / 2 + half];
}

/** The slice of the running cost that is nearest to a time, if the cost varies in space. */
function landscapeAt(time) {
  return report.landscape[nearest(report.landscape.map((slice) => slice.time), time)];
}

/** One scale for all times, from the least cost. */
function landscapeScale() {
  const [least, most] = extent(report.landscape.flatMap((slice) => slice.values[0]));
  return { name: "cost", colours: COST_COLOURS, least, ticks: [0, most - least], share: (above) => above / (most - least) };
}

/** A slice of the running cost as an image under the other series, with its colour bar. */
function backdrop({ across, up, values: [costs] }) {
  const scale = landscapeScale();
  const shadeOf = shader(scale);
  const pixels = new ImageData(across.cells, up.cells);
  costs.forEach((cost, cell) => {
    const fromTop = up.cells - 1 - Math.floor(cell / across.cells);
    pixels.data.set([...shadeOf(cost - scale.least).slice(0, 3), 255], 4 * (fromTop * across.cells + (cell % across.cells)));
  });
  const image = element("canvas", { width: across.cells, height: up.cells });
  image.getContext("2d").putImageData(pixels, 0, 0);
  const renderItem = ({ coordSys: { x, y, width, height } }) => ({
    type: "group",
    children: [
      { type: "image", style: { image, x, y, width, height } },
      ...colourBar(scale, { x: x + width + 10, y: y + 22, width: 10, height: height - 22 }),
    ],
  });
  return { type: "custom", id: "landscape", data: [[across.lower, up.lower]], renderItem, silent: true, z: 0 };
}

/** The walls and seams of two columns, as lines across these ranges. */
function boundaries(columns, ranges) {
  return columns.flatMap((column, i) => {
    if (!isBounded(column)) return [];
    const across = isBounded(columns[1 - i]) ? rangeOf(sideOf(columns[1 - i]).range) : ranges[1 - i];
    const points = rangeOf(sideOf(column).range).flatMap((end) => [...across.map((at) => [end, at]), [null, null]]);
    return {
      type: "line",
      id: `boundary-${column}`,
      data: i === 0 ? points : points.map(([end, at]) => [at, end]),
      showSymbol: false,
      silent: true,
      clip: false,
      lineStyle: { color: INK, ...(isPeriodic(column) ? { width: 1.5, type: [5, 4] } : { width: 3, cap: "square" }) },
    };
  });
}

/**
 * Gives two axes one scale. Free ranges grow to fill the room, and for fixed ones the plot shrinks.
 * Returns the ranges, and the pixels left over on each axis.
 */
function equalScale(ranges, areFixed, room) {
  const pixelsPerUnit = Math.min(...ranges.map(([least, most], i) => room[i] / (most - least)));
  const spare = ranges.map(([least, most], i) => room[i] - pixelsPerUnit * (most - least));
  const grown = ranges.map(([least, most], i) => {
    const more = areFixed[i] ? 0 : spare[i] / pixelsPerUnit / 2;
    return [least - more, most + more];
  });
  return [grown, spare.map((pixels, i) => (areFixed[i] ? pixels : 0))];
}

/** Chart options for series in the plane of two columns. A slice of the cost sets the ranges. */
function planeChart(chart, columns, wanted, series, landscape) {
  const given = landscape ? [landscape.across, landscape.up].map(rangeOf) : wanted;
  const margins = { ...MARGINS, top: legendOf(series, chart).top, right: landscape ? 58 : MARGINS.right };
  const room = [chart.getWidth() - margins.left - margins.right, chart.getHeight() - margins.top - margins.bottom];
  const areFixed = columns.map((column) => Boolean(landscape) || isBounded(column));
  const [ranges, spare] = report.dimension > 1 ? equalScale(given, areFixed, room) : [given, [0, 0]];
  const lines = landscape ? { splitLine: { show: false } } : {};
  return {
    grid: {
      left: margins.left + spare[0] / 2,
      right: margins.right + spare[0] / 2,
      top: margins.top + spare[1] / 2,
      bottom: margins.bottom + spare[1] / 2,
    },
    xAxis: xAxis(quantityLabel(columns[0]), { ...lines, ...spanning(...ranges[0]) }),
    yAxis: yAxis(quantityLabel(columns[1]), { ...lines, ...spanning(...ranges[1]) }),
    series: [...series, ...boundaries(columns, ranges), ...(landscape ? [backdrop(landscape)] : [])],
  };
}
