// A small sample of the agents: in a plane with their velocities, or as paths in one dimension.

const LONGEST_ARROW = 22;

/** Axis ranges around the points. In a plane of positions, both axes get the same scale. */
function planeRanges(xs, ys, chart, leastHalf = 0) {
  const [x, y] = [extent(xs), extent(ys)];
  let halves = [x, y].map(([least, most]) => Math.max(leastHalf, 0.57 * (most - least)) || 1);
  if (report.dimension > 1) {
    const aspect = (chart.getWidth() - 86) / (chart.getHeight() - 88);
    const height = Math.max(halves[1], halves[0] / aspect);
    halves = [height * aspect, height];
  }
  return [x, y].map(([least, most], i) => {
    const middle = (least + most) / 2;
    return spanning(middle - halves[i], middle + halves[i]);
  });
}

/** Arrows from points [x, y, vx, vy]. The given speed gets the longest arrow. */
function arrows(points, colour, speed) {
  const renderItem = (_, api) => {
    const [x, y] = api.coord([api.value(0), api.value(1)]);
    const angle = Math.atan2(-api.value(3), api.value(2));
    const length = LONGEST_ARROW * Math.min(1.5, Math.hypot(api.value(2), api.value(3)) / speed);
    const step = (from, turn, by) => [
      from[0] + by * Math.cos(angle + turn),
      from[1] + by * Math.sin(angle + turn),
    ];
    const tip = step([x, y], 0, length);
    const barb = Math.min(5, length / 2);
    return {
      type: "polyline",
      shape: { points: [[x, y], tip, step(tip, 2.7, barb), tip, step(tip, -2.7, barb)] },
      style: { stroke: colour, fill: null, lineWidth: 1.1, opacity: 0.75 },
    };
  };
  return { type: "custom", data: points, renderItem, silent: true, clip: true, progressive: 0 };
}

/** The speed, in the plane, that nine in ten of the sampled agents stay under at a time. */
function typicalSpeed({ tracks }, time) {
  const frame = nearest(tracks.time, time);
  const speeds = tracks.columns.v1[frame]
    .map((vx, agent) => Math.hypot(vx, tracks.columns.v2?.[frame][agent] ?? 0))
    .sort((a, b) => a - b);
  return speeds[Math.floor(0.9 * speeds.length)];
}

/** The speed of a full arrow. It has a floor, so that a swarm at rest looks at rest. */
const arrowSpeed = (run, time) => Math.max(typicalSpeed(run, time), 0.01 * typicalSpeed(run, 0)) || 1;

function swarmChart(chart, run, time) {
  const frame = nearest(run.tracks.time, time);
  const at = (column) => run.tracks.columns[column]?.[frame];
  const vertical = report.dimension === 1 ? "v1" : "x2";
  const [xs, ys] = [at("x1"), at(vertical)];
  // A first-order swarm shrinks to a point, which only fixed axes can show.
  const [first, last] = extent(run.tracks.columns.x1[0]);
  const [xRange, yRange] =
    report.order === 1
      ? planeRanges(sampledRange(run, "x1"), sampledRange(run, "x2"), chart)
      : planeRanges(xs, ys, chart, 0.05 * (last - first));
  const colour = colourOf(run.name);
  const series = [{ type: "scatter", data: zip(xs, ys), color: colour, symbolSize: 4, silent: true }];
  if (report.order === 2) {
    const points = xs.map((x, i) => [x, ys[i], at("v1")[i], at("v2")?.[i] ?? 0]);
    series.push(arrows(points, colour, arrowSpeed(run, time)));
  }
  return {
    xAxis: xAxis(quantityLabel("x1"), xRange),
    yAxis: yAxis(quantityLabel(vertical), yRange),
    series,
  };
}

/** The range of a column over all times. Controllers share it, unless another one blows up. */
function sampledRange(run, column) {
  const rangeOf = ({ tracks }) => extent(tracks.columns[column].flat());
  const [least, most] = rangeOf(run);
  const alike = report.simulations.map(rangeOf).filter(([from, to]) => to - from <= 10 * (most - least));
  return extent(alike.flat());
}

/** The agents in the plane of two velocity components. Its axes stay fixed, to show them gather. */
function velocityChart(chart, run, time) {
  const frame = nearest(run.tracks.time, time);
  const [xRange, yRange] = planeRanges(sampledRange(run, "v1"), sampledRange(run, "v2"), chart);
  const data = zip(run.tracks.columns.v1[frame], run.tracks.columns.v2[frame]);
  return {
    xAxis: xAxis(quantityLabel("v1"), xRange),
    yAxis: yAxis(quantityLabel("v2"), yRange),
    series: [{ type: "scatter", data, color: colourOf(run.name), symbolSize: 5, silent: true }],
  };
}

function pathsChart(run) {
  const { time, columns } = run.tracks;
  const paths = columns.x1[0].map((_, agent) => ({
    type: "line",
    data: time.map((t, frame) => [t, columns.x1[frame][agent]]),
    symbol: "none",
    silent: true,
    lineStyle: { color: colourOf(run.name), width: 1, opacity: 0.55 },
  }));
  const [least, most] = sampledRange(run, "x1");
  const margin = 0.03 * (most - least) || 1;
  const options = lineChart("time", quantityLabel("x1"), paths, spanning(least - margin, most + margin));
  return { ...options, tooltip: { show: false } };
}

function swarmIntroduction(agents) {
  if (report.order * report.dimension === 1) {
    return `The paths of ${agents} of the agents, the same ones under each controller.`;
  }
  const plane = report.dimension === 1 ? "the phase plane" : "the plane of the first two coordinates";
  const velocities =
    report.order === 2
      ? " Each panel follows its swarm, and scales its velocity arrows to the speed in its title."
      : "";
  return `${agents} of the agents in ${plane}, the same ones under each controller.${velocities}`;
}

function showSwarm() {
  const runs = report.simulations;
  if (!runs.length) return;
  const leading = leadingRun();
  const shown = [...runs.filter((run) => run !== leading).slice(0, 1), leading];
  const part = section("Agents", swarmIntroduction(leading.tracks.columns.x1[0].length));
  const inputs = controls(part);
  const panels = (className) => {
    const charts = row(part, shown.length, className);
    return shown.map(() => figure(charts));
  };
  const positions = panels("tall");
  const velocities = leading.tracks.columns.v2 ? panels("") : [];

  let now = 0;
  const isLine = report.order * report.dimension === 1;
  const drawPanel = (panel) => {
    const run = shown[panel];
    if (isLine) return positions[panel](`Paths under ${run.name}`, () => pathsChart(run));
    const when = `under ${run.name} at t = ${number(run.tracks.time[nearest(run.tracks.time, now)])}`;
    const scale = report.order === 2 ? ` (arrow: speed ${number(arrowSpeed(run, now), 2)})` : "";
    positions[panel](`Swarm ${when}${scale}`, (chart) => swarmChart(chart, run, now));
    velocities[panel]?.(`Velocities ${when}`, (chart) => velocityChart(chart, run, now));
  };
  const drawAll = (time) => {
    now = time;
    shown.forEach((_, panel) => drawPanel(panel));
  };
  if (isLine) drawAll(0);
  else timeSlider(inputs, leading.tracks.time, leading.time.at(-1), drawAll);
  panelChoosers(inputs, runs, shown, drawPanel);
}
