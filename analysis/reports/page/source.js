// The loops, and the source with each line's cycles beside it.

const fileName = (path) => path.split("/").pop();
const linePosition = ({ file, line }) => `${fileName(file)}:${line}`;
const lineKey = ({ file, line }) => `${line}:${file}`;
const stalledCycles = ({ stalls }) => sum(Object.values(stalls));

function mainCause({ stalls }) {
  const [cause] = Object.keys(stalls);
  return cause ? [swatch(cause), cause] : [];
}

// The calls that a line was inlined at.
const inlinedAt = (frames) =>
  frames.map((frame) => ` inlined in ${frame.function} at ${linePosition(frame)}`).join(",");

class SourceView {
  constructor(diagram) {
    this.diagram = diagram;
    this.lines = new Map(run.lines.map((line) => [lineKey(line), line]));
    const cycles = new Map();
    for (const line of run.lines) cycles.set(line.file, (cycles.get(line.file) ?? 0) + line.cycles);
    const files = [...cycles].sort((a, b) => b[1] - a[1]);
    fill(byId("source-file"), { change: (event) => this.showFile(event.target.value) }, files.map(([file, amount]) =>
      html("option", { value: file, title: file }, `${fileName(file)} · ${percent(amount, run.cycles)}`)));

    byId("source-part").hidden = byId("lines-part").hidden = run.lines.length === 0;
    if (run.lines.length === 0) return;
    this.drawHottest();
    this.choose(run.lines[0]);
  }

  drawHottest() {
    const hottest = run.lines.filter((line) => line.cycles > 0).slice(0, 100);
    const rows = drawTable(byId("lines"), [["line", "name"], ["share", "number"], ["stalled", "number"], ["", "fill"]],
      hottest.map((line) => [linePosition(line), percent(line.cycles, run.cycles),
        percent(stalledCycles(line), line.cycles), bar(cycleParts(line.cycles, line.stalls), hottest[0].cycles)]));
    rows.forEach((row, i) => makeLink(row, () => this.choose(hottest[i])));
  }

  // A line whose text the page lacks still has its row.
  showFile(file) {
    this.file = byId("source-file").value = file;
    const texts = new Map(run.source.excerpts.find((excerpt) => excerpt.file === file)?.lines);
    byId("source-note").textContent = texts.size ? file : `The text of ${file} was not read.`;
    for (const line of run.lines) {
      if (line.file === file && !texts.has(line.line)) texts.set(line.line, line.text ?? "");
    }
    const numbers = [...texts.keys()].sort((a, b) => a - b);
    const lines = numbers.map((number) => this.lines.get(lineKey({ file, line: number })));

    const figures = (line) => [count(line.cycles), percent(line.cycles, run.cycles),
      bar(cycleParts(line.cycles, line.stalls), run.lines[0].cycles)];
    const rows = drawTable(byId("source"),
      [["cycles", "number"], ["share", "number"], ["", "meter"], ["inlined", "number soft"], ["", "number soft"],
        ["", "code verbatim fill"]],
      lines.map((line, i) => [...(line?.instructions ? figures(line) : ["", "", ""]),
        line?.inlined_cycles ? percent(line.inlined_cycles, run.cycles) : "", String(numbers[i]),
        texts.get(numbers[i])]));
    this.rows = new Map(numbers.map((number, i) => [number, rows[i]]));
    rows.forEach((row, i) => {
      if (lines[i]) makeLink(row, () => this.choose(lines[i]));
      row.classList.toggle("after-gap", i > 0 && numbers[i] !== numbers[i - 1] + 1);
    });
  }

  choose(position) {
    if (position.file !== this.file) this.showFile(position.file);
    for (const [number, row] of this.rows) row.classList.toggle("chosen", number === position.line);
    const scroller = byId("source").parentNode;
    const below = this.rows.get(position.line).offsetTop - scroller.scrollTop;
    if (below < 24 || below > scroller.clientHeight - 24) scroller.scrollTop += below - scroller.clientHeight / 2;
    this.drawInstructions(this.lines.get(lineKey(position)));
  }

  // The line's own, and those that were inlined at it.
  drawInstructions(line) {
    const sites = run.source.instructions.filter((site) => site.frames.some((each) => lineKey(each) === lineKey(line)));
    sites.sort((a, b) => Number(BigInt(a.pc) - BigInt(b.pc)));
    byId("line-note").textContent = `${linePosition(line)}, in ${line.function}${inlinedAt(line.inlined_at)}`;
    const rows = drawTable(byId("line-instructions"),
      [["place", "name"], ["instruction", "code"], ["executed", "number"], ["cycles", "number"], ["waited mostly for"],
        ["from", "soft fill"]],
      sites.map((site) => [site.place, site.instruction, count(site.instructions), count(site.cycles), mainCause(site),
        site.frames.map(linePosition).join(" < ")]));
    linkToDiagram(rows, sites, this.diagram);
  }
}

function drawLoops(source) {
  byId("loops-note").textContent = `${run.flop_per_cycle.toFixed(3)} FLOP a cycle, ` +
    `${percent(run.flop_per_cycle, run.peak_flop_per_cycle)} of the design's peak of ` +
    `${Number(run.peak_flop_per_cycle.toFixed(2))}. Bounds are in cycles a pass, and the highest is bold.`;
  const cells = (loop) => {
    const { recurrence, unit, issue } = loop.bounds;
    const highest = Math.max(recurrence?.cycles ?? 0, unit?.cycles ?? 0, issue.cycles);
    const bound = (each) => (each ? html(each.cycles === highest ? "b" : "span", {}, each.cycles.toFixed(2)) : "–");
    const chain = recurrence?.instructions.flatMap(({ instruction, place }, i) =>
      [i ? " → " : "", html("code", { title: `${instruction} at ${place}` }, instruction.split(" ")[0])]);
    const notes = [loop.has_inner_loops && "with its inner loops", loop.has_calls && "less its callees"];
    return [loop.place, loop.file ? linePosition(loop) : "", count(loop.cycles), percent(loop.cycles, run.cycles),
      count(loop.passes), loop.cycles_per_pass.toFixed(2), bound(recurrence), bound(unit), unit?.name ?? "",
      bound(issue), ratio(loop.flop, loop.cycles).toFixed(2),
      chain ?? html("span", { class: "soft" }, notes.filter(Boolean).join(", "))];
  };
  const numbers = (...headings) => headings.map((heading) => [heading, "number"]);
  const rows = drawTable(byId("loops"),
    [["loop", "name"], ["line", "name"], ...numbers("cycles", "share", "passes", "a pass", "recurrence", "unit"),
      ["", "soft"], ...numbers("issue", "FLOP a cycle"), ["the recurrence", "fill"]], run.loops.map(cells));
  rows.forEach((row, i) => run.loops[i].file && makeLink(row, () => {
    source.choose(run.loops[i]);
    byId("source-part").scrollIntoView({ block: "nearest" });
  }));
}
