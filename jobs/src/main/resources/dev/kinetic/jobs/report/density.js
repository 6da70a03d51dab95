// The population's density over time, and its marginals.

const leadingRun = () => byName(report.simulations, report.best);

/** The time by which the leading run's variance has fallen to a share, or else the fallback. */
function timeOfFall(share, fallback) {
  if (!report.aim.goal) return fallback;
  const { time, curves: { variance } } = leadingRun();
  return time[variance.findIndex((value) => value < share * variance[0])] || fallback;
}

/** The last times worth showing: soon after the goal is reached, if that is early, and the end. */
function timeSpans(times) {
  const end = times.at(-1);
  const settled = times[Math.max(1, nearest(times, 1.5 * ((report.aim.goal && leadingRun()?.ending.reachedAt) || end)))];
  return settled <= 0.6 * end ? [settled, end] : [end];
}

function spanChooser(spans, onChange) {
  if (spans.length === 1) return null;
  const choices = [`the start (t ≤ ${number(spans[0])})`, "the whole run"];
  return chooser("Show", choices, 0, (choice) => onChange(spans[choice]));
}

function overlay(runs, quantity, time, range) {
  const lines = runs.map((run) => controllerLine(run.name, profileAt(run.densities[quantity], time)));
  const options = lineChart(quantityLabel(quantity), "density", lines, { min: 0 });
  return { ...options, xAxis: xAxis(quantityLabel(quantity), spanning(...range)) };
}

function showDensity() {
  const runs = report.simulations;
  if (!runs.length) return;
  const quantity = report.order === 1 ? "x1" : "speed";
  const label = quantityLabel(quantity);
  const fields = runs.map((run) => run.densities[quantity]);
  const times = leadingRun().densities[quantity].time;
  const end = times.at(-1);
  const onFrame = (time) => times[Math.max(1, nearest(times, time))];
  const early = [timeOfFall(0.35, end / 10), timeOfFall(0.02, end / 3)].map(onFrame);
  const snapshots = [...new Set([...early, end])].sort((a, b) => a - b);

  const outside = extent(fields.flatMap((field) => field.outside))[1];
  const part = section(
    "Density",
    `How the ${label} is spread over the population as time passes, on one logarithmic colour ` +
      "scale. The white outlines are snapshots, which the last row shows again." +
      (outside >= 0.001
        ? ` Up to ${number(100 * outside, 2)}% of the agents lie outside the histograms' range, ` +
          "which simulation.density.range sets."
        : ""),
  );
  const horizons = timeSpans(times);
  controls(part, spanChooser(horizons, (until) => drawMaps(until)));
  const maps = row(part, runs.length, "short");
  const draws = runs.map(() => figure(maps));
  const scale = densityScale(fields, quantity);
  const drawMaps = (until) => {
    const shown = snapshots.filter((time) => time <= until);
    const view = { until, label, range: occupiedRange(fields, 0, until), snapshots: shown };
    draws.forEach((draw, i) =>
      draw(`Density${under(runs[i].name)}`, (chart) => heatMap(chart, fields[i], scale, view)),
    );
  };
  drawMaps(horizons[0]);

  const overlays = row(part, snapshots.length);
  for (const time of snapshots) {
    const range = occupiedRange(fields, time, time);
    figure(overlays)(`Snapshot at t = ${number(time)}`, () => overlay(runs, quantity, time, range));
  }
}

function showMarginals() {
  const runs = report.simulations;
  if (!runs.length || isOnALine()) return;
  const columns = drivenColumns();
  const part = section(
    "Marginals",
    `The density of each ${report.order === 1 ? "coordinate" : "velocity component"}` +
      `${report.dimension > 3 ? `, for the first three of ${report.dimension}` : ""}.`,
  );
  const inputs = controls(part);
  const charts = row(part, columns.length);
  const draws = columns.map(() => figure(charts));
  const times = leadingRun().densities[columns[0]].time;
  const ranges = columns.map((column) =>
    occupiedRange(runs.map((run) => run.densities[column]), 0, Infinity),
  );
  timeSlider(inputs, times, timeOfFall(0.1, times.at(-1)), (time) =>
    columns.forEach((column, i) =>
      draws[i](`Marginal of ${quantityLabel(column)} at t = ${number(time)}`, () =>
        overlay(runs, column, time, ranges[i]),
      ),
    ),
  );
}
