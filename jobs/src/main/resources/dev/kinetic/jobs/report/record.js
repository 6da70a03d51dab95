// What was run, and how long it took.

function showRecord() {
  const part = section("Record");
  const halves = row(part, report.timings.length ? 2 : 1);
  if (report.timings.length) {
    const total = report.timings.reduce((sum, timing) => sum + timing.seconds, 0);
    tableCard(halves, ["Output", "Time to write"], [
      ...report.timings.map((timing) => [timing.output, seconds(timing.seconds)]),
      [element("b", {}, "Total"), element("b", {}, seconds(total))],
    ]);
  }
  const settings = Object.entries(report.settings);
  halves.append(
    element(
      "details",
      { className: "card settings", open: settings.length <= 12 },
      element("summary", {}, `The resolved scenario: ${settings.length} keys, defaults included`),
      table(["Key", "Value"], settings),
    ),
  );
}
