// Two runs' difference, B less A. An item is the whole run, a function or a line, with its figures in `a` and `b`.

const wholeRun = { ...run.difference, a: run.a, b: run.b };
const mostItems = 2000;
const signed = (change) => (change > 0 ? "+" : "") + count(change);
const causesOf = (figures) => [["issue", figures.issue_cycles], ...Object.entries(figures.stalls)];
// A cause's name comes from a file, and a colour's name goes into a style.
const safeColour = (cause) => (/^\w+$/.test(cause) ? cause : "drain");
const coloured = (parts) => parts.map(([cause, cycles]) => [safeColour(cause), cycles]);
const towards = (sign, parts) => parts.map(([cause, cycles]) => [cause, sign * cycles]).filter((part) => part[1] > 0);
const reachOf = (parts) => Math.max(...[-1, 1].map((sign) => sum(towards(sign, parts).map((part) => part[1]))));
const positionOf = ({ file, line }) => `${file.split("/").pop()}:${line}`;

// Cycles saved stack up to the left of the middle, and cycles lost to the right.
const swing = (parts, reach) =>
  html("div", { class: "swing" }, [-1, 1].map((sign) => bar(coloured(towards(sign, parts)), reach)));

function drawCauses(item, name) {
  byId("scope").textContent = name;
  const longest = Math.max(item.a.cycles, item.b.cycles);
  const changes = new Map(causesOf(item));
  const [a, b] = [item.a, item.b].map((side) => new Map(causesOf(side)));
  const causes = [...new Set([...a.keys(), ...b.keys()])].filter((cause) => a.get(cause) || b.get(cause));
  const stack = (side) => bar(coloured(causes.map((cause) => [cause, side.get(cause) ?? 0])), longest);
  drawTable(byId("stacks"), [[""], ["", "fill"]], [["A", stack(a)], ["B", stack(b)]]);

  const change = (cause) => changes.get(cause) ?? 0;
  causes.sort((x, y) => Math.abs(change(y)) - Math.abs(change(x)));
  const rows = drawTable(byId("causes"),
    [["cause"], ["A", "number"], ["B", "number"], ["B − A", "number"], ["", "fill"]],
    [...causes.map((cause) => [[swatch(safeColour(cause)), cause], count(a.get(cause) ?? 0), count(b.get(cause) ?? 0),
      signed(change(cause)), swing([[cause, change(cause)]], Math.abs(change(causes[0])))]),
    ["total", count(item.a.cycles), count(item.b.cycles), signed(item.cycles), ""]]);
  rows.at(-1).style.fontWeight = 600;
}

// Choosing the chosen row again goes back to the whole run.
function chooseItem(row, item, name) {
  const wasChosen = row.classList.contains("chosen");
  for (const other of document.querySelectorAll("tr.chosen")) other.classList.remove("chosen");
  row.classList.toggle("chosen", !wasChosen);
  if (wasChosen) drawCauses(wholeRun, "The whole run");
  else drawCauses(item, name);
  byId("scope").scrollIntoView({ block: "nearest" });
}

function drawItems(id, heading, items, nameOf) {
  byId(`${id}-part`).hidden = items.length === 0;
  const reach = Math.max(0, ...items.map((item) => reachOf(causesOf(item))));
  const hasText = id === "lines";
  const rows = drawTable(byId(id),
    [[heading, "name"], ["A", "number"], ["B", "number"], ["B − A", "number"], ["instructions", "number"],
      ["", hasText ? "" : "fill"], ["", hasText ? "code verbatim fill" : ""]],
    items.map((item) => [html("span", { title: item.file ?? item.name }, nameOf(item)), count(item.a.cycles),
      count(item.b.cycles), signed(item.cycles), signed(item.instructions), swing(causesOf(item), reach),
      item.text ?? ""]));
  rows.forEach((row, i) => makeLink(row, () => chooseItem(row, items[i], nameOf(items[i]))));
}

function drawLines() {
  const lines = run.difference.lines.slice(0, mostItems);
  if (byId("in-order").checked) lines.sort((x, y) => x.file.localeCompare(y.file) || x.line - y.line);
  drawItems("lines", "line", lines, positionOf);
  drawCauses(wholeRun, "The whole run");
  for (const row of document.querySelectorAll("tr.chosen")) row.classList.remove("chosen");
}

function drawComparison() {
  const { difference } = run;
  byId("verdict").append(difference.cycles === 0
    ? "B takes as many cycles as A" : `B takes ${run.ratio.toFixed(3)} times the cycles of A`);
  for (const side of ["a", "b"]) {
    const { name, program, design } = run[side];
    byId(`side-${side}`).append(html("b", {}, side.toUpperCase()),
      ` ${name}${name.startsWith(program) ? "" : `, of ${program}`}, on ${design}`);
  }
  const figures = [["cycles of A", count(run.a.cycles)], ["cycles of B", count(run.b.cycles)],
    ["cycles, B − A", signed(difference.cycles)], ["instructions, B − A", signed(difference.instructions)]];
  byId("figures").append(...figures.map(([label, value]) =>
    html("div", {}, html("dt", {}, label), html("dd", {}, value))));
  const isCut = Math.max(difference.lines.length, difference.functions.length) > mostItems;
  const notes = [...run.notes, ...(isCut ? [`A list shows only its ${count(mostItems)} largest differences.`] : [])];
  byId("alerts").append(...notes.map((text) => html("p", {}, text)));

  drawItems("functions", "function", difference.functions.slice(0, mostItems), (item) => item.name);
  drawLines();
  byId("in-order").addEventListener("change", drawLines);
  const text = (value) => JSON.stringify(value).replaceAll('"', "");
  drawTable(byId("design"), [["key", "code"], ["A"], ["B", "fill"]],
    difference.design.map(({ key, a, b }) => [key, text(a), text(b)]));
  byId("design-part").hidden = difference.design.length === 0;
}
