// A small sample of the agents: in a plane with their velocities, or as paths in one dimension.

const FULL_ARROW = 22;
const MOST_TRAILS = 80;
const SPECIES_COLOURS = ["#56b4e9", "#d55e00", "#009e73", "#332288", "#e69f00", "#cc79a7"];
const GRADED_COLOURS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#d8b800"];

/**
 * A function from a simulation to its groups of agents, each with a colour. A trait of few values
 * has a group for each, and any other has five of equal size. Without a trait there is one group.
 */
function colouringBy(trait) {
  return ({ name, tracks }) => {
    const everyone = tracks.columns.x1[0].map((_, agent) => agent);
    if (trait === undefined) return [{ colour: colourOf(name), agents: everyone }];
    const values = tracks.traits[trait];
    const kinds = [...new Set(values)].sort((a, b) => a - b);
    const group = (label, colour, has) => ({ name: label, colour, agents: everyone.filter((i) => has(values[i])) });
    if (kinds.length <= SPECIES_COLOURS.length) {
      return kinds.map((kind, i) => group(`${trait} = ${number(kind)}`, SPECIES_COLOURS[i], (value) => value === kind));
    }
    const edges = GRADED_COLOURS.map((_, i) => kinds[Math.floor((i * kinds.length) / GRADED_COLOURS.length)]);
    return GRADED_COLOURS.map((colour, i) =>
      group(`${i ? "" : `${trait} `}≥ ${number(edges[i], 3)}`, colour, (value) => value >= edges[i] && !(value >= edges[i + 1])),
    );
  };
}

function dots({ name, colour, agents }, xs, ys, symbolSize) {
  return { type: "scatter", name, data: agents.map((i) => [xs[i], ys[i]]), color: colour, symbolSize, silent: true, z: 3 };
}

