"use strict";
// Draws the chosen cut. Labels only ever enter the page as text nodes.
const { scenes, views } = JSON.parse(document.getElementById("data").textContent);
const svg = document.getElementById("drawing");
const zoomButton = document.getElementById("zoom");
const MARGIN = 30;
const CROWDED = 200; // with more vertices, start zoomed in, and label only those at the cut
let view = { scene: 0, side: [], title: "The network", caption: "" };
let zoomed = false;

function add(parent, tag, attributes, text) {
  const element = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

// Screen positions that fit the `focus` vertices, with room around them when zoomed.
function project(points, focus, width, height) {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const values = focus.map((vertex) => points[vertex][axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const span = (length) => (zoomed ? Math.max(1.6 * length, 0.01) : Math.max(length, 1e-9));
  const scale = Math.min(
    (width - 3 * MARGIN) / span(right - left),
    (height - MARGIN) / span(bottom - top),
  );
  return points.map(([x, y]) => [
    width / 2 + (x - (left + right) / 2) * scale,
    height / 2 + (y - (top + bottom) / 2) * scale,
  ]);
}

// Parallel edges bow out to alternate sides, so that each can be seen.
function drawEdges(edges, at, kindOf) {
  const seen = new Map();
  for (const kind of ["", "side", "cut"]) {
    for (const ends of edges.filter((each) => kindOf(each) === kind)) {
      const pair = [Math.min(...ends), Math.max(...ends)];
      const copies = seen.get(String(pair)) ?? 0;
      seen.set(String(pair), copies + 1);
      const [[x1, y1], [x2, y2]] = pair.map((vertex) => at[vertex]);
      const bow = Math.min(Math.ceil(copies / 2), 3) * (copies % 2 ? 0.25 : -0.25);
      const middle = [(x1 + x2) / 2 + bow * (y2 - y1), (y1 + y2) / 2 - bow * (x2 - x1)];
      add(svg, "path", { class: kind, d: `M${x1},${y1} Q${middle} ${x2},${y2}` });
    }
  }
}

// In the given order, each label takes the first free corner of its vertex, or is left out.
function drawLabels(names, at, order, near, width, height) {
  const taken = [...order].map((vertex) => [at[vertex][0] - 3, at[vertex][0] + 3, at[vertex][1] + 4]);
  for (const vertex of order) {
    const length = 7 * names[vertex].length;
    const [x, y] = at[vertex];
    const corners = [-5, 14, 4].flatMap((rise) => [[x + 7, y + rise], [x - 7 - length, y + rise]]);
    const spot = corners.find(([left, base]) =>
      left > 0 && left + length < width && base > 10 && base < height &&
      taken.every(([start, end, line]) => left > end || left + length < start || Math.abs(base - line) > 10));
    if (!spot) continue;
    taken.push([spot[0], spot[0] + length, spot[1]]);
    const place = spot[0] > x ? { x: x + 7 } : { x: x - 7, "text-anchor": "end" };
    add(svg, "text", { ...place, y: spot[1], class: near.has(vertex) ? "near" : "" }, names[vertex]);
  }
}

function draw() {
  document.getElementById("title").textContent = view.title;
  document.getElementById("caption").textContent = view.caption;
  zoomButton.textContent = zoomed ? "Show all" : "Zoom to cut";
  zoomButton.hidden = !view.side.length;
  svg.replaceChildren();
  if (!scenes.length) return;
  const { names, points, edges, partial } = scenes[view.scene];
  const { width, height } = svg.getBoundingClientRect();
  const side = new Set(view.side);
  const kindOf = ([u, v]) => (side.has(u) !== side.has(v) ? "cut" : side.has(u) ? "side" : "");
  const ends = new Set(edges.filter((edge) => kindOf(edge) === "cut").flat());
  const near = new Set([...ends, ...side]);
  const all = [...names.keys()];
  const at = project(points, zoomed ? [...near] : all, width, height);
  const visible = all.filter((v) => at[v][0] > 0 && at[v][0] < width && at[v][1] > 0 && at[v][1] < height);
  const roomy = visible.length <= CROWDED;
  drawEdges(edges, at, kindOf);
  for (const vertex of [...visible.filter((v) => !side.has(v)), ...side]) {
    const classes = `${side.has(vertex) ? "side" : ""} ${partial.includes(vertex) ? "partial" : ""}`;
    const r = (roomy ? 4.5 : 2.2) + (side.has(vertex) ? 1.8 : 0);
    const circle = add(svg, "circle", { class: classes.trim(), cx: at[vertex][0], cy: at[vertex][1], r });
    add(circle, "title", {}, names[vertex]);
  }
  const labelled = new Set([...ends, ...(side.size <= 20 ? side : []), ...(visible.length <= 70 ? visible : [])]);
  drawLabels(names, at, labelled, near, width, height);
}

function choose(id) {
  view = views[id];
  zoomed = scenes[view.scene].names.length > CROWDED;
  for (const element of document.querySelectorAll("[data-cut]")) {
    element.classList.toggle("chosen", element.dataset.cut === id);
  }
  const list = document.querySelector(".scroll");
  const row = list.querySelector(".chosen").getBoundingClientRect();
  const frame = list.getBoundingClientRect();
  if (row.top < frame.top || row.bottom > frame.bottom) list.scrollTop += row.top - frame.top - 80;
  draw();
}

for (const element of document.querySelectorAll("[data-cut]")) {
  const show = () => {
    choose(element.dataset.cut);
    document.getElementById("figure").scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  element.addEventListener("click", show);
  element.addEventListener("keydown", (event) => event.key === "Enter" && show());
}
zoomButton.addEventListener("click", () => {
  zoomed = !zoomed;
  draw();
});
window.addEventListener("resize", draw);
const first = document.querySelector("[data-cut]");
if (first) choose(first.dataset.cut);
else draw();
