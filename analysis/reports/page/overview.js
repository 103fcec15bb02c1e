// The heading, the CPI stack, the instruction mix, the what-ifs, the host's counters and the design.

function drawHeading() {
  const name = run.program.split("/").pop();
  document.title = `${name} · fpusim`;
  byId("program").append(name);
  const design = run.base.includes(run.config) ? run.base : `${run.config}, ${run.base}`;
  byId("facts").append([run.ending, ...run.region, `${run.engine} engine`, `${run.host} host`, design].join(" · "),
    run.changes.length ? " with" : "", ...run.changes.map((setting) => html("code", {}, setting)));
  const figures = [
    ["cycles", count(run.cycles)],
    ["instructions", count(run.instructions)],
    ["IPC", run.ipc.toFixed(3)],
    ["FP instructions", percent(run.fp_instructions, run.instructions)],
    ["cycles stalled", percent(run.cycles - run.issue_cycles, run.cycles)],
  ];
  byId("figures").append(...figures.map(([label, value]) =>
    html("div", {}, html("dt", {}, label), html("dd", {}, value))));

  const alerts = [...run.assumptions, ...run.warnings];
  const closing = (run.checks + run.trouble).trim();
  if (closing) byId("alerts").append(html("pre", { class: run.trouble || run.mismatches ? "" : "good" }, closing));
  byId("alerts").append(...alerts.map((text) => html("p", {}, text)));
}

function drawWhatIf() {
  const changes = (run.what_if ?? []).filter((row) => row.saved !== 0);
  byId("what-if-part").hidden = !run.what_if?.length;
  if (!run.what_if?.length) return;
  byId("what-if-note").append(`${run.what_if.length - changes.length} other changes make no difference.`);
  const share = (saved, whole) => (saved < 0 ? "loses " : "") + percent(Math.abs(saved), whole);
  const line = run.what_if_line;
  drawTable(byId("what-if"),
    [["change"], ["cycles", "number"], ["saved", "number"], ["", "gauge"],
      [line ? `saved at ${line.place}` : "", "number"], ["to try it", "code fill wraps"]],
    changes.map((row) => [row.change, count(row.cycles), share(row.saved, run.cycles),
      bar([[row.fpu ? "accent" : "drain", Math.max(0, row.saved)]], changes[0].saved),
      line ? share(line.cycles - row.line_cycles, line.cycles) : "",
      row.settings.map((setting) => `--set ${setting}`).join(" ") + (row.error ? `: ${row.error}` : "")]));
}

function drawStack() {
  const parts = cycleParts(run.cycles, run.stalls);
  const figures = (cycles) => [ratio(cycles, run.instructions).toFixed(3), count(cycles), percent(cycles, run.cycles)];
  byId("stack-note").append(`Cycles are counted at ${run.counted_at}.`);
  byId("stack").append(bar(parts, run.cycles));
  const lines = drawTable(byId("causes"),
    [["cause"], ["CPI", "number"], ["cycles", "number"], ["share", "number"], ["", "soft fill"]],
    [...parts.map(([name, cycles]) =>
      [[swatch(name), name], ...figures(cycles), run.names.causes[causeNames.indexOf(name)].meaning]),
    ["total", ...figures(run.cycles), ""]]);
  lines.at(-1).style.fontWeight = 600;
}

function drawMix() {
  const mostRows = 10;
  const kinds = Object.entries(run.mix).filter(([, amount]) => amount > 0).sort((a, b) => b[1] - a[1]);
  if (kinds.length > mostRows) {
    const rest = kinds.splice(mostRows - 1);
    kinds.push([`${rest.length} others`, sum(rest.map(([, amount]) => amount))]);
  }
  const largest = Math.max(...kinds.map(([, amount]) => amount));
  drawTable(byId("mix"), [[""], ["", "number"], ["", "fill"]], kinds.map(([name, amount]) =>
    [name, percent(amount, run.instructions), bar([[name.startsWith("fp_") ? "accent" : "drain", amount]], largest)]));
}

function drawCounters() {
  const rows = Object.entries(run.counters).map(([name, amount]) => {
    const of = run.rates[name]?.of;
    return [html("span", of ? { style: "padding-left:12px" } : {}, name), count(amount),
      of ? html("span", { title: `of ${of}` }, percent(amount, run.counters[of])) : "",
      (1000 * ratio(amount, run.instructions)).toFixed(2)];
  });
  drawTable(byId("counters"), [["", "fill"], ["count", "number"], ["rate", "number"], ["per 1,000", "number"]], rows);
  byId("counters-part").hidden = rows.length === 0;
}

function drawDesign() {
  const text = (value) => {
    if (Array.isArray(value)) return value.join(", ");
    if (typeof value !== "object") return String(value);
    if (new Set(Object.values(value)).size === 1) return String(value.f32);
    return Object.entries(value).map(([format, cycles]) => `${format} ${cycles}`).join(", ");
  };
  const exists = (key) => key.endsWith(".count") || run.design[`${key.split(".")[0]}.count`] !== 0;
  const used = Object.entries(run.design).filter(([key]) => exists(key) && !run.unused_keys.includes(key));
  drawTable(byId("design"), [["", "code"], ["", "fill"]], used.map(([key, value]) => [key, text(value)]));
}

function drawOverview() {
  drawHeading();
  document.querySelector("main").hidden = run.instructions === 0;
  drawStack();
  drawMix();
  drawWhatIf();
  drawCounters();
  drawDesign();
}
