// The limit of infinitely many agents, and its optimal control.

function showMeanFieldCosts(part) {
  const solutions = report.meanField;
  const optimal = withRole(solutions, "OPTIMAL");
  const halves = row(part, 2);
  tableCard(
    halves,
    ["Controller", "Mean-field cost", "Against optimal", "Monte Carlo cost"],
    solutions.map((solution) => [
      named(solution.name),
      number(solution.cost, 6),
      solution === optimal ? NO_VALUE : difference(solution.cost, optimal?.cost),
      number(byName(report.simulations, solution.name)?.cost, 6),
    ]),
    "A Monte Carlo run pays for each pair's own control rather than for the average over " +
      "partners, so its cost also holds the control's variance.",
  );
  const lines = solutions.map((s) => controllerLine(s.name, zip(s.time, s.runningCost)));
  figure(halves)("Mean-field running cost", () =>
    report.aim.goal
      ? logChart("time", "cost per unit time (log scale)", lines)
      : lineChart("time", "cost per unit time", lines),
  );
}

function agreementChart(solution, run, time) {
  const sampled = run.densities.x1;
  const series = [
    { ...controllerLine(solution.name, profileAt(solution.density, time)), name: "mean field" },
    { type: "scatter", name: "Monte Carlo", data: profileAt(sampled, time), color: INK, symbolSize: 4 },
  ];
  series[0].lineStyle = { width: 2.5 };
  const options = lineChart(quantityLabel("x1"), "density", series, { min: 0 });
  const range = occupiedRange([solution.density], 0, Infinity);
  return { ...options, xAxis: xAxis(quantityLabel("x1"), spanning(...range)) };
}

/** The times that both methods have stored, under every one of these controllers. */
function sharedTimes(solutions) {
  const fields = solutions.flatMap(({ name, density }) => [density, byName(report.simulations, name).densities.x1]);
  return fields[0].time.filter((time) => fields.every((field) => field.time.includes(time)));
}

function showAgreement(part) {
  const both = report.meanField.filter((solution) => byName(report.simulations, solution.name));
  if (!both.length) return;
  part.append(
    element("h3", {}, "Monte Carlo against the mean field"),
    element(
      "p",
      {},
      "The two should agree as the time step falls. The dots carry sampling noise." +
        (report.hasNoise ? "" : " The grid leaves a spike or a dip, one cell wide, where the flow stands still."),
    ),
  );
  const leading = byName(both, leadingRun().name) ?? both[0];
  const shown = [...both.filter((solution) => solution !== leading).slice(0, 1), leading];
  const inputs = controls(part);
  const charts = row(part, shown.length, "short");
  const draws = shown.map(() => figure(charts));
  let now = 0;
  const drawPanel = (panel) => {
    const solution = shown[panel];
    const run = byName(report.simulations, solution.name);
    draws[panel](`Both methods${under(solution.name)} at t = ${number(now)}`, () => agreementChart(solution, run, now));
  };
  // It starts early, while the density still has a shape.
  const times = sharedTimes(both);
  const early = Math.max(times[1] ?? 0, timeOfFall(0.35, leading.time.at(-1) / 10));
  timeSlider(inputs, times, early, (time) => {
    now = time;
    shown.forEach((_, panel) => drawPanel(panel));
  });
  panelChoosers(inputs, both, shown, drawPanel);
}

function meanFieldIntroduction(solutions) {
  const [law, optimal, receding] = ["PAIR_LAW", "OPTIMAL", "RECEDING"].map((role) => withRole(solutions, role));
  return [
    "The density of infinitely many agents, solved on a grid.",
    law && "A pair's controller acts through its average over partners.",
    optimal && `The yardstick is ${optimal.name}, which plans for the whole population and the whole run.`,
    receding && `At each step, ${receding.name} plans again over a short window.`,
  ].filter(Boolean).join(" ");
}

function showMeanField() {
  const solutions = report.meanField;
  if (!solutions.length) return;
  const part = section("Mean field", meanFieldIntroduction(solutions));
  if (report.aim.hasCost) showMeanFieldCosts(part);

  const names = solutions.map((solution) => solution.name);
  let solution = withRole(solutions, "OPTIMAL") ?? solutions[0];
  const spans = timeSpans(solution.density.time);
  let until = spans[0];
  controls(
    part,
    names.length === 1 ? null : chooser("Controller", names, solutions.indexOf(solution), (choice) => {
      solution = solutions[choice];
      drawMaps();
    }),
    spanChooser(spans, (span) => {
      until = span;
      drawMaps();
    }),
  );
  const steers = solutions.some((each) => roleOf(each.name) !== "UNCONTROLLED");
  const maps = row(part, steers ? 2 : 1);
  const [drawDensity, drawControl] = [figure(maps), steers ? figure(maps) : () => {}];
  const densities = densityScale(solutions.map((each) => each.density), "x1");
  const signed = signedScale("control", solutions.map((each) => each.control));
  const drawMaps = () => {
    const { name, density, control } = solution;
    const range = [density.lower[0], density.upper[0]];
    const view = { until, label: quantityLabel("x1"), range };
    drawDensity(`Density f(t, x)${under(name)}`, (chart) => heatMap(chart, density, densities, view));
    drawControl(`Control u(t, x) of ${name}`, (chart) => heatMap(chart, control, signed, view));
  };
  drawMaps();
  showAgreement(part);
}
