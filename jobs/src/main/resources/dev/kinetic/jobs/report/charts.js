// Axes, lines and tooltips on ECharts, in one style.

const INK = "#1b2430";
const MUTED = "#566273";
const MARGINS = { left: 66, right: 20, bottom: 46 };
const DASHES = [[7, 5], [2, 4], [10, 4, 2, 4], [4, 8], [12, 8]];

function axis(name, gap, options) {
  return {
    type: "value",
    name,
    nameLocation: "middle",
    nameGap: gap,
    scale: true,
    axisLine: { show: true, onZero: false, lineStyle: { color: "#aab3bf" } },
    axisTick: { show: true },
    nameTextStyle: { color: MUTED },
    splitLine: { lineStyle: { color: "#edf0f4" } },
    ...options,
    axisLabel: { color: MUTED, hideOverlap: true, formatter: (value) => number(value, 6), ...options?.axisLabel },
  };
}

const xAxis = (name, options) => axis(name, 28, options);
const yAxis = (name, options) => axis(name, 50, options);

/** Axis options for exactly this range. An end is labelled only if it falls on a tick. */
function spanning(min, max) {
  const decade = 10 ** Math.floor(Math.log10((max - min) / 6));
  const step = +(decade * [1, 2, 5, 10].find((factor) => 6.5 * factor * decade >= max - min)).toPrecision(1);
  const isTick = (end) => Math.abs(end / step - Math.round(end / step)) < 1e-6;
  const formatter = (value) => number(step * Math.round(value / step), 8);
  const axisLabel = { formatter, showMinLabel: isTick(min), showMaxLabel: isTick(max) };
  return { min, max, minInterval: step, maxInterval: step, axisLabel };
}

/** Axis options for whole decades around the positive values, with at most seven labels. */
function logarithmic(values) {
  const [least, most] = extent(values.filter((value) => value > 0));
  if (least > most) return {};
  const top = Math.floor(Math.log10(most)) + 1;
  const decades = top - Math.floor(Math.log10(least));
  const stride = Math.ceil(decades / 7);
  const bottom = top - stride * Math.ceil(decades / stride);
  // The series hold exponents: ECharts' own log axis rounds values under 1e-20 to zero.
  const formatter = (power) => (power === 0 || power === 1 ? `${10 ** power}` : `10${superscript(power)}`);
  return { min: bottom, max: top, interval: stride, axisLabel: { formatter } };
}

/** A controller's line. Imitations are dashed and thin, since they mostly lie on the pair law. */
function controllerLine(name, data) {
  const role = roleOf(name);
  const dashes = { IMITATION: DASHES[placeInRole(name) % DASHES.length], RECEDING: DASHES[3] }[role] ?? "solid";
  const width = { PAIR_LAW: 4, POLICY: 2.8, OPTIMAL: 1.2 }[role] ?? 2;
  return {
    type: "line",
    name,
    data,
    color: colourOf(name),
    showSymbol: false,
    lineStyle: { width, type: dashes },
    emphasis: { disabled: true },
  };
}

/** A thin level line at a value that the other lines are measured against. */
function levelLine(name, value, [from, to]) {
  const lineStyle = { width: 1.2, type: DASHES[0] };
  return { type: "line", name, data: [[from, value], [to, value]], color: INK, showSymbol: false, lineStyle };
}

/** A tooltip from lines of nodes or text. It is built as elements, so no name is read as markup. */
function tooltip(trigger, lines) {
  const content = (hit) => lines(hit).map((line) => element("div", {}, ...line));
  return { trigger, confine: true, formatter: (hit) => element("div", {}, ...content(hit)) };
}

function valuesTooltip(xName, read = (value) => value) {
  return tooltip("axis", (hits) => [
    [`${xName} = ${number(hits[0].value[0])}`],
    ...hits.map((hit) => [
      named(hit.seriesName, hit.color),
      ` ${number(hit.value[1] === null ? null : read(hit.value[1]))}`,
    ]),
  ]);
}

function xRange(series) {
  const [min, max] = extent(series.flatMap((line) => line.data.map((point) => point[0])));
  return min < max ? spanning(min, max) : {};
}

function lineChart(xName, yName, series, yOptions) {
  return {
    xAxis: xAxis(xName, xRange(series)),
    yAxis: yAxis(yName, yOptions),
    tooltip: valuesTooltip(xName),
    series,
  };
}

/** The same on a log scale, where a value of zero leaves a gap. */
function logChart(xName, yName, series) {
  const scale = logarithmic(series.flatMap((line) => line.data.map((point) => point[1])));
  if (scale.interval === undefined) return lineChart(xName, yName, series);
  const exponents = (line) => line.data.map(([x, y]) => [x, y > 0 ? Math.log10(y) : null]);
  return {
    ...lineChart(xName, yName, series.map((line) => ({ ...line, data: exponents(line) })), scale),
    tooltip: valuesTooltip(xName, (power) => 10 ** power),
  };
}
