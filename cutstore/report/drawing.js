// Draws one scene. Labels only ever enter the page as text nodes.
const svg = document.getElementById("drawing");
const MARGIN = 24;
const ROOM = 1500; // the square pixels that a vertex needs
const EDGE = 22; // the pixels that an edge needs to show between full-size marks

function add(parent, tag, attributes, text) {
  const element = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

// The centre and scale at which these points fill the frame.
function cameraOn(points) {
  const { width, height } = svg.getBoundingClientRect();
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const scale = Math.min(
    (width - 2 * MARGIN) / Math.max(right - left, 1e-6),
    (height - 2 * MARGIN) / Math.max(bottom - top, 1e-6),
  );
  return { x: (left + right) / 2, y: (top + bottom) / 2, scale };
}

// These vertices, with the dozen nearest to them for context.
function cameraAround(scene, focus) {
  const points = focus.map((vertex) => scene.points[vertex]);
  const { x, y } = cameraOn(points);
  const away = ([px, py]) => Math.hypot(px - x, py - y);
  const nearest = [...scene.points].sort((one, other) => away(one) - away(other)).slice(0, 12);
  const camera = cameraOn([...points, ...nearest]);
  return { ...camera, scale: camera.scale * 0.85 };
}

function isCrowded(scene) {
  const { width, height } = svg.getBoundingClientRect();
  return scene.points.length * ROOM > width * height;
}

// Parallel edges bow out to alternate sides, so that each can be seen.
function drawEdges(scene, at, kindOf, zoom, nameOf) {
  const seen = new Map();
  for (const kind of ["", "side", "found", "cut"]) {
    scene.edges.forEach((ends, edge) => {
      if (kindOf(ends, edge) !== kind) return;
      const pair = [Math.min(...ends), Math.max(...ends)];
      const copies = seen.get(String(pair)) ?? 0;
      seen.set(String(pair), copies + 1);
      const [[x1, y1], [x2, y2]] = pair.map((vertex) => at[vertex]);
      const bow = Math.min(Math.ceil(copies / 2), 3) * (copies % 2 ? 0.25 : -0.25);
      const middle = [(x1 + x2) / 2 + bow * (y2 - y1), (y1 + y2) / 2 - bow * (x2 - x1)];
      const plain = (scene.widths ? 0.6 + 3 * scene.widths[edge] : 1.2) * Math.max(zoom, 0.4);
      const path = add(svg, "path", {
        class: kind,
        d: `M${x1},${y1} Q${middle} ${x2},${y2}`,
        "stroke-width": plain + { "": 0, side: 0.6, found: 3, cut: 1.8 }[kind],
      });
      add(path, "title", {}, `${ends.map(nameOf).join("–")} #${scene.ids[edge]}`);
    });
  }
}

// Supply is a square, and everything else a circle.
function drawVertex(scene, vertex, [x, y], r, classes, name) {
  const mark = scene.supply.includes(vertex)
    ? add(svg, "rect", { class: ["supply", ...classes].join(" "), x: x - r, y: y - r, width: 2 * r, height: 2 * r })
    : add(svg, "circle", { class: classes.join(" "), cx: x, cy: y, r });
  add(mark, "title", {}, scene.demands ? `${name}: ${scene.demands[vertex]}` : name);
}

// In the given order, each label takes the first free corner of its vertex, or is left out.
function drawLabels(nameOf, at, radius, order, near, width, height) {
  const taken = [...order].map((v) => [at[v][0] - radius(v), at[v][0] + radius(v), at[v][1] + 4]);
  for (const vertex of order) {
    const length = 7 * nameOf(vertex).length;
    const [x, y] = at[vertex];
    const gap = radius(vertex) + 2;
    const corners = [-5, 14, 4].flatMap((rise) => [[x + gap, y + rise], [x - gap - length, y + rise]]);
    const spot = corners.find(([left, base]) =>
      left > 0 && left + length < width && base > 10 && base < height &&
      taken.every(([start, end, line]) => left > end || left + length < start || Math.abs(base - line) > 10));
    if (!spot) continue;
    taken.push([spot[0], spot[0] + length, spot[1]]);
    const place = spot[0] > x ? { x: x + gap } : { x: x - gap, "text-anchor": "end" };
    add(svg, "text", { ...place, y: spot[1], class: near.has(vertex) ? "near" : "" }, nameOf(vertex));
  }
}

// `lit` has the places of the side, of the cut's ends, and of the vertices and edges that were found.
function drawScene(scene, camera, lit, nameOf) {
  const { width, height } = svg.getBoundingClientRect();
  const at = scene.points.map(([x, y]) => [
    width / 2 + (x - camera.x) * camera.scale,
    height / 2 + (y - camera.y) * camera.scale,
  ]);
  const visible = [...at.keys()].filter((v) => at[v][0] > 0 && at[v][0] < width && at[v][1] > 0 && at[v][1] < height);
  const length = ([u, v]) => Math.hypot(at[u][0] - at[v][0], at[u][1] - at[v][1]);
  const inFrame = new Set(visible);
  const lengths = scene.edges.filter(([u]) => inFrame.has(u)).map(length).sort((a, b) => a - b);
  const zoom = Math.max(0.1, Math.min(1, (lengths[lengths.length >> 1] ?? EDGE) / EDGE)); // marks shrink in a crowd
  const { side, ends, vertices, edges } = lit;
  const radius = (vertex) => {
    const size = scene.sizes ? 2.5 + 6.5 * scene.sizes[vertex] : 4.5;
    const least = scene.supply.includes(vertex) ? 4.5 : 0;
    return Math.max(size, least) * zoom + (side.has(vertex) || vertices.has(vertex) ? 1.5 : 0);
  };
  const kindOf = ([u, v], edge) =>
    side.has(u) !== side.has(v) || lit.down.has(edge) ? "cut" : edges.has(edge) ? "found" : side.has(u) ? "side" : "";
  drawEdges(scene, at, kindOf, zoom, nameOf);
  for (const ends of lit.links) {
    const path = add(svg, "path", { class: "link", d: `M${at[ends[0]]} L${at[ends[1]]}` });
    add(path, "title", {}, `New link ${ends.map(nameOf).join("–")}`);
  }
  const partial = new Set(scene.partial);
  for (const vertex of [...visible.filter((v) => !side.has(v)), ...side]) {
    const sets = { side, partial, found: vertices };
    const classes = Object.keys(sets).filter((kind) => sets[kind].has(vertex));
    drawVertex(scene, vertex, at[vertex], radius(vertex), classes, nameOf(vertex));
  }
  for (const [u, v] of scene.edges.filter((each) => kindOf(each) === "cut" && length(each) < EDGE)) {
    add(svg, "ellipse", { cx: (at[u][0] + at[v][0]) / 2, cy: (at[u][1] + at[v][1]) / 2, rx: 11, ry: 11 });
  }
  const roomy = visible.length * 3 * ROOM < width * height;
  const labelled = new Set([...vertices, ...ends, ...(side.size <= 20 ? side : []), ...(roomy ? visible : [])]);
  drawLabels(nameOf, at, radius, labelled, new Set([...vertices, ...ends, ...side]), width, height);
}
