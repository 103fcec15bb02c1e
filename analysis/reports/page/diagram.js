// The pipeline diagram. Only the rows in view are in the document, and the cycle axis follows the scrolling.

class Diagram {
  static rowHeight = 18;
  static labelWidth = 440;
  static narrowestLetter = 7;
  static cellWidths = [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 7, 9, 11, 14, 18, 24];
  static fromFetch = run.host !== "simple";
  // The phases outside a unit that are boxes, by letter: a colour and a name.
  static phases = {
    "=": ["front", "fetch"], I: ["ink", "I issue"], _: ["finished", "finished"], C: ["soft", "C commit"],
  };

  // `moved` receives the cycle at the top of the view.
  constructor(moved) {
    this.moved = moved;
    this.scroller = byId("diagram");
    this.view = byId("diagram-view");
    this.rows = Diagram.layOut();
    this.indexOf = new Map(this.rows.map((row, index) => [row.number, index]));
    this.longestLife = this.rows.reduce((most, row) => Math.max(most, row.site ? row.end - row.first : 0), 0);
    this.zoom = 0;
    this.zoomedByHand = false;
    this.lit = undefined;
    this.drawNotes();
    if (this.rows.length === 0) return;

    // An instruction's life may be a thousand times as long in one place as in another.
    this.scroller.addEventListener("scroll", () => (Diagram.fromFetch ? this.fit() : this.draw()));
    addEventListener("resize", () => this.draw());
    this.view.addEventListener("mousemove", (event) => this.describe(event));
    this.view.addEventListener("mouseleave", hideTooltip);
    byId("zoom-in").addEventListener("click", () => this.zoomBy(1));
    byId("zoom-out").addEventListener("click", () => this.zoomBy(-1));
    this.draw();
    this.fit();
    const hottest = run.hot_instructions.find((site) => this.has(site.pc));
    if (hottest && this.rows.length > 100) this.showPlace(hottest.pc, 12);
  }

  // A row's column is its cycle less `skipped`, the cycles left out before it. A row with no site heads each stretch.
  static layOut() {
    const rows = [];
    let skipped = 0;
    for (const [number, site, first, text, stallOffset, waits, marks] of run.diagram.rows) {
      const previous = rows.at(-1);
      if (previous && number !== previous.number + 1) {
        skipped += first - (Diagram.fromFetch ? previous.first : previous.issue) - 1;
        rows.push({ missing: number - previous.number - 1, first, stalled: first + stallOffset, skipped });
      }
      let end = first;
      const phases = [...text.matchAll(/(\D)(\d*)/g)].map(([, letter, digits]) => {
        const cycles = Number(digits || 1);
        end += cycles;
        return { letter, cycles, start: end - cycles };
      });
      rows.push({
        number, site: run.diagram.sites[site], first, end, phases, stalled: first + stallOffset, waits, skipped,
        issue: phases.find((phase) => phase.letter === "I")?.start,
        marks: run.names.marks.filter((_, bit) => marks >> bit & 1),
      });
    }
    return rows;
  }

  drawNotes() {
    const shown = run.diagram.rows.length;
    byId("diagram-note").append(shown === run.instructions ? "The whole run. Scroll to follow it."
      : `${count(shown)} of the instructions. Scroll to follow them; --window-start chooses others.`);
    const letters = [...new Set(this.rows.flatMap((row) => row.phases ?? []).map((phase) => phase.letter))].join("");
    const used = new Set(letters.toUpperCase());
    const entries = (chosen) => [...chosen].filter((letter) => used.has(letter))
      .map((letter) => html("span", {}, swatch(Diagram.phases[letter][0]), Diagram.phases[letter][1]));
    byId("diagram-legend").append(...entries("=I"),
      ...run.names.steps.map((step, i) => html("span", {}, swatch(step), `${run.names.letters[i]} ${step}`))
        .filter((_, i) => used.has(run.names.letters[i])),
      ...entries("_C"),
      Diagram.fromFetch ? html("span", {}, "line: waiting to issue") : "",
      html("span", {}, swatch("fp_dependency"), `thin: a stall at ${run.counted_at}, by cause`),
      /[a-z]/.test(letters) ? "lower case: merged stages" : "");
  }

  zoomBy(steps) {
    this.zoom = clamp(this.zoom + steps, 0, Diagram.cellWidths.length - 1);
    this.zoomedByHand = true;
    this.draw();
  }

