// The quantities that the scenario asks to be measured.

function showObservables() {
  const runs = report.simulations;
  const names = [...new Set(runs.flatMap((run) => Object.keys(run.observables)))];
  if (!names.length) return;
  const part = section("Observables");
  const charts = row(part, Math.max(2, names.length));
  for (const name of names) {
    const formula = report.settings[`observables.${name}`]?.replace(/^"|"$/g, "");
    figure(charts, formula && `${name} = ${formula}`)(`${name} over time`, () => lineChart("time", name, statsLines(name)));
  }
  const inMeanField = (run, name) => byName(report.meanField, run.name)?.observables[name];
  const columns = [
    ["Controller", (run) => named(run.name)],
    ...names.flatMap((name) => [
      [`Last ${name}`, (run) => number(run.observables[name], 5)],
      runs.some((run) => inMeanField(run, name)) && [`${name} in the mean field`, (run) => number(inMeanField(run, name), 5)],
    ]),
  ];
  columnsCard(names.length === 1 ? charts : part, columns, runs);
}
