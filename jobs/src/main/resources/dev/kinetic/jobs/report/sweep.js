// A sweep: every controller's cost and observables for each combination of the varied keys.

const LINE_COLOURS = ["#332288", "#d55e00", "#009e73", "#e69f00", "#56b4e9", "#cc79a7", "#117733", "#882255"];
const LONGEST_LABEL = 140;

const distinct = (values) => [...new Set(values)];
const combinationOf = (result) => result.values.join(", ") || "all seeds";

const KEY_WORDS = {
  "cost.control-l1": "l1 price of the control",
  "cost.running": "running cost",
  "cost.terminal": "terminal cost",
  "model.name": "model",
  "simulation.agents": "number of agents",
  "simulation.dt": "time step",
  "simulation.epsilon": "strength of an interaction",
  "simulation.steps": "number of steps",
};

/** A key as a figure calls it, such as "control weight" for cost.control-weight. */
function inWords(key) {
  const [, kind, name] = key.match(/^model\.(parameter|trait)s\.(.+)/) ?? [];
  if (kind) return `${kind} ${name}`;
  return KEY_WORDS[key] ?? key.replace(/^(model|cost|simulation|networks)\./, "").replace(/[.-]/g, " ");
}

/**
 * How results are laid out: the axis, each result's place on it, and the line that it belongs to.
 * A key of numbers becomes the axis, if colour can tell apart all else that varies.
 */
function layout() {
  const valuesOf = (key) => distinct(report.rows.map((result) => result.values[key]));
  const [key] = report.keys
    .map((_, index) => index)
    .filter((index) => valuesOf(index).length > 1 && valuesOf(index).every((text) => Number.isFinite(+text)))
    .sort((a, b) => valuesOf(b).length - valuesOf(a).length);
  const others = (result) => report.keys.flatMap((name, i) => (i === key ? [] : `${inWords(name)} = ${result.values[i]}`)).join(", ");
  const rest = distinct(report.rows.map(others));
  const byController = { lineOf: (result) => result.controller, colourOf };
  if (key !== undefined && report.keys.length === 1) return { ...numberAxis(key), ...byController };
  if (key !== undefined && report.controllers.length === 1 && rest.length <= LINE_COLOURS.length) {
    return { ...numberAxis(key), lineOf: others, colourOf: (line) => LINE_COLOURS[rest.indexOf(line)] };
  }
  return { ...categoryAxis(), ...byController };
}

function numberAxis(key) {
  const values = distinct(report.rows.map((result) => +result.values[key])).sort((a, b) => a - b);
  const [least, most] = extent(values);
  // Values in even steps may also span a wide ratio, but their median lies in the middle.
  const isLog = least > 0 && most > 30 * least && values[(values.length - 1) >> 1] < most / 4;
  const margin = 0.04 * (most - least);
  const name = inWords(report.keys[key]);
  const options = isLog ? logarithmic([least / 1.3, most * 1.3]) : spanning(least - margin, most + margin);
  return {
    axis: xAxis(isLog ? `${name} (log scale)` : name, options),
    place: (result) => (isLog ? Math.log10(result.values[key]) : +result.values[key]),
    label: (result) => `${name} = ${result.values[key]}`,
    isOrdered: true,
  };
}

function categoryAxis() {
  const combinations = distinct(report.rows.map(combinationOf));
  const places = new Map(combinations.map((combination, place) => [combination, place]));
  const axisLabel = { formatter: (text) => text, width: LONGEST_LABEL, overflow: "truncate" };
  return {
    axis: xAxis(report.keys.map(inWords).join(", ") || "runs", { type: "category", data: combinations, axisLabel }),
    place: (result) => places.get(combinationOf(result)),
    label: combinationOf,
    isOrdered: report.keys.length === 1,
  };
}

