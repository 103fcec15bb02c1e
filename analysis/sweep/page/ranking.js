// The tables: the designs a page at a time, the chosen design's programs, and the keys' effects.

const pageLength = 100;
let longestStack = 0; // among the rows that pass the filters

// Cycles per instruction, by cause.
function stackBar(row, whole) {
  const parts = run.names.causes.map((cause, i) => [cause, row.stack[i]]).filter(([, amount]) => amount > 0);
  const mousemove = (event) =>
    showTooltip(event, parts.map(([cause, amount]) => [swatch(cause.colour), `${cause.name} ${amount.toFixed(3)}`]));
  const stack = bar(parts.map(([cause, amount]) => [cause.colour, amount]), whole);
  return fill(stack, { mousemove, mouseleave: hideTooltip }, []);
}

function sortBy(heading) {
  state.sort = { heading, descending: state.sort.heading === heading && !state.sort.descending };
  update();
  byId("ranking").querySelector("th[aria-sort] button").focus({ preventScroll: true });
}

function drawHeadings() {
  if (!state.view.headings.includes(state.sort.heading)) state.sort = { heading: "rank", descending: false };
  const order = { "aria-sort": state.sort.descending ? "descending" : "ascending" };
  const headings = state.view.headings.map((heading) =>
    html("th", heading === state.sort.heading ? order : {}, html("button", { click: () => sortBy(heading) }, heading)));
  headings.push(html("th", { class: "stack" }, "CPI by cause"));
  byId("ranking").replaceChildren(html("thead", {}, html("tr", {}, headings)), html("tbody"));
  longestStack = most(state.rows.map((row) => sum(row.stack)));
}

function drawRows() {
  const shown = state.rows.slice(state.first, state.first + pageLength);
  byId("ranking").tBodies[0].replaceChildren(...shown.map((row) => {
    const line = html("tr", { click: () => choose(row) }, row.cells.map((cell) => html("td", {}, cell)),
      html("td", { class: "stack" }, stackBar(row, longestStack)));
    line.classList.toggle("front", row.onFront);
    line.classList.toggle("baseline", row.design === state.view.baseline);
    line.classList.toggle("chosen", row === state.chosen);
    return line;
  }));
  const all = state.view.rows.length;
  byId("shown").textContent = shown.length === 0 ? "No design with a result has these values."
    : `${count(state.first + 1)} to ${count(state.first + shown.length)} of ${count(state.rows.length)}` +
      (state.rows.length < all ? `, filtered from ${count(all)}` : "");
  byId("previous").disabled = state.first === 0;
  byId("next").disabled = state.first + pageLength >= state.rows.length;
  byId("previous").hidden = byId("next").hidden = state.rows.length <= pageLength;
}

// Only the table scrolls, so that a plot stays under the mouse.
function revealChosenRow() {
  const box = byId("ranking-box");
  const line = box.querySelector("tr.chosen");
  const heading = byId("ranking").tHead.offsetHeight;
  box.scrollTop = clamp(box.scrollTop, line.offsetTop + line.offsetHeight - box.clientHeight, line.offsetTop - heading);
}

function drawChosen() {
  const design = state.chosen?.design;
  byId("chosen-title").textContent = state.chosen ? describe(state.chosen) : "";
  byId("programs").replaceChildren();
  if (!state.chosen) return;
  markChosenDot();
  const programs = views.filter((view) => "weight" in view && view.byDesign.has(design));
  const whole = most(programs.map((view) => sum(view.byDesign.get(design).stack)));
  const figures = ["rank", "cycles", "speed-up", ...(run.synth ? ["speed-up in time"] : [])];
  drawTable(byId("programs"),
    [["program", "left"], ["weight"], ...figures.map((heading) => [heading]), ["CPI by cause", "stack"]],
    programs.map((view) => {
      const row = view.byDesign.get(design);
      const cells = figures.map((heading) => row.cells[view.headings.indexOf(heading)]);
      return [view.name, String(view.weight), ...cells, stackBar(row, whole)];
    }));
}

// A gain grows right from the middle and a loss left, each by its logarithm.
function drawEffects() {
  const effects = state.view.effects;
  const largest = most(effects.map(([, speedup]) => Math.abs(Math.log(speedup))));
  const gainBar = (gain) =>
    bar([["card", largest + Math.min(gain, 0)], [gain < 0 ? "loss" : "accent", Math.abs(gain)]], 2 * largest);
  byId("effects-section").hidden = effects.length === 0;
  drawTable(byId("effects"), [...run.effectHeadings.map((heading, i) => [heading, i ? "" : "left"]), ["", "stack"]],
    effects.map(([cells, speedup]) => [...cells.map(label), gainBar(Math.log(speedup))]));
}

function startRanking() {
  byId("ranking-box").addEventListener("keydown", stepByKey);
  byId("previous").addEventListener("click", () => choose(state.rows[state.first - pageLength]));
  byId("next").addEventListener("click", () => choose(state.rows[state.first + pageLength]));
}
