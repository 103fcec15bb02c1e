// Names from the user's program enter the page only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);
const run = JSON.parse(byId("data").textContent);
const causeNames = run.names.causes.map((cause) => cause.name);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat());
  return node;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const sum = (values) => values.reduce((total, value) => total + value, 0);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const ratio = (part, whole) => (whole ? part / whole : 0);
const count = (value) => value.toLocaleString("en-US");
const colour = (name) => `var(--${name})`;
const swatch = (name) => html("span", { class: "swatch", style: `background:${colour(name)}` });

function percent(part, whole) {
  const share = 100 * ratio(part, whole);
  return part > 0 && share < 0.05 ? "<0.1%" : `${share.toFixed(1)}%`;
}

// `parts` are pairs of a colour's name and an amount; `whole` is the amount that fills the width.
const bar = (parts, whole) =>
  html("div", { class: "bar" }, parts.map(([name, amount]) =>
    html("span", { style: `width:${100 * ratio(amount, whole)}%;background:${colour(name)}` })));

// Pairs of a cause and its cycles: issue or commit first, then the stalls, worst first.
function cycleParts(cycles, stalls) {
  const lost = Object.entries(stalls).filter(([, amount]) => amount > 0).sort((a, b) => b[1] - a[1]);
  return [[run.counted_at, cycles - sum(Object.values(stalls))], ...lost];
}

// `columns` are pairs of a heading and a class. Returns the rows' elements.
function drawTable(table, columns, rows) {
  const line = (tag, cells) => html("tr", {}, cells.map((cell, i) => html(tag, { class: columns[i][1] ?? "" }, cell)));
  const headings = columns.map(([heading]) => heading);
  const lines = rows.map((cells) => line("td", cells));
  table.replaceChildren(...(headings.some(Boolean) ? [line("th", headings)] : []), ...lines);
  return lines;
}

function makeLink(line, action) {
  fill(line, { class: "link", tabindex: 0, click: action, keydown: (event) => event.key === "Enter" && action() }, []);
}

function showTooltip(event, lines) {
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...lines.map((line) => html("div", {}, line)));
  tooltip.hidden = false;
  const beside = (at, size, limit) => Math.max(0, at + 14 + size > limit ? at - 14 - size : at + 14);
  tooltip.style.left = `${beside(event.clientX, tooltip.offsetWidth, innerWidth)}px`;
  tooltip.style.top = `${beside(event.clientY, tooltip.offsetHeight, innerHeight)}px`;
}

function hideTooltip() {
  byId("tooltip").hidden = true;
}
