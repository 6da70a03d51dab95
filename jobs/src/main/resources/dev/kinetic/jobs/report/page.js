// The page's building blocks. Text only ever enters the page as a text node, never as markup.

const report = JSON.parse(document.getElementById("report-data").textContent);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null));
  return node;
}

function section(title, introduction) {
  const id = title.toLowerCase().replaceAll(" ", "-");
  const node = element("section", { id }, element("h2", {}, title));
  if (introduction) node.append(element("p", {}, introduction));
  document.querySelector("main").append(node);
  document.querySelector("nav").append(element("a", { href: `#${id}` }, title));
  return node;
}

/** A grid for so many cards, with at most three to a line. */
function row(parent, cards, className = "") {
  const node = element("div", { className: `row ${className}${cards === 1 ? " single" : ""}` });
  node.style.setProperty("--columns", cards === 4 ? 2 : Math.min(cards, 3));
  return parent.appendChild(node);
}

function table(headings, rows) {
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const body = element("tbody", {}, ...rows.map((cells) => line("td", cells)));
  const head = element("thead", {}, line("th", headings));
  return element("div", { className: "scrolls" }, element("table", {}, head, body));
}

/** A table from its columns, each a heading and the function that gives an item's cell, or falsy. */
function columnsCard(parent, columns, items, note, naming) {
  const shown = columns.filter(Boolean);
  const rows = items.map((item) => shown.map(([, cell]) => cell(item)));
  tableCard(parent, shown.map(([heading]) => heading), rows, note, naming);
}

/** A table in a card. So many of its first columns name a row. */
function tableCard(parent, headings, rows, note, naming = 1) {
  const scroller = table(headings, rows);
  scroller.dataset.naming = naming;
  const footnote = note ? element("p", { className: "note" }, note) : null;
  parent.append(element("div", { className: "card" }, scroller, footnote));
}

function controls(parent, ...inputs) {
  return parent.appendChild(element("div", { className: "controls" }, ...inputs));
}

/** A drop-down list. It calls back with the index of the choice. */
function chooser(label, options, selected, onChange) {
  const select = element("select", {}, ...options.map((text) => element("option", {}, text)));
  select.selectedIndex = selected;
  select.onchange = () => onChange(select.selectedIndex);
  return element("label", {}, label, select);
}

/** Lets the reader choose what two panels show, if there is more than they can. */
function panelChoosers(parent, choices, shown, drawPanel) {
  if (choices.length <= 2) return;
  const names = choices.map((choice) => choice.name);
  ["Left", "Right"].forEach((side, panel) =>
    parent.append(
      chooser(side, names, choices.indexOf(shown[panel]), (choice) => {
        shown[panel] = choices[choice];
        drawPanel(panel);
      }),
    ),
  );
}

/**
 * A slider over the times with a play button, under some other controls. It stays in sight with the
 * figures that follow it. It calls back with a time, first of all at once.
 */
function timeSlider(others, times, start, onChange) {
  const slider = element("input", { type: "range", min: 0, max: times.length - 1 });
  const readout = element("output", {});
  const play = element("button", { className: "play" }, "Play");
  let timer = null;
  const show = (index) => {
    slider.value = index;
    readout.textContent = `t = ${number(times[index])}`;
    onChange(times[index]);
  };
  const stop = () => {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  };
  const advance = () => {
    // A legend that is drawn anew under a pressed button would lose the click.
    if (document.querySelector(".chart:active")) return;
    if (+slider.value < +slider.max) show(+slider.value + 1);
    else stop();
  };
  slider.oninput = () => show(+slider.value);
  play.onclick = () => {
    if (timer !== null) return stop();
    if (slider.value === slider.max) show(0);
    play.textContent = "Pause";
    timer = setInterval(advance, 150);
  };
  others.after(element("div", { className: "controls timeline" }, play, element("label", {}, "Time", slider, readout)));
  show(nearest(times, start));
}

// The page knows controllers only by their roles, which ControllerLabel.java lists.
const roleOf = (name) => byName(report.controllers, name)?.role;
const withRole = (items, role) => items.find((item) => roleOf(item.name) === role);

/** A controller's place among those of its role. */
function placeInRole(name) {
  return report.controllers.filter((each) => each.role === roleOf(name)).findIndex((each) => each.name === name);
}

// Okabe and Ito's palette, then Paul Tol's muted one: both stay distinct for colour-blind readers.
const ROLE_COLOURS = {
  UNCONTROLLED: ["#79828e"],
  PAIR_LAW: ["#0072b2"],
  REGISTERED: ["#999933", "#661100", "#6699cc"],
  IMITATION: ["#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#332288", "#117733"],
  POLICY: ["#d55e00", "#aa4499", "#44aa99"],
  BORROWED: ["#5e3c99", "#01665e", "#8c510a"],
  RECEDING: ["#882255"],
  OPTIMAL: ["#111111"],
};

/** Grey sets the uncontrolled population back from the others. With no cost, there are no others. */
function colourOf(name) {
  const colours = report.aim.hasCost ? ROLE_COLOURS[roleOf(name)] : ["#332288"];
  return colours[placeInRole(name) % colours.length];
}

/** What follows a figure's subject in its title. */
const under = (name) => (report.aim.hasCost ? ` under ${name}` : "");

function named(name, colour = colourOf(name)) {
  const swatch = element("span", { className: "swatch" });
  swatch.style.background = colour;
  return element("span", { className: "named" }, swatch, name);
}
