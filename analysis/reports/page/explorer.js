// Moving about in the pipeline diagram: zooming, choosing a row, and jumping to an instruction or a cycle.

class Explorer extends Diagram {
  constructor(moved) {
    super(moved);
    this.zoomedByHand = false;
    if (this.rows.length === 0) return;

    // An instruction's life may be a thousand times as long in one place as in another.
    this.scroller.addEventListener("scroll", () => (Diagram.fromFetch ? this.fit() : this.draw()));
    addEventListener("resize", () => this.draw());
    this.view.addEventListener("mousemove", (event) => this.describe(event));
    this.view.addEventListener("mouseleave", () => this.describe(undefined));
    this.view.addEventListener("click", (event) => this.rowAt(event) !== undefined && this.choose(this.rowAt(event)));
    this.scroller.addEventListener("keydown", (event) => this.press(event));
    byId("zoom-in").addEventListener("click", () => this.zoomBy(1));
    byId("zoom-out").addEventListener("click", () => this.zoomBy(-1));
    this.draw();
    this.fit();
    const hottest = hotSites.find((site) => site.shown !== null);
    if (hottest && this.rows.length > 100) this.show(hottest.shown);
  }

  zoomBy(steps) {
    this.zoom = clamp(this.zoom + steps, 0, Diagram.cellWidths.length - 1);
    this.zoomedByHand = true;
    this.draw();
    this.reveal();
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

  // Scrolls sideways until the chosen row's issue is in view, with as much of its stalls as fits.
  reveal() {
    if (!this.isInView(this.chosen)) return;
    const row = this.rows[this.chosen];
    const room = (this.scroller.clientWidth - Diagram.labelWidth) / this.cell;
    const ends = [row.stalled + sum(row.waits.map(([, cycles]) => cycles)), row.issue ?? row.first];
    const last = Diagram.fromFetch && row.waits.length > 0 ? ends[0] : ends[1];
    const unpanned = this.origin - this.scroller.scrollLeft / this.cell;
    this.pan = Math.max(0, last - row.skipped - unpanned - 0.8 * room);
    this.draw();
    this.scroller.scrollLeft = this.pan * this.cell;
    this.draw();
  }

  // Marks a row, and says in words what it shows.
  choose(index, note = "") {
    this.chosen = index;
    const details = this.details(this.rows[index]).filter((line) => line.length !== 0);
    byId("diagram-status").replaceChildren(html("b", {}, note), ...details.map((line) => html("span", {}, line)));
    this.draw();
  }

  // Moves to the instruction of this number, which must have been kept.
  show(number, note = "") {
    const index = this.indexOf.get(number);
    const above = this.rows.slice(Math.max(0, index - 10), index).reverse();
    const margin = above.every((row) => row.site) ? above.length : above.findIndex((row) => !row.site);
    this.scroller.scrollTo(0, (index - margin) * Diagram.rowHeight);
    this.choose(index, note);
    this.fit();
    this.reveal();
  }

  // Moves to the instruction that was waiting or counted in the cycle, or else to the nearest that was kept.
  showCycle(stretch, cycle) {
    if (this.rows.length === 0) return;
    const frozen = causeNames.indexOf("back_pressure");
    const earlier = run.activity.slice(0, stretch.start / sum(run.activity[0].cycles));
    const drawn = cycle - sum(earlier.map(({ cycles }) => cycles[frozen]));
    const offset = (row) => clamp(drawn, row.stalled, row.stalled + sum(row.waits.map(([, cycles]) => cycles))) - drawn;
    const row = this.rows.filter(({ site }) => site)
      .reduce((best, other) => (Math.abs(offset(other)) < Math.abs(offset(best)) ? other : best));
    const isKept = offset(row) === 0 || run.diagram.rows.length >= run.instructions;
    this.show(row.number, isKept ? `Cycle ${count(cycle)}.`
      : `Cycle ${count(cycle)} was not kept. The nearest that was is ${count(Math.abs(offset(row)))} ` +
        `${offset(row) < 0 ? "earlier" : "later"}; --window-start ${stretch.number} draws this stretch.`);
  }

  has(pc) {
    return run.diagram.sites.some((site) => site.pc === pc);
  }

  // Picks an execution of the instruction from the middle of those kept, so that a loop is seen in its steady state.
  showPlace(pc, note = "") {
    const rows = this.rows.filter((row) => row.site?.pc === pc);
    this.show(hotSites.find((site) => site.pc === pc)?.shown ?? rows[rows.length >> 1].number, note);
  }

  // + and - zoom, and the arrows move the choice.
  press(event) {
    const zoom = { "+": 1, "=": 1, "-": -1 }[event.key];
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if ((!zoom && !step) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (zoom) return this.zoomBy(zoom);
    const top = Math.ceil(this.scroller.scrollTop / Diagram.rowHeight);
    let index = this.isInView(this.chosen) ? this.chosen + step : top;
    if (this.rows[index] && !this.rows[index].site) index += step;
    if (!this.rows[index]) return;
    while (!this.isInView(index) && this.scrollBy(step)) continue;
    this.choose(index);
    this.reveal();
  }

  scrollBy(rows) {
    const before = this.scroller.scrollTop;
    this.scroller.scrollBy(0, rows * Diagram.rowHeight);
    return this.scroller.scrollTop !== before;
  }

  rowAt(event) {
    const y = event.clientY - this.view.getBoundingClientRect().top;
    const index = Math.floor((y + this.scroller.scrollTop) / Diagram.rowHeight) - 1;
    return this.rows[index]?.site && y >= Diagram.rowHeight ? index : undefined;
  }

  details(row) {
    return [
      [html("b", { class: "code" }, row.site.instruction)],
      [html("span", { class: "soft" }, `#${row.number} at ${row.site.place}, pc ${row.site.pc}`)],
      Diagram.fromFetch
        ? `Fetched in cycle ${count(row.first)}, issued in ${count(row.issue ?? row.end - 1)}, ` +
          `committed in ${count(row.end - 1)}`
        : `Issued in cycle ${count(row.issue)}, latency ${row.end - 1 - row.issue}`,
      row.marks.join(", "),
      ...row.waits.map(([cause, cycles, producer]) => [
        swatch(causeNames[cause]), `${causeNames[cause]} ${cycles}`, producer === null ? "" : ` on #${producer} `,
        html("code", {}, this.rows[this.indexOf.get(producer)]?.site.instruction ?? ""),
      ]),
    ];
  }

  describe(event) {
    const index = event && this.rowAt(event);
    if (this.lit !== index) {
      this.lit = index;
      this.draw();
    }
    if (index === undefined) hideTooltip();
    else showTooltip(event, this.details(this.rows[index]));
  }
}
