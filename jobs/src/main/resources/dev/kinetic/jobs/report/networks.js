// How well the networks have learnt.

function showFit(part) {
  const percent = (value) => (value === null ? NO_VALUE : `${number(value, 3)}%`);
  tableCard(
    part,
    [
      ...["Network", "Learns", "r²", "Mean squared error", "Mean relative error"],
      ...["Error of a linear fit", "Pairs' cost against exact", "Pairs that diverge"],
    ],
    report.fit.map((fit) => [
      ...[named(fit.name), fit.learns, fit.r2?.toFixed(6) ?? NO_VALUE, number(fit.mse, 3)],
      ...[percent(fit.error), percent(fit.linearError)],
      ...[difference(fit.costRatio ?? NaN, 1), percent(100 * fit.divergedShare)],
    ]),
    "On the test split, which training never sees. The linear fit is a regression on the same " +
      "samples. The last two columns follow test pairs in closed loop.",
  );
}

/** A policy's costs, beside the optimum. The first training costs would flatten the rest. */
function costCurveChart([training, validation]) {
  const { optimum } = report;
  const level = optimum ? [levelLine(optimum.name, optimum.cost, [0, validation.data.at(-1)[0]])] : [];
  const shown = [...validation.data, ...training.data.slice(training.data.length >> 1)].map(([, cost]) => cost);
  return lineChart("epoch", "cost of a cloud", [training, validation, ...level], spanning(...padded(extent([...shown, optimum?.cost]))));
}

function learningChart(network) {
  const points = (key) => network.curve.map((point) => [point.epoch, point[key]]).filter(([, value]) => value !== null);
  const line = (key) => ({ ...controllerLine(network.name, points(key)), name: key });
  const isPolicy = roleOf(network.name) === "POLICY";
  const training = isPolicy
    ? { color: "#aab3bf", lineStyle: { width: 1 } }
    : { color: INK, z: 4, lineStyle: { width: 1.5, type: [3, 3] } };
  const lines = [{ ...line("training"), ...training }, { ...line("validation"), lineStyle: { width: 2.2 } }];
  const options = isPolicy ? costCurveChart(lines) : logChart("epoch", "relative error in % (log scale)", lines);
  // A single epoch is a point, which a line alone would not show.
  if (network.curve.length === 1) options.series.forEach((series) => (series.showSymbol = true));
  return { ...options, xAxis: xAxis("epoch", { min: 0, minInterval: 1 }) };
}

function showNetworks() {
  if (!report.networks.length && !report.fit.length) return;
  const introduction = [
    (report.fit.length || withRole(report.networks, "IMITATION")) && "A network that imitates the paper's law is scored by its mean relative error.",
    withRole(report.networks, "POLICY") && "A policy is scored by the cost of small clouds: fresh ones in training, and fixed ones in validation.",
  ];
  const part = section("Networks", introduction.filter(Boolean).join(" "));
  if (report.fit.length) showFit(part);
  if (!report.networks.length) return;
  const charts = row(part, Math.max(2, report.networks.length), "short");
  for (const network of report.networks) {
    const { layers, parameters, bestEpoch } = network.winner;
    const caption = `${layers}; ${parameters.toLocaleString("en")} weights, kept from epoch ${bestEpoch}.`;
    figure(charts, caption)(`Learning curve of ${network.name}`, () => learningChart(network));
  }
}