/** Arrows from points [x, y, vx, vy]. The given speed gets a full arrow, and the longest is so many of those. */
function arrows(points, colour, speed, { longest = 1.5, lineWidth = 1.1, opacity = 0.75 } = {}) {
  const renderItem = (_, api) => {
    const [x, y] = api.coord([api.value(0), api.value(1)]);
    const angle = Math.atan2(-api.value(3), api.value(2));
    const length = FULL_ARROW * Math.min(longest, Math.hypot(api.value(2), api.value(3)) / speed);
    const step = (from, turn, by) => [
      from[0] + by * Math.cos(angle + turn),
      from[1] + by * Math.sin(angle + turn),
    ];
    const tip = step([x, y], 0, length);
    const barb = Math.min(5, length / 2);
    return {
      type: "polyline",
      shape: { points: [[x, y], tip, step(tip, 2.7, barb), tip, step(tip, -2.7, barb)] },
      style: { stroke: colour, fill: null, lineWidth, opacity },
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

/** The ways by which some agents have come. A step through a seam is left out. */
function trails({ columns }, frame, { name, colour, agents }) {
  const crosses = (column, i, to) => {
    const { lower, upper } = sideOf(column)?.range ?? {};
    return isPeriodic(column) && Math.abs(columns[column][to][i] - columns[column][to - 1][i]) > (upper - lower) / 2;
  };
  const data = agents.filter((i) => i < MOST_TRAILS).flatMap((i) =>
    columns.x1.slice(0, frame + 1).flatMap((_, to) => {
      const point = [columns.x1[to][i], columns.x2[to][i]];
      return to === 0 || crosses("x1", i, to) || crosses("x2", i, to) ? [[null, null], point] : [point];
    }),
  );
  return { type: "line", name, data, color: colour, showSymbol: false, silent: true, lineStyle: { width: 1, opacity: 0.3 } };
}

function swarmChart(chart, run, time, colouring) {
  const frame = nearest(run.tracks.time, time);
  const at = (column) => run.tracks.columns[column]?.[frame];
  const columns = ["x1", report.dimension === 1 ? "v1" : "x2"];
  const [xs, ys] = columns.map(at);
  const series = colouring(run).flatMap((group) => {
    const velocities = group.agents.map((i) => [xs[i], ys[i], at("v1")?.[i], at("v2")?.[i] ?? 0]);
    const moving = report.order === 2 ? [arrows(velocities, group.colour, arrowSpeed(run, time))] : [];
    return [dots(group, xs, ys, report.order === 2 ? 4 : 5), ...moving.map((each) => ({ ...each, name: group.name }))];
  });
  if (report.order === 1) series.push(...colouring(run).map((group) => trails(run.tracks, frame, group)));
  // A first-order swarm shrinks to a point, which only fixed axes can show.
  const [first, last] = extent(run.tracks.columns.x1[0]);
  const follows = report.order === 2 && !report.domain.length;
  const ranges = columns.map((column) => (follows ? padded(extent(at(column)), 0.05 * (last - first)) : viewOf(run, column)));
  return planeChart(chart, columns, ranges, series, landscapeAt(time));
}

/** The range in which to show a column at all times. */
function viewOf(run, column) {
  const side = sideOf(column);
  if (isBounded(column)) return [side.range.lower, side.range.upper];
  return extent([...padded(sampledRange(run, column)), side?.range.lower, side?.range.upper]);
}

/** The range of a column over all times. Controllers share it, unless another one blows up. */
function sampledRange(run, column) {
  const reachOf = ({ tracks }) => extent(tracks.columns[column].flat());
  const [least, most] = reachOf(run);
  const alike = report.simulations.map(reachOf).filter(([from, to]) => to - from <= 10 * (most - least));
  return extent(alike.flat());
}

/** The agents in the plane of two velocity components. Its axes stay fixed, to show them gather. */
function velocityChart(chart, run, time, colouring) {
  const frame = nearest(run.tracks.time, time);
  const columns = ["v1", "v2"];
  const [xs, ys] = columns.map((column) => run.tracks.columns[column][frame]);
  const series = colouring(run).map((group) => dots(group, xs, ys, 5));
  return planeChart(chart, columns, columns.map((column) => viewOf(run, column)), series);
}

/** A path on a circle leaves through one seam and comes back through the other. */
function cutAtSeams(points, { lower, upper }) {
  return points.flatMap(([t, x], i) => {
    const [before, from] = points[i - 1] ?? [t, x];
    if (Math.abs(x - from) <= (upper - lower) / 2) return [[t, x]];
    const [exit, entry] = x < from ? [upper, lower] : [lower, upper];
    const crossing = before + ((t - before) * (exit - from)) / (exit - from + x - entry || 1);
    return [[crossing, exit], [crossing, null], [crossing, entry], [t, x]];
  });
}

function pathsChart(chart, run, colouring) {
  const { time, columns } = run.tracks;
  const path = (agent) => time.map((t, frame) => [t, columns.x1[frame][agent]]);
  const paths = colouring(run).flatMap((group) =>
    group.agents.map((agent) => ({
      type: "line",
      name: group.name,
      color: group.colour,
      data: isPeriodic("x1") ? cutAtSeams(path(agent), sideOf("x1").range) : path(agent),
      showSymbol: false,
      silent: true,
      lineStyle: { width: 1, opacity: 0.55 },
    })),
  );
  return planeChart(chart, ["time", "x1"], [[0, time.at(-1)], viewOf(run, "x1")], paths, landscapeAt(0));
}

function swarmIntroduction(agents) {
  const same = report.simulations.length > 1 ? ", the same ones under each controller" : "";
  const plane = report.dimension === 1 ? "the phase plane" : "the plane of the first two coordinates";
  const has = (boundary) => report.domain.some((side) => side.boundary === boundary);
  return [
    isOnALine() ? `The paths of ${agents} of the agents${same}.` : `${agents} of the agents in ${plane}${same}.`,
    report.order === 2 && "Each panel has its own scale for the arrows of the velocities.",
    report.order === 1 && !isOnALine() && "Faint lines are the ways that some of them have come.",
    has("REFLECTING") && "Solid lines are walls.",
    has("PERIODIC") && "An agent that leaves through a dashed line comes back through the opposite one.",
    report.landscape.length && "The shading is the running cost above its least, for a typical agent whose partner keeps its distance.",
  ].filter(Boolean).join(" ");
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
  const traits = Object.keys(leading.tracks.traits);
  let colouring = colouringBy(traits[0]);
  const drawPanel = (panel) => {
    const run = shown[panel];
    if (isOnALine()) return positions[panel](`Paths${under(run.name)}`, (chart) => pathsChart(chart, run, colouring));
    const when = `${under(run.name)} at t = ${number(run.tracks.time[nearest(run.tracks.time, now)])}`;
    const key = report.order === 2 ? `A full arrow is a speed of ${number(arrowSpeed(run, now), 2)}.` : "";
    positions[panel](`Swarm${when}`, (chart) => swarmChart(chart, run, now, colouring), key);
    velocities[panel]?.(`Velocities${when}`, (chart) => velocityChart(chart, run, now, colouring));
  };
  const drawAll = (time) => {
    now = time;
    shown.forEach((_, panel) => drawPanel(panel));
  };
  if (isOnALine()) drawAll(0);
  else timeSlider(inputs, leading.tracks.time, leading.time.at(-1), drawAll);
  panelChoosers(inputs, runs, shown, drawPanel);
  if (!traits.length) return;
  const recolour = (choice) => {
    colouring = colouringBy(traits[choice]);
    drawAll(now);
  };
  inputs.append(chooser("Colour by", [...traits, "the controller"], 0, recolour));
}