  // The largest cell width at which the rows in view still fit.
  fit() {
    const { rowHeight, labelWidth, cellWidths } = Diagram;
    const { scrollTop, clientWidth, clientHeight } = this.scroller;
    const rows = this.rows.slice(scrollTop / rowHeight, (scrollTop + clientHeight) / rowHeight);
    const end = Math.max(...rows.filter((row) => row.site).map((row) => row.end - 1 - row.skipped));
    const marksWidth = Diagram.fromFetch ? 70 : 0;
    const room = (clientWidth - labelWidth - marksWidth) / (end + 3 - (rows[0].first - rows[0].skipped));
    if (!this.zoomedByHand) this.zoom = Math.max(0, cellWidths.findLastIndex((width) => width <= room));
    this.draw();
  }

  show(index, margin) {
    this.lit = index;
    this.scroller.scrollTo(0, (index - margin) * Diagram.rowHeight);
    this.fit();
  }

  showNear(number) {
    const distance = (row) => (row.site ? Math.abs(row.number - number) : Infinity);
    if (this.rows.length === 0) return;
    this.show(this.rows.reduce((best, row, i) => (distance(row) < distance(this.rows[best]) ? i : best), 0), 0);
  }

  has(pc) {
    return run.diagram.sites.some((site) => site.pc === pc);
  }

  // Picks an execution of the instruction from the middle of those kept, so that a loop is seen in its steady state.
  showPlace(pc, margin) {
    const indices = this.rows.flatMap((row, index) => (row.site?.pc === pc ? [index] : []));
    const unbroken = (index) => this.rows.slice(Math.max(0, index - 12), index + 12).every((row) => row.site);
    const settled = indices.filter(unbroken);
    const choices = settled.length > 0 ? settled : indices;
    if (choices.length > 0) this.show(choices[choices.length >> 1], margin);
  }

  x(row, cycle) {
    return Diagram.labelWidth + (cycle - row.skipped - this.origin) * this.cell;
  }

  y(index) {
    return (index + 1) * Diagram.rowHeight - this.scroller.scrollTop;
  }

  // Numbers the cycles of `row`'s stretch at the height `y`.
  ruler(row, y, width) {
    const step = 10 * Math.ceil(11 / this.cell);
    const marks = [];
    const first = Math.max(0, Math.ceil((this.origin + row.skipped) / step)) * step;
    for (let cycle = first; this.x(row, cycle) < width; cycle += step) {
      const x = this.x(row, cycle);
      marks.push(svg("line", { x1: x, x2: x, y1: y, y2: y + Diagram.rowHeight, class: "rule" }),
        svg("text", { x: x + 3, y: y + 13 }, count(cycle)));
    }
    return marks;
  }

  cells(row, y) {
    // Out of order a stall overlaps the stages, so where those are drawn from fetch it runs beneath them.
    const [stage, stall, baseline] = Diagram.fromFetch ? [[1, 12], [13.5, 3.5], 10.5] : [[1.5, 15], [6, 6], 12.5];
    const shapes = [];
    const box = (cycle, cycles, [top, height], attributes) => shapes.push(svg("rect", {
      x: this.x(row, cycle), y: y + top, width: Math.max(1, cycles * this.cell - (this.cell > 4 ? 1 : 0)), height,
      rx: 2, ...attributes,
    }));
    const letter = (cycle, cycles, text, style = "") => cycles * this.cell >= Diagram.narrowestLetter &&
      shapes.push(svg("text", { x: this.x(row, cycle + cycles / 2) - 0.5, y: y + baseline, class: "letter", style },
        text));

    for (const { letter: name, start, cycles } of row.phases) {
      const step = run.names.steps[run.names.letters.indexOf(name.toUpperCase())];
      if (step) {
        box(start, cycles, stage, { fill: colour(step) });
        letter(start, cycles, cycles > 3 && cycles * this.cell > 40 ? `${name} ×${cycles}` : name);
      } else if (Diagram.phases[name]) {
        box(start, cycles, stage, { fill: colour(Diagram.phases[name][0]) });
        if (/[A-Z]/.test(name)) letter(start, cycles, name, `fill:${colour("card")}`);
      } else if (Diagram.fromFetch) {
        box(start, cycles, [6.5, 1], { fill: colour("soft") });
      }
    }
    let cycle = row.stalled;
    for (const [cause, cycles] of row.waits) {
      box(cycle, cycles, stall, { fill: colour(causeNames[cause]), class: "stall" });
      cycle += cycles;
    }
    if (row.marks.length > 0) {
      shapes.push(svg("text", { x: this.x(row, row.end) + 4, y: y + baseline, class: "mark" }, row.marks.join(", ")));
    }
    return shapes;
  }

