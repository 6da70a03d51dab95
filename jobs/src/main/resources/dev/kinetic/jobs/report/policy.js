// A policy's control as a field, over time.

/** A slice's cells as [x, y, ux, uy], parted into those near an agent and the rest. */
function controlCells({ across, up, values }, xs, ys) {
  const size = ({ lower, upper, cells }) => (upper - lower) / cells;
  const cells = values[0].map((first, cell) => [
    across.lower + ((cell % across.cells) + 0.5) * size(across),
    up.lower + (Math.floor(cell / across.cells) + 0.5) * size(up),
    // In the phase plane the control acts on the velocity, which points up.
    ...(values.length === 1 ? [0, first] : [first, values[1][cell]]),
  ]);
  const isNear = ([x, y]) => xs.some((_, i) => Math.abs(xs[i] - x) <= size(across) && Math.abs(ys[i] - y) <= size(up));
  return [cells.filter(isNear), cells.filter((cell) => !isNear(cell))];
}

/** A slice with the agents of its time, and its cells parted by them. */
function controlPlane(tracks, slice) {
  const frame = nearest(tracks.time, slice.time);
  const columns = [slice.across.column, slice.up.column];
  const [xs, ys] = columns.map((column) => tracks.columns[column][frame]);
  const [near, far] = controlCells(slice, xs, ys);
  return { slice, columns, xs, ys, near, far };
}

function drawControlPlane(draw, name, { slice, columns, xs, ys, near, far }, full) {
  const series = [
    arrows(near, colourOf(name), full, { lineWidth: 1.7, opacity: 1, longest: 1 }),
    arrows(far, colourOf(name), full, { opacity: 0.25, longest: 1 }),
    { ...dots({ colour: "#8d97a5", agents: xs.map((_, i) => i) }, xs, ys, 3), z: 1 },
  ].filter((each) => each.data.length);
  const ranges = [slice.across, slice.up].map(rangeOf);
  const landscape = report.order === 1 ? landscapeAt(slice.time) : undefined;
  const over = [...new Set(columns.map((column) => column[0]))].join(", ");
  const key = `A full arrow is a control of ${number(full, 2)}. Faint ones have no steered agent near.`;
  draw(`Control u(${over}) at t = ${number(slice.time)}`, (chart) => planeChart(chart, columns, ranges, series, landscape), key);
}

/** The planes share one scale, so that a control which hardly depends on one of them looks it. */
function drawControlPlanes(draws, policy, tracks, time) {
  const planes = policy.planes.map((slices) => controlPlane(tracks, slices[nearest(tracks.time, time)]));
  const strongest = extent(planes.flatMap(({ near }) => near.map(([, , ux, uy]) => Math.hypot(ux, uy))))[1];
  planes.forEach((plane, i) => drawControlPlane(draws[i], policy.name, plane, strongest > 0 ? strongest : 1));
}

/** A colour scale for the control where the agents are. Elsewhere the policy was never trained. */
function controlScale(policy, tracks, column) {
  const met = tracks.columns[column].map((agents, frame) => agents.map((y) => valueAt(policy.first, frame, y)));
  return signedScale("control", [{ values: met }]);
}

/** The range of the sampled agents over time, as two lines. */
function envelope({ time, columns }, column) {
  const ranges = columns[column].map(extent);
  return [0, 1].map((end) => ({
    type: "line",
    data: time.map((t, frame) => [t, ranges[frame][end]]),
    showSymbol: false,
    silent: true,
    lineStyle: { color: INK, width: 1, type: [4, 3] },
    z: 5,
  }));
}

/** The tracks of the agents that a policy steers. */
function steeredTracks({ name, steered }) {
  const { time, columns } = byName(report.simulations, name).tracks;
  const kept = Object.entries(columns).map(([column, frames]) => [column, frames.map((all) => steered.map((i) => all[i]))]);
  return { time, columns: Object.fromEntries(kept) };
}

function showPolicy(part, policy) {
  const tracks = steeredTracks(policy);
  const [column] = drivenColumns();
  const traits = Object.entries(policy.traits).map(([trait, value]) => `${trait} = ${number(value)}`);
  if (report.policies.length > 1) part.append(element("h3", {}, policy.name));
  const inputs = controls(part, traits.length ? element("b", {}, `For an agent with ${traits.join(", ")}`) : null);
  const charts = row(part, 1 + policy.planes.length, policy.planes.length === 1 ? "tall" : "");

  const { first } = policy;
  const view = { until: first.time.at(-1), label: quantityLabel(column), range: [first.lower[0], first.upper[0]] };
  const title = `Control u${report.dimension === 1 ? "" : "₁"} of ${policy.name} over time`;
  const map = (chart) => {
    const options = heatMap(chart, first, controlScale(policy, tracks, column), view);
    return { ...options, series: [...options.series, ...envelope(tracks, column)] };
  };
  figure(charts)(title, map, "The steered agents lie between the dashed lines.");
  if (!policy.planes.length) return;
  const draws = policy.planes.map(() => figure(charts));
  timeSlider(inputs, first.time, timeOfFall(0.5, view.until / 4), (time) => drawControlPlanes(draws, policy, tracks, time));
}

function showPolicies() {
  if (!report.policies.length) return;
  const part = section(
    "Control field",
    "What a policy tells an agent to do, given the time and its own state. It has learnt this only where agents go." +
      " Any mean or neighbours that it sees are held at their average over the tracked agents." +
      (isOnALine() ? "" : " Coordinates that a figure does not show are held at the middle of the steered agents."),
  );
  report.policies.forEach((policy) => showPolicy(part, policy));
}
