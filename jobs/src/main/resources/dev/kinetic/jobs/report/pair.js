// One pair that keeps its partner, in closed loop under each controller.

/** The two agents in the plane of two columns, or one column over time. */
function pairPathChart(first, second) {
  const points = (pair, agent) =>
    second ? zip(agent[first], agent[second]) : zip(pair.time, agent[first]);
  const paths = report.pairs.flatMap((pair) =>
    [pair.a, pair.b].map((agent) => controllerLine(pair.name, points(pair, agent))),
  );
  const starts = {
    type: "scatter",
    data: paths.slice(0, 2).map((path) => path.data[0]),
    symbolSize: 10,
    itemStyle: { color: "#fff", borderColor: INK, borderWidth: 2, opacity: 1 },
    z: 5,
  };
  const ends = paths.map((path) => ({
    type: "scatter",
    name: path.name,
    data: [path.data.at(-1)],
    color: path.color,
    symbolSize: 8,
    z: 4,
  }));
  return {
    xAxis: second ? xAxis(quantityLabel(first)) : xAxis("time", xRange(paths)),
    yAxis: yAxis(quantityLabel(second ?? first)),
    series: [...paths, starts, ...ends],
  };
}

function showPair() {
  if (!report.pairs.length) return;
  const part = section(
    "One pair",
    "The population's first two agents, left alone with each other. This is the problem that the " +
      "paper's law solves, without noise. In the population, a pair lasts for one step only.",
  );
  const [first, second] = drivenColumns();
  const charts = row(part, second ? 3 : 2);
  const key = "Rings mark the two starts, and dots the ends.";
  figure(charts)("The pair's path over time", () => pairPathChart(first), key);
  if (second) figure(charts)("The pair's path in a plane", () => pairPathChart(first, second), key);
  const lines = report.pairs.map((pair) => controllerLine(pair.name, zip(pair.time, pair.distance)));
  figure(charts, `The two agents' root-mean-square distance from ${report.aim.goal.origin}.`)(
    "The pair's convergence",
    () => logChart("time", `distance from ${report.aim.goal.origin} (log scale)`, lines),
  );
}