  // Draws a line from the producer's row down to where the stall ends.
  arrows(row, index) {
    let cycle = row.stalled;
    return row.waits.flatMap(([cause, cycles, producer]) => {
      cycle += cycles;
      if (!this.indexOf.has(producer) || ["branch", "fetch"].includes(causeNames[cause])) return [];
      const x = this.x(row, cycle + 0.5) - 0.5;
      const [from, to] = [this.y(this.indexOf.get(producer) + 1) - 2, this.y(index) + 1];
      return svg("path", { class: "arrow", d: `M${x} ${from}V${to}m-3 -4l3 4l3 -4` });
    });
  }

  labels(row, y) {
    const cut = (text, length) => (text.length > length ? `${text.slice(0, length - 8)}…${text.slice(-7)}` : text);
    if (!row.site) return svg("text", { x: 8, y: y + 13 }, `⋯ ${count(row.missing)} instructions not kept ⋯`);
    return [
      svg("text", { x: 76, y: y + 13, "text-anchor": "end" }, String(row.number)),
      svg("text", { x: 86, y: y + 13 }, cut(row.site.place, 18)),
      svg("text", { x: 206, y: y + 13, class: "code" }, row.site.instruction.slice(0, 32)),
    ];
  }

  draw() {
    const { rowHeight, labelWidth, cellWidths } = Diagram;
    this.cell = cellWidths[this.zoom];
    const extent = byId("diagram-extent").style;
    extent.height = `${(this.rows.length + 1) * rowHeight + 4}px`;
    extent.width = `${this.scroller.clientWidth + (400 + this.longestLife) * this.cell}px`;
    const { clientWidth: width, clientHeight: height, scrollTop, scrollLeft } = this.scroller;

    const position = clamp(scrollTop / rowHeight, 0, this.rows.length - 1);
    const top = Math.floor(position);
    const [column, nextColumn] = [top, Math.ceil(position)].map((i) => this.rows[i].first - this.rows[i].skipped);
    this.origin = column + (nextColumn - column) * (position - top) - 1 + scrollLeft / this.cell;

    const visible = this.rows.slice(top, top + Math.ceil(height / rowHeight)).map((row, i) => [row, top + i]);
    const band = (y, attributes) => svg("rect", { x: 0, y, width, height: rowHeight, ...attributes });
    fill(this.view, { width, height }, []).replaceChildren(...[
      visible.map(([row, i]) => (row.site ? this.cells(row, this.y(i)) : this.ruler(row, this.y(i), width))),
      visible.map(([row, i]) => (row.site ? this.arrows(row, i) : [])),
      band(0, { width: labelWidth, height, class: "backdrop" }),
      this.lit === undefined ? [] : band(this.y(this.lit), { class: "lit" }),
      visible.map(([row, i]) => this.labels(row, this.y(i))),
      band(0, { class: "backdrop" }),
      this.ruler(this.rows[top], 0, width),
      svg("text", { x: 76, y: 13, "text-anchor": "end" }, "#"),
      svg("text", { x: 86, y: 13 }, "place"),
      svg("text", { x: 206, y: 13 }, "instruction"),
      svg("path", { d: `M0 ${rowHeight - 0.5}H${width}M${labelWidth - 0.5} 0V${height}`, class: "rule" }),
    ].flat(2));
    this.moved(this.rows[top].stalled);
  }

  describe(event) {
    const y = event.clientY - this.view.getBoundingClientRect().top;
    const index = Math.floor((y + this.scroller.scrollTop) / Diagram.rowHeight) - 1;
    const row = this.rows[index];
    if (!row?.site || y < Diagram.rowHeight) return hideTooltip();
    if (this.lit !== index) {
      this.lit = index;
      this.draw();
    }
    showTooltip(event, [
      html("b", { class: "code" }, row.site.instruction),
      html("span", { class: "soft" }, `#${row.number} at ${row.site.place}, pc ${row.site.pc}`),
      Diagram.fromFetch
        ? `Fetched in cycle ${count(row.first)}, issued in ${count(row.issue)}, committed in ${count(row.end - 1)}`
        : `Issued in cycle ${count(row.issue)}, latency ${row.end - 1 - row.issue}`,
      row.marks.join(", "),
      ...row.waits.map(([cause, cycles, producer]) => [
        swatch(causeNames[cause]), `${causeNames[cause]} ${cycles}`, producer === null ? "" : ` on #${producer} `,
        html("code", {}, this.rows[this.indexOf.get(producer)]?.site.instruction ?? ""),
      ]),
    ]);
  }
}
