// A sweep: every controller's cost for each combination of the varied keys.

const combinationOf = (result) => result.values.join(", ") || "all seeds";

/** Whiskers from [x, lower, upper], where x is a place on the axis. */
function whiskers(name, data, toPixels) {
  const renderItem = (_, api) => {
    const [[x, low], [, high]] = [1, 2].map((end) => api.coord([api.value(0), api.value(end)]));
    const at = x + toPixels;
    const points = [[at - 4, low], [at + 4, low], [at, low], [at, high], [at - 4, high], [at + 4, high]];
    return { type: "polyline", shape: { points }, style: { stroke: colourOf(name), fill: null, lineWidth: 1.5 } };
  };
  return { type: "custom", name, color: colourOf(name), data, renderItem, encode: { x: 0, y: [1, 2] }, clip: true };
}

/** A thin line through points [x, y], to guide the eye along one key. */
function guide(name, points, toPixels) {
  const renderItem = (_, api) => ({
    type: "polyline",
    shape: { points: points.map((point) => api.coord(point)).map(([x, y]) => [x + toPixels, y]) },
    style: { stroke: colourOf(name), fill: null, opacity: 0.4, lineWidth: 1.5 },
  });
  return { type: "custom", name, color: colourOf(name), data: points.slice(0, 1), renderItem, silent: true };
}

function sweepChart(key, label) {
  const combinations = [...new Set(report.rows.map(combinationOf))];
  const places = new Map(combinations.map((combination, place) => [combination, place]));
  const names = [...new Set(report.rows.map((result) => result.controller))];
  const values = report.rows.map((result) => result[key]);
  const [least, most] = extent(values);
  const isLog = least > 0 && most > 30 * least;
  const height = (value) => (!isLog || value === null ? value : Math.log10(Math.max(value, least / 10)));
  const series = names.flatMap((name, place) => {
    const results = report.rows.filter((result) => result.controller === name);
    const x = (result) => places.get(combinationOf(result));
    // Controllers stand side by side, since a network's point would hide that of exact.
    const offset = 9 * (place - (names.length - 1) / 2);
    const points = {
      type: "scatter",
      name,
      color: colourOf(name),
      data: results.map((result) => [x(result), height(result[key]), result[key]]),
      symbolOffset: [offset, 0],
      symbolSize: 8,
      itemStyle: { opacity: 1 },
    };
    const spread = results.filter((result) => key === "meanCost" && result.lower !== null);
    const intervals = spread.map((result) => [x(result), height(result.lower), height(result.upper)]);
    const known = points.data.filter(([, y]) => y !== null).map((point) => point.slice(0, 2));
    return [
      points,
      ...(intervals.length ? [whiskers(name, intervals, offset)] : []),
      ...(report.keys.length === 1 ? [guide(name, known, offset)] : []),
    ];
  });
  return {
    xAxis: xAxis(report.keys.join(", "), {
      type: "category",
      data: combinations,
      axisLabel: { formatter: (text) => text, width: 140, overflow: "truncate" },
    }),
    yAxis: isLog ? yAxis(`${label} (log scale)`, logarithmic(values)) : yAxis(label),
    tooltip: tooltip("axis", (hits) => [
      [combinations[hits[0].value[0]]],
      ...hits
        .filter((hit) => hit.seriesType === "scatter")
        .map((hit) => [named(hit.seriesName), ` ${number(hit.value[2])}`]),
    ]),
    series,
  };
}

function showSweep() {
  const hasIntervals = report.rows.some((result) => result.lower !== null);
  const part = section(
    "Results",
    hasIntervals
      ? "Means over the seeds. Whiskers are 95% confidence intervals, by Student's t."
      : "Each figure is from one seed. Vary the seed as well to get confidence intervals.",
  );
  const combinations = new Set(report.rows.map(combinationOf)).size;
  const charts = row(part, combinations > 6 ? 1 : 2, "tall");
  figure(charts)("Cost", () => sweepChart("meanCost", "cost"));
  figure(charts)("Final variance", () => sweepChart("meanVariance", "variance"));

  const costs = new Map(report.rows.map((result) => [`${result.controller} ${combinationOf(result)}`, result.meanCost]));
  const references = ["exact", "none"].filter((name) => report.rows.some((result) => result.controller === name));
  const versus = (result, name) =>
    result.controller === name ? NO_VALUE : difference(result.meanCost, costs.get(`${name} ${combinationOf(result)}`));
  tableCard(
    part,
    [
      ...["Controller", ...report.keys, "Seeds", "Cost", "95% interval"],
      ...[...references.map((name) => `Against ${name}`), "Final variance"],
    ],
    report.rows.map((result) => [
      ...[named(result.controller), ...result.values, String(result.seeds), number(result.meanCost, 5)],
      result.lower === null ? NO_VALUE : `${number(result.lower, 5)} to ${number(result.upper, 5)}`,
      ...[...references.map((name) => versus(result, name)), number(result.meanVariance, 3)],
    ]),
  );
}

showHeader();
showSweep();
