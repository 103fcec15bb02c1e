// What the page shows: one ranking, over all programs or over one, narrowed by the filters and put in some order.

function readView(view) {
  const rows = view.rows.map(([design, cells, stack, speedup, area, onFront]) =>
    ({ design, cells, stack, speedup, area, onFront, rank: cells[0], values: valuesOf(design) }));
  return { ...view, rows, byDesign: new Map(rows.map((row) => [row.design, row])) };
}

// The place of each key's value. Designs are numbered so that the last key changes fastest.
function valuesOf(design) {
  const places = [];
  for (const axis of [...run.axes].reverse()) {
    places.unshift(design % axis.values.length);
    design = Math.floor(design / axis.values.length);
  }
  return places;
}

const views = run.views.map(readView);
const state = {
  view: views[0],
  filters: run.axes.map(() => -1), // the place of a value, or -1 for any
  sort: { heading: "rank", descending: false },
  across: 0, // the key along the plot, where there is no area
  rows: [], // those that pass the filters, in order
  first: 0, // of those, the first in the table
  chosen: null,
};

const label = (value) => value || "(none)";
const describe = (row) => run.axes.map((axis, i) => `${axis.key}=${axis.values[row.values[i]]}`).join(" ");
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);

function sorted(rows) {
  const column = Math.max(0, state.view.headings.indexOf(state.sort.heading));
  const keyed = rows.map((row) => {
    const text = row.cells[column];
    return { row, text, number: Number(text.replace(/[,%<]/g, "")) };
  });
  const areNumbers = keyed.every(({ number }) => !Number.isNaN(number));
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = areNumbers ? (a, b) => a.number - b.number : (a, b) => collator.compare(a.text, b.text);
  return keyed.sort((a, b) => (state.sort.descending ? compare(b, a) : compare(a, b))).map(({ row }) => row);
}

// After a change of view, filter or order. The chosen design stays so, if it is still there.
function update() {
  const passes = (row) => state.filters.every((place, i) => place < 0 || place === row.values[i]);
  state.rows = sorted(state.view.rows.filter(passes));
  state.first = 0;
  state.chosen = state.rows.find((row) => row.design === state.chosen?.design) ?? state.rows[0] ?? null;
  byId("notes").textContent = state.view.notes.join(" ");
  byId("results").hidden = state.view.rows.length === 0;
  drawHeadings();
  drawRows();
  byId("ranking-box").scrollTop = 0;
  drawEffects();
  drawPlot();
  drawChosen();
}

function choose(row) {
  if (!row) return;
  state.chosen = row;
  const place = state.rows.indexOf(row);
  state.first = place - (place % pageLength);
  drawRows();
  drawChosen();
  revealChosenRow();
}

function stepByKey(event) {
  const steps = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, PageDown: pageLength, PageUp: -pageLength,
    Home: -Infinity, End: Infinity };
  if (!(event.key in steps) || event.altKey) return;
  event.preventDefault();
  choose(state.rows[clamp(state.rows.indexOf(state.chosen) + steps[event.key], 0, state.rows.length - 1)]);
}

// `changed` gets the place of the new choice.
function menu(id, choices, changed) {
  const change = (event) => {
    changed(event.target.selectedIndex);
    update();
  };
  const select = html("select", { id, change });
  for (const text of choices) select.append(html("option", {}, text));
  return select;
}

function start() {
  const filters = run.axes.map((axis, i) => html("label", {}, axis.key,
    menu(`filter-${i}`, ["any", ...axis.values.map(label)], (place) => (state.filters[i] = place - 1))));
  const programs = menu("view", views.map((view) => view.name), (place) => (state.view = views[place]));
  byId("controls").append(html("label", {}, "program", programs), ...filters);
  startPlot();
  startRanking();
  update();
  document.body.classList.add("drawn");
}