/** Whiskers from [x, lower, upper], moved sideways by some pixels. */
function whiskers(name, colour, data, offset) {
  const renderItem = (_, api) => {
    const [[x, low], [, high]] = [1, 2].map((end) => api.coord([api.value(0), api.value(end)]));
    const at = x + offset;
    const points = [[at - 4, low], [at + 4, low], [at, low], [at, high], [at - 4, high], [at + 4, high]];
    return { type: "polyline", shape: { points }, style: { stroke: colour, fill: null, lineWidth: 1.5 } };
  };
  return { type: "custom", name, color: colour, data, renderItem, encode: { x: 0, y: [1, 2] }, clip: true };
}

/** A thin line through points [x, y], to guide the eye along one key. */
function guide(name, colour, points, offset) {
  const renderItem = (_, api) => ({
    type: "polyline",
    shape: { points: points.map((point) => api.coord(point)).map(([x, y]) => [x + offset, y]) },
    style: { stroke: colour, fill: null, opacity: 0.4, lineWidth: 1.5 },
  });
  return { type: "custom", name, color: colour, data: points.slice(0, 1), renderItem, silent: true };
}

/** The axis and the room under it. Names that do not fit side by side are set upright, since ECharts would drop some. */
function withRoomFor(axis, chart) {
  const longest = extent((axis.data ?? []).map((name) => Math.min(LONGEST_LABEL, 7 * name.length)))[1];
  if (!axis.data || axis.data.length * (longest + 8) < chart.getWidth() - MARGINS.left - MARGINS.right) return { xAxis: axis };
  const axisLabel = { ...axis.axisLabel, rotate: 90 };
  return { xAxis: { ...axis, axisLabel, nameGap: longest + 18 }, grid: { bottom: longest + 36 } };
}

/** One quantity, given by the function from a result to its estimate. */
function sweepChart(chart, label, estimateOf, mayBeLog) {
  const plan = layout();
  const results = report.rows.filter((result) => Number.isFinite(estimateOf(result)?.mean));
  const means = results.map((result) => estimateOf(result).mean);
  const [least, most] = extent(means);
  const isLog = mayBeLog && least > 0 && most > 30 * least;
  const height = (value) => (isLog ? Math.log10(Math.max(value, least / 10)) : value);
  const lines = distinct(results.map(plan.lineOf));
  const labels = new Map(results.map((result) => [plan.place(result), plan.label(result)]));
  const series = lines.flatMap((name, index) => {
    const own = results.filter((result) => plan.lineOf(result) === name).map((result) => [plan.place(result), estimateOf(result)]);
    own.sort(([a], [b]) => a - b);
    const colour = plan.colourOf(name);
    // Lines stand side by side, since an imitation's point would hide that of the pair law.
    const offset = (plan.axis.type === "category" ? 9 : 3) * (index - (lines.length - 1) / 2);
    const data = own.map(([x, { mean }]) => [x, height(mean), mean]);
    const intervals = own.filter(([, { lower }]) => lower !== null).map(([x, { lower, upper }]) => [x, height(lower), height(upper)]);
    return [
      { type: "scatter", name, color: colour, data, symbolOffset: [offset, 0], symbolSize: 8, itemStyle: { opacity: 1 } },
      ...(intervals.length ? [whiskers(name, colour, intervals, offset)] : []),
      ...(plan.isOrdered ? [guide(name, colour, data.map((point) => point.slice(0, 2)), offset)] : []),
    ];
  });
  return {
    ...withRoomFor(plan.axis, chart),
    yAxis: isLog ? yAxis(`${label} (log scale)`, logarithmic(means)) : yAxis(label),
    tooltip: tooltip("axis", (hits) => [
      [labels.get(hits[0].value[0])],
      ...hits
        .filter((hit) => hit.seriesType === "scatter")
        .map((hit) => [named(hit.seriesName, hit.color), ` ${number(hit.value[2])}`]),
    ]),
    series,
  };
}

/** Whether a row's network was trained for it alone. */
function training({ rowsOfNetwork }) {
  if (!rowsOfNetwork) return NO_VALUE;
  return rowsOfNetwork === 1 ? "anew for this row" : `once for ${rowsOfNetwork} rows`;
}

