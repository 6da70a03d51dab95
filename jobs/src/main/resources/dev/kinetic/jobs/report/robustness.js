// What the controllers cost across the ranges of the uncertain parameters, and where stored ones come from.

/** A mark a draw. With one parameter they lie on a curve. A draw that diverged is a triangle at the top. */
function robustnessChart({ name, values }) {
  const { parameters, controllers } = report.robustness;
  const finite = controllers.flatMap(({ costs }) => costs.filter((cost) => cost !== null));
  const [least, most] = finite.length ? extent(finite) : [0, 1];
  const isLog = least > 0 && most > 30 * least;
  const height = (cost) => (isLog ? Math.log10(cost) : cost);
  const scale = isLog ? logarithmic(finite) : {};
  const order = values.map((_, draw) => draw).sort((a, b) => values[a] - values[b]);
  const series = controllers.flatMap(({ name, costs }, place) => {
    const points = order.map((draw) => ({ value: [values[draw], costs[draw] === null ? null : height(costs[draw])], draw }));
    const lost = points.filter(({ draw }) => costs[draw] === null).map(({ draw }) => ({ value: [values[draw], scale.max ?? most], draw }));
    // Earlier controllers get larger marks, which show around those of equal cost.
    const symbolSize = Math.max(5.5, 11 - 1.5 * place);
    const marks = parameters.length === 1 ? { showSymbol: true, symbol: "circle", symbolSize: 4 } : { type: "scatter", symbolSize };
    const line = { ...controllerLine(name, points), ...marks };
    const lifted = { symbol: "triangle", symbolSize: 10, symbolOffset: [0, -8], clip: false };
    return lost.length ? [line, { ...line, ...lifted, type: "scatter", data: lost }] : [line];
  });
  const lines = ({ seriesName, data: { draw } }) => {
    const cost = byName(controllers, seriesName).costs[draw];
    return [
      [named(seriesName), ` ${cost === null ? "diverged" : number(cost)}`],
      ...parameters.map((each) => [`${each.name} = ${number(each.values[draw])}`]),
    ];
  };
  return {
    xAxis: xAxis(name, spanning(...extent(values))),
    yAxis: yAxis(isLog ? "cost (log scale)" : "cost", scale),
    tooltip: tooltip("item", lines),
    series,
  };
}

function showRobustness() {
  if (!report.robustness) return;
  const { agents, parameters, controllers } = report.robustness;
  const draws = parameters[0].values.length;
  const part = section("Robustness", `Every controller, unchanged, in the same ${draws} draws of the uncertain parameters.`);
  const diverged = ({ costs }) => costs.filter((cost) => cost === null).length;
  const place = ({ worstAt }) => Object.entries(worstAt).map(([name, value]) => `${name}\u00a0=\u00a0${number(value)}`).join(", ");
  const hasDiverged = controllers.some(diverged);
  const columns = [
    ["Controller", (each) => named(each.name)],
    ["Mean cost", (each) => number(each.mean, 6)],
    ["Worst cost", (each) => (diverged(each) ? element("span", { className: "missed" }, "diverges") : number(each.worst, 6))],
    ["Worst at", place],
    hasDiverged && ["Draws that diverged", (each) => `${diverged(each)} of ${draws}`],
  ];
  const note = `Each draw simulates ${agents.toLocaleString("en")} agents. The mean is over the ranges, taken as uniform. The worst is that of the draws.`;
  columnsCard(part, columns, controllers, note);
  const charts = row(part, parameters.length);
  const caption = parameters.length > 1 ? "A mark is a draw. The other parameters vary too." : "";
  for (const parameter of parameters) {
    const key = hasDiverged ? "A triangle at the top is a draw that diverged." : "";
    figure(charts, caption)(`Cost against ${parameter.name}`, () => robustnessChart(parameter), key);
  }
}

function showBorrowed() {
  if (!report.borrowed.length) return;
  const part = section("Stored networks", "These are used as they are. This scenario differs from what they were trained for as follows.");
  for (const { name, path, differences } of report.borrowed) {
    const items = (differences.length ? differences : ["It was trained for this very scenario."]).map((text) => element("li", {}, text));
    part.append(element("div", { className: "card borrowed" }, element("p", {}, named(name), `, from ${path}`), element("ul", {}, ...items)));
  }
}
