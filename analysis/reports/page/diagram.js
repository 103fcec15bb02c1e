// The pipeline diagram. Only the rows in view are in the document, and the cycle axis follows the scrolling.

run.diagram.rows = JSON.parse(run.diagram.rows);

// A map from each place to about `length` letters of it, which keep its offset and tell its function from the others.
function shortNames(places, length) {
  const parted = (place) => place.match(/^(.*?)(\+0x[0-9a-f]+)?$/s).slice(1);
  const names = [...new Set(places.map((place) => parted(place)[0]))].sort();
  const shared = (a, b = "") => {
    let letters = 0;
    while (letters < a.length && a[letters] === b[letters]) letters++;
    return letters;
  };
  const common = new Map(names.map((name, i) =>
    [name, Math.max(shared(name, names[i - 1]), shared(name, names[i + 1]))]));
  return new Map(places.map((place) => {
    const [name, offset = ""] = parted(place);
    const room = Math.max(8, length - offset.length);
    if (name.length <= room) return [place, place];
    if (common.get(name) < room - 1) return [place, `${name.slice(0, room - 1)}…${offset}`];
    const from = Math.min(common.get(name) - 2, name.length - (room - 5));
    const end = from + room - 5;
    return [place, `${name.slice(0, 3)}…${name.slice(from, end)}${end < name.length ? "…" : ""}${offset}`];
  }));
}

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
    this.pan = 0; // the cycles by which the view has had to move right, to show the chosen row
    this.lit = undefined; // the row under the mouse
    this.chosen = undefined;
    this.places = shortNames(run.diagram.sites.map((site) => site.place), 18);
    this.drawNotes();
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

  x(row, cycle) {
    return Diagram.labelWidth + (cycle - row.skipped - this.origin) * this.cell;
  }

  y(index) {
    return (index + 1) * Diagram.rowHeight - this.scroller.scrollTop;
  }

  isInView(index) {
    return this.y(index) >= Diagram.rowHeight - 1 && this.y(index + 1) <= this.scroller.clientHeight;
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
    if (!row.site) return svg("text", { x: 8, y: y + 13 }, `⋯ ${count(row.missing)} instructions not kept ⋯`);
    return [
      svg("text", { x: 76, y: y + 13, "text-anchor": "end" }, String(row.number)),
      svg("text", { x: 86, y: y + 13 }, this.places.get(row.site.place)),
      svg("text", { x: 206, y: y + 13, class: "code" }, row.site.instruction.slice(0, 32)),
    ];
  }

  draw() {
    const { rowHeight, labelWidth, cellWidths } = Diagram;
    this.cell = cellWidths[this.zoom];
    const extent = byId("diagram-extent").style;
    extent.height = `${(this.rows.length + 1) * rowHeight + 4}px`;
    extent.width = `${this.scroller.clientWidth + Math.max(400 + this.longestLife, this.pan) * this.cell}px`;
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
      this.chosen === undefined ? [] : band(this.y(this.chosen), { class: "chosen" }),
      visible.map(([row, i]) => this.labels(row, this.y(i))),
      band(0, { class: "backdrop" }),
      this.ruler(this.rows[top], 0, width),
      svg("text", { x: 76, y: 13, "text-anchor": "end" }, "#"),
      svg("text", { x: 86, y: 13 }, "place"),
      svg("text", { x: 206, y: 13 }, "instruction"),
      svg("path", { d: `M0 ${rowHeight - 0.5}H${width}M${labelWidth - 0.5} 0V${height}`, class: "rule" }),
    ].flat(2));
    this.moved(this.rows[this.isInView(this.chosen) ? this.chosen : top].stalled);
  }
}