function trainingNote() {
  const isRetrained = ({ controller, rowsOfNetwork }) =>
    rowsOfNetwork > 0 && rowsOfNetwork < report.rows.filter((result) => result.controller === controller).length;
  const retrained = distinct(report.rows.filter(isRetrained).map((result) => result.controller));
  return [
    retrained.length > 0 &&
      `The rows of ${retrained.join(", ")} come from networks that were trained for their own values. ` +
        "They do not show how one network fares when the values change.",
    report.rows.some((result) => result.rowsOfNetwork && result.seeds > 1) && "Each seed trains its own network.",
  ].filter(Boolean).join(" ");
}

/** What the marks of a figure stand for. */
function marksKey() {
  const [fewest, most] = extent(report.rows.map((result) => result.seeds));
  if (most === 1) return "Each dot is one run.";
  return `Dots are means over ${fewest < most ? "up to " : ""}${most} seeds, and whiskers their 95% confidence intervals.`;
}

function showSweepTable(part, observables) {
  const { hasCost, hasMoments } = report.aim;
  const costs = new Map(report.rows.map((result) => [`${result.controller} ${combinationOf(result)}`, result.cost.mean]));
  const references = ["PAIR_LAW", "UNCONTROLLED"].map((role) => withRole(report.controllers, role)).filter(Boolean);
  const versus = ({ name }) => [
    `Against ${name}`,
    (result) => (result.controller === name ? NO_VALUE : difference(result.cost.mean, costs.get(`${name} ${combinationOf(result)}`))),
  ];
  const interval = ({ lower, upper } = {}) => (Number.isFinite(lower) ? `${number(lower, 5)}\u00a0to ${number(upper, 5)}` : NO_VALUE);
  const estimated = (heading, estimateOf, intervalHeading) => [
    [heading, (result) => number(estimateOf(result)?.mean, 5)],
    [intervalHeading, (result) => interval(estimateOf(result))],
  ];
  const columns = [
    ["Controller", (result) => named(result.controller)],
    ...report.keys.map((key, i) => [key, (result) => result.values[i]]),
    ["Seeds", (result) => String(result.seeds)],
    report.rows.some((result) => result.rowsOfNetwork) && ["Trained", training],
    ...(hasCost ? estimated("Cost", (result) => result.cost, "95% interval") : []),
    ...(report.controllers.length > 1 ? references.map(versus) : []),
    hasMoments && ["Final variance", (result) => number(result.variance.mean, 3)],
    ...observables.flatMap((name) => estimated(`Last ${name}`, (result) => result.observables[name], `95% interval of ${name}`)),
  ];
  columnsCard(part, columns, report.rows, trainingNote(), 1 + report.keys.length);
}

function showSweep() {
  const part = section(
    "Results",
    report.rows.some((result) => result.seeds > 1)
      ? "Means over the seeds, with 95% confidence intervals by Student's t."
      : "Each figure is from one seed. Vary the seed as well to get confidence intervals.",
  );
  const observables = distinct(report.rows.flatMap((result) => Object.keys(result.observables)));
  const figures = [
    report.aim.hasCost && ["Cost", "total cost", (result) => result.cost, true],
    ...observables.map((name) => [`Last value of ${name}`, `${name} at the last step`, (result) => result.observables[name], false]),
    report.aim.hasMoments && ["Final variance", `final variance of the ${drivenStates()}`, (result) => result.variance, true],
  ].filter(Boolean);
  const isCrowded = layout().axis.data?.length > 6;
  const charts = row(part, isCrowded ? 1 : Math.min(2, figures.length), "tall");
  for (const [title, ...quantity] of figures) figure(charts)(title, (chart) => sweepChart(chart, ...quantity), marksKey());
  showSweepTable(part, observables);
}

showHeader(report.controllers);
showSweep();
showWarnings();
settingsCard(section("Record", "The keys that all runs share, defaults included, and the values of each varied one."));
