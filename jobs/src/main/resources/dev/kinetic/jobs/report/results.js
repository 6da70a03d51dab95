// The answer, and the curves that it rests on.

/** What a controller of each role is. These are words for a reader who has not seen the scenario. */
const ROLE_MEANINGS = {
  UNCONTROLLED: "no control",
  PAIR_LAW: "the feedback law for a pair of agents, from its Riccati equation",
  REGISTERED: "a controller of the user's own",
  IMITATION: "a neural network that imitates the feedback law for a pair",
  POLICY: "a neural network trained on the whole population's cost",
  BORROWED: "a neural network that was trained elsewhere, used as it is",
  RECEDING: "control of the density, planned anew over a short window",
  OPTIMAL: "the optimal control of the density",
};

/** A controller's formula, if it has one that is short enough to stand for it. */
function lawOf({ name }) {
  const json = report.settings[`controllers.${name}.formula`];
  return json?.length <= 120 ? [JSON.parse(json)].flat().join(", ") : undefined;
}

/** Says what the controllers are, before any sentence or legend uses their names. */
function cast(names) {
  const present = report.controllers.filter(({ name }) => names.includes(name));
  const entries = Object.entries(ROLE_MEANINGS).flatMap(([role, meaning]) => {
    const own = present.filter((each) => each.role === role && !lawOf(each)).flatMap(({ name }) => [", ", named(name)]);
    return own.length ? element("li", {}, ...own.slice(1), `: ${own.length > 2 ? "each " : ""}${meaning}`) : [];
  });
  const laws = present.filter(lawOf).map((each) => element("li", {}, named(each.name), `: the law u = ${lawOf(each)}`));
  return element("ul", { className: "cast" }, ...entries, ...laws);
}

/** The answer. The controllers are those that the page goes on to show. */
function showHeader(controllers) {
  document.title = `${report.title} · Kinetic report`;
  const [headline, ...details] = report.answer.map((sentence) => sentence.replaceAll(" = ", "\u00a0=\u00a0"));
  document.querySelector("header").append(
    element("p", { className: "run" }, `Kinetic · ${report.title}`),
    element("h1", {}, headline),
    cast(controllers.map(({ name }) => name)),
    ...details.map((sentence) => element("p", { className: "answer" }, sentence)),
    element("ul", { className: "facts" }, ...report.facts.map((fact) => element("li", {}, fact))),
  );
  document.querySelector("footer").prepend(`Written by Kinetic ${report.version}.`);
}

function showAdvice() {
  for (const { text, line } of report.advice) {
    const code = line ? element("code", {}, line) : null;
    document.querySelector("main").append(element("aside", { className: "card advice" }, text, code));
  }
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
  const law = withRole(runs, "PAIR_LAW");
  const imitations = runs.filter((run) => roleOf(run.name) === "IMITATION");
  const isFastest = law && imitations.length && imitations.every((run) => run.seconds > law.seconds);
  return isFastest && `Here ${law.name} ran faster than its imitations, which pay off where the Riccati equation is large.`;
}

/** The columns that set a cost against the optimum and against the plainest controllers. */
function comparisonColumns(runs) {
  const plainest = ["PAIR_LAW", "UNCONTROLLED"].map((role) => withRole(runs, role)).filter(Boolean);
  const references = plainest.slice(0, report.optimum ? 1 : 2);
  const versus = (run, other) =>
    run === other || run.conditions !== other.conditions ? NO_VALUE : difference(run.cost, other.cost);
  const hasInterval = ({ gap }) => Number.isFinite(gap?.lower);
  const interval = ({ gap }) => [gap.lower, gap.upper].map(signedPercent).join("\u00a0to\u00a0");
  return [
    report.optimum && [`Above the ${report.optimum.name}`, (run) => signedPercent(run.gap?.percent)],
    runs.some(hasInterval) && ["95% interval", (run) => (hasInterval(run) ? interval(run) : NO_VALUE)],
    ...(runs.length > 1 ? references : []).map((other) => [`Cost against ${other.name}`, (run) => versus(run, other)]),
  ];
}

const hasTerminalCost = () => "cost.terminal" in report.settings;

function showResultsTable(part, runs) {
  const { hasCost, hasMoments, goal } = report.aim;
  // Noise keeps a population from its goal whatever steers it, so a miss would say nothing.
  const judges = goal && (!report.hasNoise || runs.some((run) => run.ending.reachedAt !== null));
  const ending = (heading, key) => [heading, (run) => number(run.ending[key], 3)];
  const notes = [
    hasTerminalCost() && "The terminal part is the mean of cost.terminal at the last step, and is included in the cost.",
    report.optimum?.note,
    hasCost && !report.optimum && !report.hasNoise && "With optimum.clouds = 4, a run also says how far from optimal each cost is.",
    goal && `The distance is the agents' root-mean-square distance from ${goal.origin}.`,
    judges && "The goal counts as reached once that stays under 1% of its initial value.",
    speedRemark(runs),
  ];
  const columns = [
    ["Controller", (run) => named(run.name)],
    hasCost && ["Cost", (run) => number(run.cost, 6)],
    hasTerminalCost() && ["Terminal part", (run) => number(run.ending.terminalCost, 4)],
    ...(hasCost ? comparisonColumns(runs) : []),
    judges && ["Goal", (run) => goalCell(run.ending)],
    goal && ending("Final distance", "finalDistance"),
    hasMoments && ending("Final variance", "finalVariance"),
    hasMoments && ending("Final |mean|", "finalMean"),
    ["Run time", (run) => seconds(run.seconds)],
  ];
  columnsCard(part, columns, runs, notes.filter(Boolean).join(" "));
}

/** A line for each simulation that has this column of stats. */
function statsLines(column) {
  const runs = report.simulations.filter((run) => Object.hasOwn(run.curves, column));
  return runs.map((run) => controllerLine(run.name, zip(run.time, run.curves[column])));
}

function varianceChart() {
  const lines = statsLines("variance");
  const [least, most] = extent(lines.flatMap((line) => line.data.map(([, value]) => value)));
  const label = `variance of the ${drivenStates()}`;
  return most > 30 * least ? logChart("time", `${label} (log scale)`, lines) : lineChart("time", label, lines);
}

function runningCostChart() {
  const lines = statsLines("running_cost");
  const [least, peak] = extent(lines.flatMap((line) => line.data.map(([, value]) => value)));
  const blowsUp = least >= 0 && report.aim.goal && peak > 1000 * lines[0].data[0][1];
  return blowsUp ? logChart("time", "cost per unit time (log scale)", lines) : lineChart("time", "cost per unit time", lines);
}

function showResults() {
  const runs = report.simulations;
  const { hasCost, hasMoments } = report.aim;
  if (!runs.length || !(hasCost || hasMoments)) return;
  const part = section("Results");
  showResultsTable(part, runs);

  const terminal = hasTerminalCost() ? ", and the terminal cost" : "";
  const shares = statsLines("controlled_share");
  const figures = [
    hasMoments && {
      title: `Variance of the ${drivenStates()}`,
      caption: runs.length > 2 ? "Lines may lie on each other. Click a name to hide its line." : "",
      options: varianceChart,
    },
    hasCost && { title: "Running cost", caption: `The cost is the sum of this over time${terminal}.`, options: runningCostChart },
    shares.length > 0 && {
      title: "Share under control",
      caption: "The agents whose control is not exactly zero.",
      options: () => lineChart("time", "share of the agents", shares, spanning(0, 1)),
    },
  ].filter(Boolean);
  const charts = row(part, figures.length);
  figures.forEach(({ title, caption, options }) => figure(charts, caption)(title, options));
}
