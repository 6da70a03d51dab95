// Numbers as text, the same in every locale, and small helpers for arrays. A null is a gap.

const NO_VALUE = "–";

function superscript(power) {
  return [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");
}

function number(value, digits = 4) {
  if (!Number.isFinite(value)) return NO_VALUE;
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) {
    return String(+value.toPrecision(digits)).replace("-", "−");
  }
  const [mantissa, power] = value.toExponential(Math.min(digits, 3) - 1).split("e");
  const factor = +mantissa === 1 ? "" : `${+mantissa}×`.replace("-", "−");
  return `${factor}10${superscript(+power)}`;
}

/** How far a cost lies from a reference cost. */
function difference(value, reference) {
  const percent = (100 * (value - reference)) / Math.abs(reference);
  if (!Number.isFinite(percent)) return NO_VALUE;
  if (percent >= 100 && reference > 0) return `${number(value / reference, 3)} times`;
  if (Math.abs(percent) < 0.001) return "within 0.001%";
  return signedPercent(percent);
}

function signedPercent(percent) {
  if (!Number.isFinite(percent)) return NO_VALUE;
  const digits = 2 + [10, 1000].filter((size) => Math.abs(percent) >= size).length;
  return `${percent > 0 ? "+" : ""}${number(percent, digits)}%`;
}

function seconds(value) {
  return value < 120 ? `${value.toFixed(1)} s` : `${(value / 60).toFixed(1)} min`;
}

const zip = (xs, ys) => xs.map((x, i) => [x, ys[i]]);
const byName = (items, name) => items.find((item) => item.name === name);

function extent(values) {
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), Infinity);
  return [least, finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** The index of the value nearest to the wanted one. */
function nearest(values, wanted) {
  const miss = (i) => Math.abs(values[i] - wanted);
  return values.reduce((best, _, i) => (miss(i) < miss(best) ? i : best), 0);
}

/** The label of a column such as x1, v2 or speed. */
function quantityLabel(column) {
  if (column === "time") return column;
  if (column === "speed") return "speed |v|";
  const axis = report.dimension === 1 ? "" : "₀₁₂₃"[column[1]];
  if (column[0] === "v") return `velocity v${axis}`;
  return `${report.order === 1 ? "state" : "position"} x${axis}`;
}

/** What a variance is of. A sweep may mix both orders, and then has none. */
const drivenStates = () => ({ 1: "states", 2: "velocities" })[report.order] ?? "driven states";

/** Whether an agent is one number, so that a figure has room for time. */
const isOnALine = () => report.order * report.dimension === 1;

/** The first columns of the driven state, as far as the report holds them. */
function drivenColumns() {
  const letter = report.order === 1 ? "x" : "v";
  return [1, 2, 3].slice(0, report.dimension).map((axis) => letter + axis);
}
