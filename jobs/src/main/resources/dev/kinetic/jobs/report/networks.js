// How well the networks learnt the exact controller.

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

function learningChart(network) {
  const points = (key) => network.curve.map((point) => [point.epoch, point[key]]);
  const line = (key) => ({ ...controllerLine(network.name, points(key)), name: key });
  const options = logChart("epoch", "error, % (log scale)", [
    { ...line("training"), color: INK, z: 4, lineStyle: { width: 1.5, type: [3, 3] } },
    { ...line("validation"), lineStyle: { width: 2.2 } },
  ]);
  // A single epoch is a point, which a line alone would not show.
  if (network.curve.length === 1) options.series.forEach((series) => (series.symbol = "circle"));
  return { ...options, xAxis: xAxis("epoch", { min: 0, minInterval: 1 }) };
}

function showNetworks() {
  if (!report.networks.length && !report.fit.length) return;
  const part = section("Networks", "How closely each network has learnt the exact controller. The curves show its mean relative error.");
  if (report.fit.length) showFit(part);
  if (!report.networks.length) return;
  const charts = row(part, Math.max(2, report.networks.length), "short");
  for (const network of report.networks) {
    const { layers, parameters, bestEpoch } = network.winner;
    const caption = `${layers}; ${parameters.toLocaleString("en")} weights, kept from epoch ${bestEpoch}.`;
    figure(charts, caption)(`Learning curve of ${network.name}`, () => learningChart(network));
  }
}
