// A small sample of the agents: in a plane with their velocities, or as paths in one dimension.

const LONGEST_ARROW = 22;

/** Axis ranges around the points. In a plane of positions, both axes get the same scale. */
function planeRanges(xs, ys, chart) {
  const [x, y] = [extent(xs), extent(ys)];
  let halves = [x, y].map(([least, most]) => 0.57 * (most - least) || 1);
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
  return speeds[Math.floor(0.9 * speeds.length)] || 1;
}

function swarmChart(chart, run, time) {
  const frame = nearest(run.tracks.time, time);
  const at = (column) => run.tracks.columns[column]?.[frame];
  const vertical = report.dimension === 1 ? "v1" : "x2";
  const [xs, ys] = [at("x1"), at(vertical)];
  // A first-order swarm shrinks to a point, which only fixed axes can show.
  const whole = (column) => run.tracks.columns[column].flat();
  const [xRange, yRange] =
    report.order === 1 ? planeRanges(whole("x1"), whole("x2"), chart) : planeRanges(xs, ys, chart);
  const colour = run.name === "none" ? "#5f6874" : colourOf(run.name);
  const series = [{ type: "scatter", data: zip(xs, ys), color: colour, symbolSize: 4, silent: true }];
  if (report.order === 2) {
    const points = xs.map((x, i) => [x, ys[i], at("v1")[i], at("v2")?.[i] ?? 0]);
    series.push(arrows(points, colour, typicalSpeed(run, time)));
  }
  return {
    xAxis: xAxis(quantityLabel("x1"), xRange),
    yAxis: yAxis(quantityLabel(vertical), yRange),
    series,
  };
}

function pathsChart(run) {
  const { time, columns } = run.tracks;
  const paths = columns.x1[0].slice(0, 80).map((_, agent) => ({
    type: "line",
    data: time.map((t, frame) => [t, columns.x1[frame][agent]]),
    symbol: "none",
    silent: true,
    lineStyle: { color: colourOf(run.name), width: 1, opacity: 0.55 },
  }));
  return { ...lineChart("time", quantityLabel("x1"), paths), tooltip: { show: false } };
}

function swarmIntroduction(agents) {
  if (report.order * report.dimension === 1) {
    return `The paths of ${Math.min(80, agents)} of the agents, the same ones under each controller.`;
  }
  const plane = report.dimension === 1 ? "the phase plane" : "the plane of the first two coordinates";
  const velocities =
    report.order === 2 ? " Arrows show velocities, scaled to the speed in each title." : "";
  return `${agents} of the agents in ${plane}, the same ones under each controller.${velocities}`;
}

function showSwarm() {
  const runs = report.simulations;
  if (!runs.length) return;
  const leading = leadingRun();
  const other = runs.find((run) => run !== leading);
  const shown = other ? [other, leading] : [leading];
  const part = section("Agents", swarmIntroduction(leading.tracks.columns.x1[0].length));
  const inputs = controls(part);
  const charts = row(part, shown.length, "tall");
  const draws = shown.map(() => figure(charts));

  let now = 0;
  const isLine = report.order * report.dimension === 1;
  const drawPanel = (panel) => {
    const run = shown[panel];
    if (isLine) return draws[panel](`Paths under ${run.name}`, () => pathsChart(run));
    const scale = report.order === 2 ? ` (full arrow: speed ${number(typicalSpeed(run, now), 2)})` : "";
    draws[panel](`Swarm under ${run.name} at t = ${number(now)}${scale}`, (chart) =>
      swarmChart(chart, run, now),
    );
  };
  const drawAll = (time) => {
    now = time;
    shown.forEach((_, panel) => drawPanel(panel));
  };
  if (isLine) drawAll(0);
  else timeSlider(inputs, leading.tracks.time, leading.ending.reachedAt ?? leading.time.at(-1), drawAll);

  if (runs.length <= 2) return;
  const names = runs.map((run) => run.name);
  ["Left", "Right"].forEach((side, panel) =>
    inputs.append(
      chooser(side, names, runs.indexOf(shown[panel]), (choice) => {
        shown[panel] = runs[choice];
        drawPanel(panel);
      }),
    ),
  );
}
