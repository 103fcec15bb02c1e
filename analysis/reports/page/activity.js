// The run from left to right: a stack of cycles by cause, and under it a strip for each unit.

class Activity {
  static left = 110;
  static stackHeight = 84;
  static stripHeight = 20;

  // `choose` receives the stretch that was picked, and the cycle within it.
  constructor(parent, choose) {
    this.parent = parent;
    this.choose = choose;
    this.units = Object.entries(run.units).map(([name, unit], index) => ({ name, index, ...unit }))
      .filter((unit) => unit.count > 0);
    this.stretches = this.layOut();
    this.markedCycle = 0;
    this.draw();
    new ResizeObserver(() => parent.clientWidth !== this.width && this.draw()).observe(parent);
    parent.addEventListener("keydown", (event) => this.press(event));
    parent.addEventListener("blur", hideTooltip);
  }

  layOut() {
    let start = 0;
    let number = 0;
    return run.activity.map((stretch) => {
      const length = sum(stretch.cycles);
      const use = this.units.map((unit) => Math.min(1, ratio(stretch.busy[unit.index], unit.count * length)));
      const placed = { ...stretch, start, length, number, use };
      start += length;
      number += stretch.instructions;
      return placed;
    });
  }

  x(cycle) {
    return Activity.left + ratio(cycle, run.cycles) * (this.width - Activity.left);
  }

  // The outline of a step chart with a step for each stretch, which rises from `base` by its `share` of `height`.
  area(name, base, height, share) {
    const steps = this.stretches.map((stretch) =>
      `V${(base - height * share(stretch)).toFixed(1)}H${this.x(stretch.start + stretch.length).toFixed(1)}`);
    return svg("path", { d: `M${Activity.left} ${base}${steps.join("")}V${base}Z`, fill: colour(name) });
  }

  axis(y) {
    const rough = Math.max(1, run.cycles / Math.max(2, this.width / 130));
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
    const marks = [svg("text", { x: 0, y: y + 14 }, "cycle")];
    for (let cycle = 0; this.x(cycle) < this.width - 40 && cycle < run.cycles; cycle += step) {
      const x = this.x(cycle);
      marks.push(svg("line", { x1: x, x2: x, y1: y, y2: y + 14, class: "rule" }),
        svg("text", { x: x + 4, y: y + 14 }, cycle.toLocaleString("en-US", { notation: "compact" })));
    }
    return marks;
  }

  draw() {
    const { left, stackHeight, stripHeight } = Activity;
    this.width = this.parent.clientWidth;
    const bottom = stackHeight + 4 + this.units.length * stripHeight;

    // Each layer is drawn up to the sum of itself and the layers below. Those are then painted over its lower part.
    const order = cycleParts(run.cycles, run.stalls).map(([name]) => causeNames.indexOf(name));
    const layers = order.map((cause, i) => this.area(causeNames[cause], stackHeight, stackHeight,
      (stretch) => sum(order.slice(0, i + 1).map((below) => stretch.cycles[below])) / stretch.length)).reverse();

    const strips = this.units.flatMap((unit, i) => {
      const base = stackHeight + 4 + (i + 1) * stripHeight;
      const height = stripHeight - 3;
      return [
        svg("rect", { x: left, y: base - height, width: this.width - left, height, fill: colour("hover") }),
        this.area("accent", base, height, (stretch) => stretch.use[i]),
        svg("text", { x: 0, y: base - 3 }, unit.count > 1 ? `${unit.name} ×${unit.count}` : unit.name),
        svg("text", { x: left - 8, y: base - 3, "text-anchor": "end" },
          percent(unit.busy_cycles, unit.count * run.cycles)),
      ];
    });

    this.marker = svg("path", { d: `M-4 0h8l-4 6zM0 0V${bottom}`, fill: colour("ink"), stroke: colour("ink") });
    this.parent.replaceChildren(svg("svg", {
      width: this.width,
      height: bottom + 18,
      mousemove: (event) => this.describe(this.stretchOf(this.cycleAt(event)), event),
      mouseleave: hideTooltip,
      click: (event) => this.pick(this.cycleAt(event)),
    }, svg("text", { x: 0, y: stackHeight / 2 }, "cycles by cause"), layers, strips, this.axis(bottom), this.marker));
    this.mark(this.markedCycle);
  }

  mark(cycle) {
    this.markedCycle = cycle;
    this.marker.setAttribute("transform", `translate(${this.x(cycle)})`);
  }

  cycleAt(event) {
    const x = event.clientX - this.parent.getBoundingClientRect().left;
    return clamp(Math.floor(run.cycles * (x - Activity.left) / (this.width - Activity.left)), 0, run.cycles - 1);
  }

  stretchOf(cycle) {
    return this.stretches.findLast((stretch) => stretch.start <= cycle) ?? this.stretches[0];
  }

  pick(cycle) {
    this.choose(this.stretchOf(cycle), cycle);
  }

  // The arrows move the marker by a stretch, and Enter picks the one that it is in.
  press(event) {
    const at = this.stretches.indexOf(this.stretchOf(this.markedCycle));
    const index = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: Infinity, Enter: at }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    const stretch = this.stretches[clamp(index, 0, this.stretches.length - 1)];
    if (event.key === "Enter") return this.pick(stretch.start);
    this.mark(stretch.start);
    const { left, top } = this.parent.getBoundingClientRect();
    this.describe(stretch, { clientX: left + this.x(stretch.start), clientY: top });
  }

  describe({ start, length, instructions, cycles, use }, event) {
    showTooltip(event, [
      html("b", {},
        length > 1 ? `Cycles ${count(start)} to ${count(start + length - 1)}` : `Cycle ${count(start)}`),
      `IPC ${(instructions / length).toFixed(2)}`,
      ...causeNames.map((name, i) => [swatch(name), `${name} ${percent(cycles[i], length)}`])
        .filter((_, i) => cycles[i]),
      html("span", { class: "soft" }, this.units.map((unit, i) => `${unit.name} ${percent(use[i], 1)}`).join(" · ")),
    ]);
  }
}
