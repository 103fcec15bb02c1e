// Functions, hot instructions, mispredictions and misses, and the numerical profile.

// The hot instructions in the order of the terminal's table. `shown` is the number of an execution that shows the worst
// stall, or null.
const hotSites = run.hot_instructions.map((site, i) => ({
  ...site, stalled: sum(site.waits.map((wait) => wait.cycles)), shown: run.diagram.choices.hot[i],
})).sort((a, b) => b.stalled - a.stalled || Number(BigInt(a.pc) - BigInt(b.pc)));

const shortPlaces = shortNames(
  [...hotSites, ...hotSites.flatMap((site) => site.waits[0]?.producer ?? []), ...Object.values(run.marked).flat()]
    .map((site) => site.place), 36);
const placeOf = ({ place }) => html("span", { title: place }, shortPlaces.get(place));

// Each line of a table leads to its site in the diagram: to the execution `shown`, if the site has one.
function linkToDiagram(lines, sites, diagram) {
  lines.forEach((line, i) => makeLink(line, () => {
    const { pc, place, shown, note, first } = sites[i];
    const advice = first === undefined ? "" : ` --window-start ${first} draws it.`;
    if (Number.isInteger(shown)) diagram.show(shown, note);
    else if (diagram.has(pc)) diagram.showPlace(pc, shown === null ? `No such execution was kept.${advice}` : "");
    else byId("diagram-status").replaceChildren(html("b", {}, `No execution of ${place} was kept.${advice}`));
    diagram.scroller.parentElement.scrollIntoView({ block: "nearest" });
    diagram.scroller.focus({ preventScroll: true });
  }));
}

// Lists the named function's instructions in address order, or, with no name, those that stall most.
function drawInstructions(diagram, functionName) {
  const sites = hotSites.filter((site) => functionName === undefined || site.function === functionName);
  if (functionName !== undefined) sites.sort((a, b) => Number(BigInt(a.pc) - BigInt(b.pc)));
  byId("hot-note").textContent = functionName === undefined
    ? "By stalls, each charged to the instruction that waited. Click one to see its stall in the pipeline."
    : `Those of ${functionName} among the ${count(hotSites.length)} hottest.`;

  const largest = Math.max(...sites.map((site) => site.cycles));
  const cells = (site) => {
    const stalls = {};
    for (const { cause, cycles } of site.waits) stalls[cause] = (stalls[cause] ?? 0) + cycles;
    const [worst] = site.waits;
    const reason = worst ? [swatch(worst.cause), worst.cause] : [];
    if (worst?.producer) {
      reason.push(" on ", html("code", {}, worst.producer.instruction),
        html("span", { class: "soft" }, " at ", placeOf(worst.producer)));
    }
    return [count(site.stalled), percent(site.stalled, run.cycles), placeOf(site), site.instruction,
      count(site.executions), ratio(site.cycles, site.executions).toFixed(1),
      bar(cycleParts(site.cycles, stalls), largest), reason];
  };
  const lines = drawTable(byId("hot"),
    [["stalls", "number"], ["share", "number"], ["place"], ["instruction", "code"], ["executed", "number"],
      ["cycles each", "number"], ["", "gauge"], ["waited mostly for", "fill wraps"]], sites.map(cells));
  linkToDiagram(lines, sites, diagram);
}

function drawMarked(diagram) {
  const causes = { mispredicted: "branch", icache_miss: "icache_miss", dcache_miss: "cache_miss" };
  const sites = Object.entries(run.marked)
    .flatMap(([mark, list]) => list.map((site, i) => ({ mark, ...site, shown: run.diagram.choices[mark][i] })))
    .sort((a, b) => b.count - a.count);
  const lines = drawTable(byId("marked"),
    [["event"], ["times", "number"], ["rate", "number"], ["executed", "number"], ["place"],
      ["instruction", "code fill"]],
    sites.map((site) => [[swatch(causes[site.mark]), site.mark], count(site.count),
      percent(site.count, site.executions), count(site.executions), placeOf(site), site.instruction]));
  linkToDiagram(lines, sites, diagram);
  byId("marked-part").hidden = Object.keys(run.counters).length === 0;
}

function drawFunctions(diagram) {
  const lines = drawTable(byId("functions"),
    [["function", "name"], ["cycles", "number"], ["share", "number"], ["instructions", "number"],
      ["IPC", "number"], ["", "fill"]],
    run.functions.map(({ name, cycles, instructions, stalls }) => [
      name, count(cycles), percent(cycles, run.cycles), count(instructions), ratio(instructions, cycles).toFixed(2),
      bar(cycleParts(cycles, stalls), run.functions[0].cycles),
    ]));
  lines.forEach((line, i) => makeLink(line, () => {
    for (const other of lines) if (other !== line) other.classList.remove("chosen");
    drawInstructions(diagram, line.classList.toggle("chosen") ? run.functions[i].name : undefined);
  }));
}

function drawNumerics(diagram) {
  const { events, first_nan: nan, unknown, inexact_counted_in: reach } = run.numerics;
  const parent = byId("numerics");
  const addTable = (columns, rows) => drawTable(parent.appendChild(html("table")), columns, rows);
  if (nan) {
    parent.append(html("h3", {},
      `The first NaN was made by #${nan.number}, `, html("code", {}, nan.instruction), ` at ${nan.place}`));
    addTable([["", "soft"], ["", "code"], ["", "code fill"]],
      Object.entries(nan.values).map(([role, { bits, value }]) => [role, bits, value]));
  }
  const rows = [];
  const sites = new Map(); // by row
  for (const [name, event] of Object.entries(events)) {
    const heading = [name, count(event.count)].map((text) => html(event.count > 0 ? "b" : "span", {}, text));
    rows.push([...heading, "", "", ""]);
    // Nearly all arithmetic is inexact, so its list would only repeat the hot instructions.
    const listed = name === "inexact" ? [] : event.instructions;
    listed.forEach((site, i) => {
      const shown = run.diagram.choices[name][i];
      const note = shown === site.first ? `Its first ${name}.`
        : `Another execution: its first ${name} was not kept, and --window-start ${site.first} draws that.`;
      sites.set(rows.length, { ...site, shown, note });
      rows.push(["", count(site.count), String(site.first), site.instruction, site.place]);
    });
    const rest = event.count - sum(listed.map((site) => site.count));
    if (listed.length > 0 && rest > 0) {
      rows.push(["", count(rest), "", "", `at other instructions: --top lists more than these ${listed.length}`]);
    }
  }
  const lines = addTable(
    [["event"], ["times", "number"], ["first at #", "number"], ["instruction", "code"], ["place", "fill wraps"]], rows);
  linkToDiagram([...sites.keys()].map((row) => lines[row]), [...sites.values()], diagram);
  if (unknown > 0) parent.append(html("p", {}, `Left out: ${count(unknown)} instructions with unknown values.`));
  if (reach) {
    parent.append(html("p", {},
      `Inexact results are counted in the first ${count(reach)} instructions; --numerics counts them all.`));
  }
}

function drawTables(diagram) {
  drawFunctions(diagram);
  drawInstructions(diagram, undefined);
  drawMarked(diagram);
  drawNumerics(diagram);
}
