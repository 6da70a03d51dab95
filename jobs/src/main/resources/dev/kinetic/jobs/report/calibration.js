// The fit to a recording: the estimates, and the recording beside the fitted model.

const RECORDED = { name: "recording", color: INK };
const FITTED = { name: "fitted model", color: "#d55e00" };

/** One of the two values of each point of a curve, as a line. */
function calibrationLine(style, points, value) {
  const data = points.map((point) => [point[0], point[value]]);
  return { ...style, type: "line", data, showSymbol: points.length === 1, lineStyle: { width: 2.2 } };
}

/** The recorded values are marks, each on an upright stroke that spans its interval. */
function lawChart({ name, points }) {
  const strokes = points.flatMap(([r, value, margin]) => [[r, value - margin], [r, value + margin], [r, null]]);
  const marks = { ...RECORDED, type: "scatter", symbolSize: 7, z: 3, data: points.map(([r, value]) => [r, value]) };
  const intervals = { ...RECORDED, type: "line", data: strokes, showSymbol: false, lineStyle: { width: 1 }, tooltip: { show: false } };
  const chart = lineChart("distance r", name, [marks, intervals, calibrationLine(FITTED, points, 3)], { scale: false });
  return { ...chart, xAxis: xAxis("distance r", { min: 0 }) };
}

function residualsChart({ points }) {
  const bars = { ...calibrationLine(RECORDED, points, 1), step: "middle", lineStyle: { width: 1.2 }, areaStyle: { opacity: 0.12 } };
  const normal = { ...calibrationLine(FITTED, points, 3), name: "normal" };
  return lineChart("residual, in standard deviations", "density", [bars, normal], { min: 0 });
}

function showEstimates(part, results) {
  const interval = ([name, { lower, upper }]) => {
    const ends = lower === null ? "" : `${number(lower)}\u00a0to\u00a0${number(upper)}`;
    const isOpen = results.undetermined.includes(name);
    return isOpen ? element("span", { className: "missed" }, `not determined${ends && `: ${ends}`}`) : ends;
  };
  const columns = [
    ["Parameter", ([name]) => name],
    ["Estimate", ([, { value }]) => number(value)],
    ["95% interval", interval],
  ];
  const halves = row(part, 2);
  const steps = results.steps.toLocaleString("en");
  const note = `From ${steps} steps of single agents. The intervals allow for correlation within tracks and within stretches of time.`;
  columnsCard(halves, columns, Object.entries(results.parameters), note);
  tableCard(
    halves,
    ["Model", "R² on held-out frames"],
    [
      ["fitted", number(results.held_out_r2, 3)],
      ["with no interaction", number(results.held_out_r2_no_interaction, 3)],
    ],
    `The share of the variance of the ${report.order === 1 ? "velocities" : "accelerations"} that each explains in a fifth of the frames, when it is fitted to the rest.`,
  );
}

function showCalibration() {
  if (!report.calibration) return;
  const { results, curves } = report.calibration;
  const ofKind = (kind) => curves.filter((curve) => curve.kind === kind);
  const part = section("Calibration", "The parameters under which each recorded agent's next step is most likely, given its whole frame.");
  showEstimates(part, results);

  const charts = row(part, ofKind("law").length + 1);
  for (const law of ofKind("law")) {
    const gap = law.name === "alignment" ? "v* − v" : "x* − x";
    const caption = `The factor of ${gap} in each bin of distance, by a regression that assumes no formula. Strokes are 95% intervals.`;
    figure(charts, caption)(`The ${law.name} against distance`, () => lawChart(law));
  }
  const { autocorrelation } = results;
  const memory = autocorrelation === null ? "" : ` An agent's residual has a correlation of ${number(autocorrelation, 2)} with its next, where the model has 0.`;
  figure(charts, `What the drift leaves unexplained.${memory}`)("Residuals", () => residualsChart(ofKind("residuals")[0]));

  part.append(element("p", {}, "Below, the fitted model runs freely from the recording's first frame, with all partners and no control."));
  const runs = row(part, Math.max(2, ofKind("observable").length));
  for (const { name, points } of ofKind("observable")) {
    const lines = [calibrationLine(RECORDED, points, 1), calibrationLine(FITTED, points, 3)];
    figure(runs)(`Recorded and fitted ${name}`, () => lineChart("time", name, lines));
  }
}
