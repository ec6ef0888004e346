// Draws one scene with one finding lit up.
const svg = document.getElementById("drawing");
const MARGIN = 24;
const ROOM = 1500; // the square pixels that a vertex needs
const EDGE = 22; // the pixels that an edge needs to show between full-size marks
const LONGEST_LABEL = 30;
const MOST_IN_DIAGRAM = 45;

function add(parent, tag, attributes, text) {
  const element = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

const distance = ([x1, y1], [x2, y2]) => Math.hypot(x1 - x2, y1 - y2);

// For a view with no scene of its own: just its edges, with their ends in two columns.
function diagramOf({ rows, side, foundRows = [], foundVertices = [] }) {
  const drawn = [...foundRows, ...rows].slice(0, MOST_IN_DIAGRAM);
  const right = new Set([...side, ...foundVertices]);
  const places = new Map();
  drawn.forEach((row, line) => {
    const ends = right.has(endsOf(row)[0]) ? endsOf(row).reverse() : endsOf(row);
    ends.forEach((end, column) => places.has(end) || places.set(end, [column, line / Math.max(drawn.length, 3)]));
  });
  for (const vertex of foundVertices) if (!places.has(vertex)) places.set(vertex, [1.5, 0]);
  const caption = "The network is too large to draw whole, so only these edges are drawn.";
  return places.size ? { vertices: [...places.keys()], points: [...places.values()], rows: drawn, bends: [], partial: [], caption } : null;
}

// What a view lights up in a scene. Vertices and edges go by their places in that scene.
function marksOf(scene, view) {
  const placeOf = new Map(scene.vertices.map((vertex, place) => [vertex, place]));
  const placed = (vertices) => new Set(vertices.filter((each) => placeOf.has(each)).map((each) => placeOf.get(each)));
  const edges = scene.rows.map((row) => endsOf(row).map((end) => placeOf.get(end)));
  const [side, failed, full, found] = [placed(view.side), new Set(view.rows), new Set(view.full), new Set(view.foundRows)];
  const series = new Set(view.family ? view.rows.map(seriesOf) : []);
  const kindOf = (row, edge) => {
    if (failed.has(row)) return "cut";
    if (found.has(row)) return "found";
    if (full.has(row)) return "full";
    if (series.has(seriesOf(row))) return "series";
    return edges[edge].every((end) => side.has(end)) ? "side" : "";
  };
  const kinds = scene.rows.map(kindOf);
  const pairs = view.links.flatMap((end, at) => (at % 2 ? [] : [[end, view.links[at + 1]].map((each) => placeOf.get(each))]));
  const links = pairs.filter((ends) => !ends.includes(undefined));
  const valves = valvesAround(view.groups).map((valve) => ({ ...valve, edge: scene.rows.indexOf(valve.row) })).filter(({ edge }) => edge >= 0);
  const ends = new Set([...edges.filter((_, edge) => ["cut", "found", "full"].includes(kinds[edge])), ...links].flat());
  return {
    edges, kinds, links, valves, ends, side,
    found: placed(view.foundVertices ?? []),
    foundEdges: new Set([...scene.rows.keys()].filter((edge) => found.has(scene.rows[edge]))),
    supply: placed(network.supply),
    pair: placed(network.pair),
    partial: new Set(scene.partial),
  };
}

// The centre and scale at which these points fill the frame.
function cameraOn(points) {
  const { width, height } = svg.getBoundingClientRect();
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    points.reduce(([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]));
  const scale = Math.min(
    (width - 2 * MARGIN) / Math.max(right - left, 1e-6),
    (height - 2 * MARGIN) / Math.max(bottom - top, 1e-6),
  );
  return { x: (left + right) / 2, y: (top + bottom) / 2, scale };
}

const cameraOnAll = (scene) => cameraOn([...scene.points, ...scene.bends.flat()]);

// What is marked, with the dozen nearest vertices for context. Valves matter more than the side
// that they shut off, and one link alone is made long enough to see.
function cameraAround(scene, marks) {
  const points = [...marks.ends, ...(marks.valves.length ? [] : marks.side), ...marks.found].map((vertex) => scene.points[vertex]);
  if (!points.length) return cameraOnAll(scene);
  const { x, y } = cameraOn(points);
  const nearest = [...scene.points].sort((one, other) => distance(one, [x, y]) - distance(other, [x, y])).slice(0, 12);
  const camera = cameraOn([...points, ...nearest]);
  const length = marks.links.length === 1 && distance(...marks.links[0].map((end) => scene.points[end]));
  if (length && length * camera.scale < 4 * EDGE) return { x, y, scale: (4 * EDGE) / length };
  return { ...camera, scale: camera.scale * 0.85 };
}

function isCrowded(scene) {
  const { width, height } = svg.getBoundingClientRect();
  return scene.points.length * ROOM > width * height;
}

// An edge follows its bends. Parallel ones without any bow out to alternate sides, so that each can be seen.
function routesOf(scene, edges, at, project) {
  const seen = new Map();
  return edges.map(([source, target], edge) => {
    if (scene.bends[edge]?.length) return [at[source], ...scene.bends[edge].map(project), at[target]];
    const pair = [Math.min(source, target), Math.max(source, target)];
    const copies = seen.get(String(pair)) ?? 0;
    seen.set(String(pair), copies + 1);
    if (!copies) return [at[source], at[target]];
    const [[x1, y1], [x2, y2]] = pair.map((vertex) => at[vertex]);
    const bow = Math.min(Math.ceil(copies / 2), 3) * (copies % 2 ? 0.12 : -0.12);
    return [at[source], [(x1 + x2) / 2 + bow * (y2 - y1), (y1 + y2) / 2 - bow * (x2 - x1)], at[target]];
  });
}

function drawEdges(scene, marks, routes, zoom) {
  for (const [kind, extra] of Object.entries({ "": 0, side: 0.6, series: 1.2, full: 2, found: 3, cut: 1.8 })) {
    routes.forEach((route, edge) => {
      if (marks.kinds[edge] !== kind) return;
      const plain = (scene.widths ? 0.6 + 3 * scene.widths[edge] : 1.2) * Math.max(zoom, 0.4);
      const d = `M${route.join(" L")}`;
      if (kind !== "found" && marks.foundEdges.has(edge)) add(svg, "path", { class: "found halo", d });
      add(add(svg, "path", { class: kind, d, "stroke-width": plain + extra }), "title", {}, edgeName(scene.rows[edge]));
    });
  }
}

// A ring shows where an edge or a link is too short to be seen.
function ringIfShort(kind, [one, other]) {
  if (distance(one, other) >= EDGE) return;
  add(svg, "ellipse", { class: kind, cx: (one[0] + other[0]) / 2, cy: (one[1] + other[1]) / 2, rx: 11, ry: 11 });
}

// Supply is a square, and everything else a circle.
function drawVertex(vertex, [x, y], r, classes) {
  const mark = classes.includes("supply")
    ? add(svg, "rect", { class: classes.join(" "), x: x - r, y: y - r, width: 2 * r, height: 2 * r })
    : add(svg, "circle", { class: classes.join(" "), cx: x, cy: y, r });
  add(mark, "title", {}, nameOf(vertex) + (network.demands ? `: ${withUnit(cell(network.demands, vertex))}` : ""));
}

// A valve is a diamond on its edge, near its vertex. It returns its place.
function drawValve(valve, route) {
  const [from, to] = valve.end ? [...route].reverse() : route;
  const share = Math.min(0.35, 16 / (distance(from, to) || 1));
  const [x, y] = [0, 1].map((axis) => from[axis] + share * (to[axis] - from[axis]));
  const points = [[x - 6, y], [x, y - 6], [x + 6, y], [x, y + 6]].join(" ");
  add(add(svg, "polygon", { class: "valve", points }), "title", {}, valve.name);
  return [x, y];
}

// In the given order, each label takes the first free corner of its mark, or is left out.
function drawLabels(labels, width, height) {
  const taken = labels.map(({ at: [x, y], radius }) => [x - radius, x + radius, y + 4]);
  for (const { text, at: [x, y], radius, kind } of labels) {
    const half = LONGEST_LABEL / 2; // long names often differ only at the end
    const shown = text.length > LONGEST_LABEL ? `${text.slice(0, half - 1)}…${text.slice(-half)}` : text;
    const [length, gap] = [7 * shown.length, radius + 2];
    const corners = [-5, 14, 4].flatMap((rise) => [[x + gap, y + rise], [x - gap - length, y + rise]]);
    const spot = corners.find(([left, base]) =>
      left > 0 && left + length < width && base > 10 && base < height &&
      taken.every(([start, end, line]) => left > end || left + length < start || Math.abs(base - line) > 10));
    if (!spot) continue;
    taken.push([spot[0], spot[0] + length, spot[1]]);
    const place = spot[0] > x ? { x: x + gap } : { x: x - gap, "text-anchor": "end" };
    add(svg, "text", { ...place, y: spot[1], class: kind }, shown);
  }
}

function drawScene(scene, camera, marks) {
  const { width, height } = svg.getBoundingClientRect();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`); // so that paper scales it and crops nothing
  const project = ([x, y]) => [width / 2 + (x - camera.x) * camera.scale, height / 2 + (y - camera.y) * camera.scale];
  const at = scene.points.map(project);
  const visible = [...at.keys()].filter((v) => at[v][0] > 0 && at[v][0] < width && at[v][1] > 0 && at[v][1] < height);
  const inFrame = new Set(visible);
  const placesOf = (ends) => ends.map((end) => at[end]);
  const lengths = marks.edges.filter(([u]) => inFrame.has(u)).map((ends) => distance(...placesOf(ends))).sort((a, b) => a - b);
  const zoom = Math.max(0.1, Math.min(1, (lengths[lengths.length >> 1] ?? EDGE) / EDGE)); // marks shrink in a crowd
  const classesOf = (vertex) => ["supply", "side", "partial", "pair", "found"].filter((kind) => marks[kind].has(vertex));
  const radius = (vertex) => {
    const size = (scene.sizes ? 2.5 + 6.5 * scene.sizes[vertex] : 4.5) * zoom + (marks.side.has(vertex) ? 1.5 : 0);
    return Math.max(size, ["supply", "pair", "found"].some((kind) => marks[kind].has(vertex)) ? 4.5 : 0);
  };
  const routes = routesOf(scene, marks.edges, at, project);
  drawEdges(scene, marks, routes, zoom);
  for (const ends of marks.links) {
    const path = add(svg, "path", { class: "link", d: `M${placesOf(ends).join(" L")}` });
    add(path, "title", {}, `New link ${ends.map((end) => nameOf(scene.vertices[end])).join("–")}`);
    ringIfShort("link", placesOf(ends));
  }
  for (const vertex of [...visible].sort((u, v) => classesOf(u).length - classesOf(v).length)) {
    drawVertex(scene.vertices[vertex], at[vertex], radius(vertex), classesOf(vertex));
  }
  marks.edges.forEach((ends, edge) => marks.kinds[edge] === "cut" && !marks.valves.length && ringIfShort("cut", placesOf(ends)));
  const valves = marks.valves.map((valve) => ({ text: valve.name.split(" (")[0], at: drawValve(valve, routes[valve.edge]), radius: 6, kind: "valve-name" }));
  const near = new Set([...marks.found, ...marks.pair, ...marks.ends, ...(marks.side.size <= 20 ? marks.side : [])]);
  const roomy = visible.length * 3 * ROOM < width * height;
  const names = [...new Set([...near, ...(roomy ? visible : [])])].map((vertex) => ({
    text: nameOf(scene.vertices[vertex]), at: at[vertex], radius: radius(vertex), kind: near.has(vertex) ? "near" : "",
  }));
  drawLabels([...valves, ...names], width, height);
}
