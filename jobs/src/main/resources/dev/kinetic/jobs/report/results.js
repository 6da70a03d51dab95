// The answer, and the curves that it rests on.

function showHeader() {
  document.title = `${report.title} · Kinetic report`;
  const [headline, ...details] = report.answer.map((sentence) => sentence.replaceAll(" = ", "\u00a0=\u00a0"));
  document.querySelector("header").append(
    element("p", { className: "run" }, `Kinetic · ${report.title}`),
    element("h1", {}, headline),
    ...details.map((sentence) => element("p", { className: "answer" }, sentence)),
    element("ul", { className: "facts" }, ...report.facts.map((fact) => element("li", {}, fact))),
  );
  document.querySelector("footer").append(
    `Written by Kinetic ${report.version}. Charts by Apache ECharts, under the Apache License 2.0.`,
  );
}

function showWarnings() {
  if (!report.warnings.length) return;
  const items = report.warnings.map((warning) => element("li", {}, warning));
  section("Warnings").append(element("ul", { className: "card warnings" }, ...items));
  const label = `${items.length} warning${items.length > 1 ? "s" : ""}`;
  const link = element("a", { href: "#warnings" }, label);
  document.querySelector(".facts").append(element("li", { className: "alert" }, link));
}

function goalCell({ reachedAt }) {
  return reachedAt === null
    ? element("span", { className: "missed" }, "not reached")
    : element("span", { className: "reached" }, `reached at t = ${number(reachedAt, 3)}`);
}

function speedRemark(runs) {
  const exact = byName(runs, "exact");
  const networks = runs.filter((run) => report.networkNames.includes(run.name));
  const isFastest = exact && networks.length && networks.every((run) => run.seconds > exact.seconds);
  return isFastest
    ? " Here exact ran faster than any network: networks pay off where the Riccati equation is large."
    : "";
}

function showResults() {
  const runs = report.simulations;
  if (!runs.length) return;
  const part = section("Results");
  const references = ["exact", "none"].map((name) => byName(runs, name)).filter(Boolean);
  const versus = (run, other) => (run === other ? NO_VALUE : difference(run.ending.cost, other.ending.cost));
  tableCard(
    part,
    [
      ...["Controller", "Goal", "Cost"],
      ...references.map((other) => `Cost against ${other.name}`),
      ...["Final distance", "Final variance", "Final |mean|", "Run time"],
    ],
    runs.map((run) => [
      ...[named(run.name), goalCell(run.ending), number(run.ending.cost, 6)],
      ...references.map((other) => versus(run, other)),
      ...[run.ending.finalDistance, run.ending.finalVariance, run.finalMean].map((value) => number(value, 3)),
      seconds(run.seconds),
    ]),
    `The distance is the agents' root-mean-square distance from ${report.goal}. The goal counts ` +
      "as reached once it stays under 1% of its initial value. The cost sums the squared " +
      "distance and the weighted squared control over time." +
      speedRemark(runs),
  );

  const lines = (key) => runs.map((run) => controllerLine(run.name, zip(run.time, run[key])));
  const driven = report.order === 1 ? "states" : "velocities";
  const charts = row(part, 2);
  const hint = runs.length > 2 ? "Lines may lie on each other. Click a name to hide its line." : "";
  figure(charts, hint)(`Variance of the ${driven}`, () =>
    logChart("time", "variance (log scale)", lines("variance")),
  );
  const [first, peak] = [runs[0].runningCost[0], extent(runs.flatMap((run) => run.runningCost))[1]];
  const blowsUp = peak > 1000 * first;
  figure(charts, "The cost is the sum of this over time.")("Running cost", () =>
    blowsUp
      ? logChart("time", "cost per unit time (log scale)", lines("runningCost"))
      : lineChart("time", "cost per unit time", lines("runningCost")),
  );
}
