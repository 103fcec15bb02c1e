// Functions, hot instructions, mispredictions and misses, and the numerical profile.

function makeLink(line, action) {
  fill(line, { class: "link", tabindex: 0, click: action, keydown: (event) => event.key === "Enter" && action() }, []);
}

// Each line of a table leads to its site in the diagram, if that has it.
function linkToDiagram(lines, sites, diagram) {
  lines.forEach((line, i) => diagram.has(sites[i].pc) && makeLink(line, () => {
    diagram.showPlace(sites[i].pc, 8);
    diagram.scroller.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }));
}

// Lists the named function's instructions in address order, or, with no name, the hottest instructions of the run.
function drawInstructions(diagram, functionName) {
  const sites = run.hot_instructions.filter((site) => functionName === undefined || site.function === functionName);
  if (functionName !== undefined) sites.sort((a, b) => Number(BigInt(a.pc) - BigInt(b.pc)));
  byId("hot-note").textContent = functionName === undefined
    ? "A stall is charged to the instruction that waited. Click one to find it in the pipeline."
    : `Those of ${functionName} among the ${count(run.hot_instructions.length)} hottest.`;

  const largest = Math.max(...sites.map((site) => site.cycles));
  const cells = (site) => {
    const stalls = {};
    for (const { cause, cycles } of site.waits) stalls[cause] = (stalls[cause] ?? 0) + cycles;
    const [worst] = site.waits;
    const reason = worst ? [swatch(worst.cause), worst.cause] : [];
    if (worst?.producer) {
      reason.push(" on ", html("code", {}, worst.producer.instruction),
        html("span", { class: "soft" }, ` at ${worst.producer.place}`));
    }
    return [site.place, site.instruction, count(site.executions), (site.cycles / site.executions).toFixed(1),
      percent(site.cycles, run.cycles), bar(cycleParts(site.cycles, stalls), largest), reason];
  };
  const lines = drawTable(byId("hot"), [["place", "name"], ["instruction", "code"], ["executed", "number"],
    ["cycles each", "number"], ["share", "number"], ["", "gauge"], ["waited mostly for", "fill"]], sites.map(cells));
  linkToDiagram(lines, sites, diagram);
}

function drawMarked(diagram) {
  const causes = { mispredicted: "branch", icache_miss: "icache_miss", dcache_miss: "cache_miss" };
  const sites = Object.entries(run.marked).flatMap(([mark, list]) => list.map((site) => ({ mark, ...site })))
    .sort((a, b) => b.count - a.count);
  const lines = drawTable(byId("marked"),
    [["event"], ["times", "number"], ["rate", "number"], ["executed", "number"], ["place", "name"],
      ["instruction", "code fill"]],
    sites.map((site) => [[swatch(causes[site.mark]), site.mark], count(site.count),
      percent(site.count, site.executions), count(site.executions), site.place, site.instruction]));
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

function drawNumerics() {
  const { events, first_nan: nan, unknown, inexact_counted_in: reach } = run.numerics;
  const parent = byId("numerics");
  const addTable = (columns, rows) => drawTable(parent.appendChild(html("table")), columns, rows);
  if (nan) {
    parent.append(html("h3", {},
      `The first NaN was made by #${nan.number}, `, html("code", {}, nan.instruction), ` at ${nan.place}`));
    addTable([["", "soft"], ["", "code"], ["", "code fill"]],
      Object.entries(nan.values).map(([role, { bits, value }]) => [role, bits, value]));
  }
  addTable([["event"], ["times", "number"], ["first at #", "number"], ["instruction", "code"], ["place", "fill"]],
    Object.entries(events).flatMap(([name, event]) => [
      [...[name, count(event.count)].map((text) => html(event.count > 0 ? "b" : "span", {}, text)), "", "", ""],
      ...event.instructions.slice(0, name === "inexact" ? 0 : undefined)
        .map((site) => ["", count(site.count), String(site.first), site.instruction, site.place]),
    ]));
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
  drawNumerics();
}
