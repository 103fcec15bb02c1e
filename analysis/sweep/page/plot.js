// Speed-up against area, or against one key's values where the designs were not synthesized.

const frame = { left: 70, right: 700, top: 12, bottom: 258 };
let dots = new Map(); // from a row to its place in the plot

// From values to pixels, with round numbers at both ends.
function linearScale(values, from, to) {
  const [low, high] = [least(values), most(values)];
  const span = Math.max(high - low, high / 100, 1e-9);
  const decade = 10 ** Math.floor(Math.log10(span / 4));
  const step = decade * (span / decade > 16 ? 5 : span / decade > 8 ? 2 : 1);
  const first = Math.floor((low - span / 40) / step);
  const steps = Math.ceil((high + span / 40) / step) - first;
  const at = (value) => from + ((to - from) * (value / step - first)) / steps;
  const digits = Math.max(0, -Math.floor(Math.log10(step) + 1e-6));
  const ticks = Array.from({ length: steps + 1 }, (_, i) => (first + i) * step);
  return { at, ticks: ticks.map((value) => [at(value), value.toFixed(digits)]) };
}

// From the places of a key's values to pixels, with as many labels as fit.
function valueScale(values) {
  const width = (frame.right - frame.left) / values.length;
  const at = (place) => frame.left + width * (place + 0.5);
  const names = values.map(label).map((name) => (name.length > 24 ? `…${name.slice(-23)}` : name));
  const every = Math.ceil((8 * most(names.map((name) => name.length)) + 12) / width);
  return { at, ticks: names.map((name, place) => [at(place), name]).filter((_, place) => place % every === 0) };
}

function drawAxes(x, y, across) {
  const middle = (frame.top + frame.bottom) / 2;
  return svg("g", {},
    x.ticks.flatMap(([at, text]) => [svg("path", { class: "grid", d: `M${at} ${frame.top}V${frame.bottom}` }),
      svg("text", { class: "x", x: at, y: frame.bottom + 16 }, text)]),
    y.ticks.flatMap(([at, text]) => [svg("path", { class: "grid", d: `M${frame.left} ${at}H${frame.right}` }),
      svg("text", { class: "y end", x: frame.left - 6, y: at, dy: 4 }, text)]),
    svg("text", { x: (frame.left + frame.right) / 2, y: frame.bottom + 36 }, across),
    svg("text", { transform: `translate(12 ${middle}) rotate(-90)` }, run.synth ? "speed-up in time" : "speed-up"));
}

// Its designs are joined, and numbered by rank where there is room.
function drawFront() {
  const front = state.rows.filter((row) => row.onFront).sort((a, b) => a.area - b.area);
  const path = front.map((row) => dots.get(row)).map(([x, y], i) => (i === 0 ? `M${x} ${y}` : `H${x}V${y}`));
  const layer = svg("g", {}, svg("path", { class: "steps", d: path.join("") }));
  let last = [-Infinity, 0];
  for (const row of front) {
    const [x, y] = dots.get(row);
    layer.append(svg("circle", { class: "front", cx: x, cy: y, r: 5 }));
    if (Math.hypot(x - last[0], y - last[1]) < 20) continue;
    layer.append(svg("text", { class: "rank end", x: x - 7, y: y - 5 }, row.rank));
    last = [x, y];
  }
  return layer;
}

function drawPlot() {
  dots = new Map();
  byId("plot").replaceChildren();
  if (state.rows.length === 0) return;
  const axis = run.axes[state.across] ?? { key: "", values: ["the design"] };
  const areas = state.rows.map((row) => row.area);
  const x = run.synth ? linearScale(areas, frame.left, frame.right) : valueScale(axis.values);
  const y = linearScale(state.rows.map((row) => row.speedup), frame.bottom, frame.top);
  const others = svg("g");
  const taken = new Set(); // pixels, so that a large sweep needs few circles
  for (const row of state.rows) {
    const [cx, cy] = [x.at(run.synth ? row.area : row.values[state.across] ?? 0), y.at(row.speedup)];
    dots.set(row, [cx, cy]);
    const pixel = `${Math.round(cx)} ${Math.round(cy)}`;
    if (row.onFront || taken.has(pixel)) continue;
    taken.add(pixel);
    others.append(svg("circle", { class: "other", cx, cy, r: state.rows.length > 300 ? 2.5 : 4 }));
  }
  byId("plot").append(drawAxes(x, y, run.synth ? "area, mm²" : axis.key), others, drawFront(),
    svg("circle", { id: "chosen-dot", class: "chosen", r: 8 }));
}

function markChosenDot() {
  const [cx, cy] = dots.get(state.chosen);
  fill(byId("chosen-dot"), { cx, cy }, []);
}

// The nearest within reach, and of several in one place the first in the table.
function rowNear(event) {
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(byId("plot").getScreenCTM().inverse());
  let [nearest, reach] = [null, 14];
  for (const [row, [x, y]] of dots) {
    const distance = Math.hypot(x - at.x, y - at.y);
    if (distance < reach) [nearest, reach] = [row, distance];
  }
  return nearest;
}

function startPlot() {
  const keys = menu("across", run.axes.map((axis) => axis.key), (place) => (state.across = place));
  keys.setAttribute("aria-label", "The key along the plot");
  const title = run.axes.length > 0 ? ["Speed-up against", keys] : ["Speed-up"];
  byId("plot-title").append(...(run.synth ? ["Speed-up in time against area"] : title));
  byId("front-key").hidden = !run.synth;
  const mousemove = (event) => {
    const row = rowNear(event);
    if (!row) return hideTooltip();
    const area = run.synth ? `, ${row.area.toFixed(3)} mm²` : "";
    showTooltip(event, [describe(row), `rank ${row.rank}, speed-up ${row.speedup.toFixed(3)}${area}`]);
  };
  const click = (event) => choose(rowNear(event));
  fill(byId("plot"), { mousemove, mouseleave: hideTooltip, click, keydown: stepByKey }, []);
}
