// Choosing a finding, showing a search, and moving about the drawing.
const byId = (id) => document.getElementById(id);
const MOST_RESULTS = 200;
const [ZOOM_STEP, KEY_STEP] = [1.6, 40];
let [view, scene, marks, camera, zoomed] = [blank, null, null, null, false];

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

// As in the template: a name stays whole at its hyphen.
function unbroken(text) {
  const word = (each) => (/[-–]/.test(each) ? Object.assign(element("span", each), { className: "word" }) : each);
  return text.split(" ").flatMap((each, at) => (at ? [" ", word(each)] : [word(each)]));
}

function draw() {
  byId("zoom").textContent = zoomed ? "Show all" : "Zoom to finding";
  svg.replaceChildren();
  if (scene) drawScene(scene, camera, marks);
  for (const key of document.querySelectorAll("[data-shows]")) key.hidden = !svg.querySelector(key.dataset.shows);
}

function frame() {
  if (scene) camera = zoomed ? cameraAround(scene, marks) : cameraOnAll(scene);
  draw();
}

function describe() {
  byId("title").replaceChildren(...unbroken(view.title));
  byId("action").replaceChildren(...unbroken(view.action));
  byId("caption").textContent = scene?.caption ?? "";
  const [vertices, edges] = view.sizes;
  const part = (heading, names, total = names.length) =>
    names.length ? [`${heading}${total > names.length ? ` (only ${names.length.toLocaleString("en")} of them)` : ""}: ${names.join(", ")}`] : [];
  const whole = byId("whole");
  whole.hidden = !vertices && !edges;
  whole.firstChild.textContent = `Details: ${vertexCount(vertices)} and ${count(edges, "edge")}`;
  whole.lastChild.textContent = [
    ...part("Valves to close", valvesAround(view.groups).map((valve) => valve.name)),
    ...part("Edges that fail", view.rows.map(edgeName), edges),
    ...part("Edges at full rating", view.full.map(edgeName)),
    ...part("Vertices", view.side.map(nameOf).sort(new Intl.Collator("en", { numeric: true }).compare), vertices),
  ].join("\n");
}

function show(chosen) {
  view = chosen;
  scene = scenes[""] ?? scenes[view.key] ?? diagramOf(view);
  byId("figure").classList.toggle("undrawn", !scene);
  byId("undrawn").hidden = Boolean(scene);
  for (const each of document.querySelectorAll("[data-finding]")) each.classList.toggle("chosen", each.dataset.finding === view.key);
  describe();
  marks = scene && marksOf(scene, view);
  zoomed = Boolean(scene) && (isCrowded(scene) || view.key.startsWith("link-"));
  frame();
}

function rowOf({ key, cost, fails, action, effect }) {
  const cells = [[cost], [...unbroken(fails), element("small", ...unbroken(action))], unbroken(effect)];
  const row = element("tr", ...cells.map((each) => element("td", ...each)));
  row.dataset.finding = key;
  row.tabIndex = 0;
  return row;
}

function showSearch() {
  const text = byId("search").value.trim();
  const { remarks, answers, involved } = text ? search(text) : { remarks: [], answers: [], involved: [] };
  const paragraphs = answers.map(({ name, sentences }) => element("p", element("b", `${name}. `), sentences.join(" ")));
  if (involved.length) {
    const first = involved.length > MOST_RESULTS ? ` The first ${MOST_RESULTS} are listed.` : "";
    paragraphs.push(element("p", `It is part of ${count(involved.length, "finding")} on this page.${first}`));
  }
  byId("list").classList.toggle("searching", Boolean(text));
  byId("answer").replaceChildren(...remarks.map((each) => element("p", each)), ...paragraphs);
  byId("results").replaceChildren(...involved.slice(0, MOST_RESULTS).map(rowOf));
  show(text ? (answers[0]?.view ?? blank) : firstFinding());
}

function choose(target) {
  const key = target.closest("[data-finding]")?.dataset.finding;
  if (key === undefined) return false;
  const { foundRows, foundVertices } = byId("search").value.trim() ? view : {};
  show({ ...findingOf.get(key), foundRows, foundVertices });
  byId("figure").scrollIntoView({ block: "nearest" });
  return true;
}

function firstFinding() {
  const keys = [...document.querySelectorAll("[data-finding]")].map((each) => each.dataset.finding);
  return keys.map((key) => findingOf.get(key)).find(({ side, rows, links }) => side.length + rows.length + links.length) ?? blank;
}

function move(right, down, factor = 1) {
  if (!scene) return;
  camera = { x: camera.x + right / camera.scale, y: camera.y + down / camera.scale, scale: camera.scale * factor };
  draw();
}

document.addEventListener("click", (event) => choose(event.target));
document.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && choose(event.target) && event.preventDefault());
byId("search").addEventListener("input", showSearch);
byId("closer").addEventListener("click", () => move(0, 0, ZOOM_STEP));
byId("further").addEventListener("click", () => move(0, 0, 1 / ZOOM_STEP));
byId("zoom").addEventListener("click", () => {
  zoomed = !zoomed;
  frame();
});
svg.addEventListener("pointermove", (event) => {
  if (!event.buttons) return;
  svg.setPointerCapture(event.pointerId);
  move(-event.movementX, -event.movementY);
});
svg.addEventListener("keydown", (event) => {
  const step = {
    ArrowLeft: [-KEY_STEP, 0], ArrowRight: [KEY_STEP, 0], ArrowUp: [0, -KEY_STEP], ArrowDown: [0, KEY_STEP],
    "+": [0, 0, ZOOM_STEP], "-": [0, 0, 1 / ZOOM_STEP],
  }[event.key];
  if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  move(...step);
});

// Paper gets the whole drawing. The screen then has its own view back.
addEventListener("beforeprint", () => {
  const kept = camera;
  if (scene) camera = cameraOnAll(scene);
  draw();
  camera = kept;
});
addEventListener("afterprint", draw);

// Only a new width, as from turning a phone, calls for a new zoom.
let framedWidth = svg.getBoundingClientRect().width;
new ResizeObserver(() => {
  if (matchMedia("print").matches) return;
  const { width } = svg.getBoundingClientRect();
  if (width === framedWidth) draw();
  else frame();
  framedWidth = width;
}).observe(svg);
show(firstFinding());
