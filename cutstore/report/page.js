// Choosing a cut, searching, and moving about the drawing.
const { scenes, views, names, links, ownIds } = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const rows = [...document.querySelectorAll("#cuts tbody tr")];
const MOST_FOUND = 30; // a search marks no more than this in the drawing
let view = { scene: 0, side: [], edges: [], size: 0, title: "The network", caption: "" };
let matches = { vertex: () => false, edge: () => false };
let camera;
let zoomed = false;

function lit() {
  const scene = scenes[view.scene];
  const inside = new Set(view.side);
  const places = [...scene.vertices.keys()];
  const nameOf = (place) => names[scene.vertices[place]];
  const side = new Set(places.filter((place) => inside.has(scene.vertices[place])));
  const edges = [...scene.edges.keys()].filter((edge) => matches.edge([...scene.edges[edge].map(nameOf), scene.ids[edge]]));
  const failed = new Set(view.edges.map((edge) => JSON.stringify(edge)));
  const isDown = (edge) => failed.has(JSON.stringify([...scene.edges[edge].map(nameOf), scene.ids[edge]]));
  return {
    side,
    down: new Set([...scene.edges.keys()].filter(isDown)),
    nameOf,
    links: links.map((ends) => ends.map((vertex) => scene.vertices.indexOf(vertex))).filter((ends) => !ends.includes(-1)),
    ends: new Set(scene.edges.filter(([u, v]) => side.has(u) !== side.has(v)).flat()),
    vertices: new Set(places.filter((place) => matches.vertex(nameOf(place))).slice(0, MOST_FOUND)),
    edges: new Set(edges.slice(0, MOST_FOUND)),
  };
}

function draw() {
  byId("zoom").textContent = zoomed ? "Show all" : "Zoom to cut";
  byId("zoom").hidden = !view.side.length;
  svg.replaceChildren();
  if (!scenes.length) return;
  const marks = lit();
  drawScene(scenes[view.scene], camera, marks, marks.nameOf);
}

function frame() {
  if (scenes.length) {
    const scene = scenes[view.scene];
    const { side, ends, vertices, edges } = lit();
    const focus = [...ends, ...side, ...vertices, ...[...edges].flatMap((edge) => scene.edges[edge])];
    camera = zoomed && focus.length ? cameraAround(scene, focus) : cameraOn(scene.points);
  }
  draw();
}

function describe() {
  const word = (textContent) => Object.assign(document.createElement("span"), { className: "word", textContent });
  byId("title").replaceChildren(...view.title.split(" ").flatMap((each) => [word(each), " "]));
  byId("caption").textContent = view.caption;
  const whole = byId("whole");
  const count = (number, one, many) => `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
  const side = view.side.map((vertex) => names[vertex]).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const rest = view.size > side.length ? ` (the first ${side.length.toLocaleString("en")}; cutstore list --json has all)` : "";
  whole.hidden = !view.size;
  whole.firstChild.textContent = `The whole cut: ${count(view.size, "vertex", "vertices")} and ${count(view.edges.length, "edge", "edges")}`;
  whole.lastChild.textContent = `Edges: ${view.edges.map(([u, v, id]) => (ownIds ? `${id} (${u} to ${v})` : `${u}–${v} #${id}`)).join(", ")}\nCut off${rest}: ${side.join(", ")}`;
}

function choose(id) {
  view = views[id];
  zoomed = isCrowded(scenes[view.scene]);
  for (const element of document.querySelectorAll("[data-cut]")) {
    element.classList.toggle("chosen", element.dataset.cut === id);
  }
  const list = document.querySelector(".scroll");
  const row = list.querySelector(".chosen:not([hidden])")?.getBoundingClientRect();
  const bounds = list.getBoundingClientRect();
  if (row && (row.top < bounds.top || row.bottom > bounds.bottom)) list.scrollTop += row.top - bounds.top - 80;
  describe();
  frame();
}

// A whole name wins, so that 7 does not also find 17. An edge goes by its id or as U-V.
function matcher(text) {
  const tidy = (name) => name.normalize("NFC").toLowerCase().replace(/\s*[-–]\s*/g, "-").trim();
  const wanted = tidy(text);
  const spellings = ([u, v, id]) => [`${u}-${v}`, `${v}-${u}`, `#${id}`, `${u}-${v} #${id}`].map(tidy);
  const isVertex = Object.values(names).some((name) => tidy(name) === wanted);
  const edge = (each) => !isVertex && (spellings(each).includes(wanted) || tidy(each[2]) === wanted);
  const isEdge = Object.values(views).some((each) => each.edges.some(edge));
  return { edge, vertex: (name) => (isVertex ? tidy(name) === wanted : !isEdge && tidy(name).includes(wanted)) };
}

function search() {
  const text = byId("search").value.trim();
  matches = text ? matcher(text) : { vertex: () => false, edge: () => false };
  const wanted = new Set(Object.keys(names).filter((vertex) => matches.vertex(names[vertex])).map(Number));
  const holds = ({ side, edges }) =>
    side.some((vertex) => wanted.has(vertex)) || edges.some((edge) => matches.edge(edge));
  for (const row of rows) row.hidden = text ? !holds(views[row.dataset.cut]) : row.classList.contains("spare");
  const found = rows.filter((row) => !row.hidden);
  byId("found").hidden = !text;
  byId("found").textContent = found.length
    ? `Cuts that cut it off or hold it: ${found.length.toLocaleString("en")}.`
    : "No cut on this page cuts it off or holds it.";
  if (found.length) choose(found[0].dataset.cut);
  else frame();
}

for (const element of document.querySelectorAll("[data-cut]")) {
  const show = () => {
    choose(element.dataset.cut);
    byId("figure").scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  element.addEventListener("click", show);
  element.addEventListener("keydown", (event) => event.key === "Enter" && show());
}
for (const [id, factor] of [["closer", 1.6], ["further", 1 / 1.6]]) {
  byId(id).addEventListener("click", () => {
    if (camera) camera.scale *= factor;
    draw();
  });
}
byId("zoom").addEventListener("click", () => {
  zoomed = !zoomed;
  frame();
});
svg.addEventListener("pointermove", (event) => {
  if (!event.buttons || !camera) return;
  svg.setPointerCapture(event.pointerId);
  camera.x -= event.movementX / camera.scale;
  camera.y -= event.movementY / camera.scale;
  draw();
});
byId("search").addEventListener("input", search);
new ResizeObserver(frame).observe(svg);
const first = document.querySelector("[data-cut]");
describe();
if (first) choose(first.dataset.cut);
