// What was run, and how long it took.

function showRecord() {
  const part = section("Record", "How long each stage took, and every key of the scenario, defaults included.");
  const halves = row(part, report.timings.length ? 2 : 1);
  if (report.timings.length) {
    const total = report.timings.reduce((sum, timing) => sum + timing.seconds, 0);
    tableCard(halves, ["Output", "Time"], [
      ...report.timings.map((timing) => [timing.output, seconds(timing.seconds)]),
      [element("b", {}, "Total"), element("b", {}, seconds(total))],
    ]);
  }
  settingsCard(halves);
}

function settingsCard(parent) {
  const settings = table(["Key of the resolved scenario", "Value"], Object.entries(report.settings));
  parent.append(element("div", { className: "card settings" }, settings));
}
