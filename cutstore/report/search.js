// A true answer for each name. It comes from the records, so it does not depend on the list.
const MOST_ANSWERS = 8;
const KIND_WORDS = {
  vertex: /^(vertex|node|bus|junction|site|router) /,
  edge: /^(edge|line|link|pipe|branch|road) /,
  group: /^(group|segment) /,
};
const tidy = (text) => text.normalize("NFC").toLowerCase().replace(/\s*[-–]\s*/g, "-").replace(/\s+/g, " ").trim();
let spellings;

// Every way to write each element, made on the first search.
function allSpellings() {
  const map = new Map();
  const note = (text, element) => map.get(text)?.push(element) ?? map.set(text, [element]);
  const names = network.names.map((name) => tidy(String(name)));
  names.forEach((name, at) => note(name, { kind: "vertex", at }));
  const present = new Set(network.stranded.length ? network.names : []);
  network.stranded.forEach((name, at) => present.has(name) || note(tidy(String(name)), { kind: "vertex", at, dropped: true }));
  network.groups.forEach(({ name }, at) => {
    const element = { kind: "group", at };
    for (const text of new Set([tidy(name), tidy(name).replace(KIND_WORDS.group, "")])) note(text, element);
  });
  network.ids.forEach((given, at) => {
    const [id, [u, v], element] = [tidy(String(given)), endsOf(at).map((end) => names[end]), { kind: "edge", at }];
    const texts = [`${u}-${v}`, `${v}-${u}`, `#${id}`, `${u}-${v} #${id}`, ...(network.ownIds ? [id] : [])];
    for (const text of new Set(texts)) note(text, element);
  });
  return map;
}

// A whole name wins, so that 7 does not also find 17. A word such as "bus" says which kind is meant.
function elementsNamed(text) {
  spellings ??= allSpellings();
  const wanted = tidy(text);
  let elements = spellings.get(wanted) ?? [];
  for (const [kind, word] of Object.entries(KIND_WORDS)) {
    if (elements.length || !word.test(wanted)) continue;
    const rest = wanted.replace(word, "");
    elements = [rest, `#${rest}`].flatMap((each) => spellings.get(each) ?? []).filter((each) => each.kind === kind);
  }
  if (elements.length) return { elements: [...new Set(elements)], exact: true };
  const similar = new Set();
  for (const [spelling, named] of spellings) if (spelling.includes(wanted)) named.forEach((each) => similar.add(each));
  return { elements: [...similar], exact: false };
}

// Elements are numbered as in the store: edges, vertices, and then groups.
function alone(element, subject, others = "") {
  const { sizes, lost, shortfalls } = records.alone;
  const cutOff = sizes[element] ? count(sizes[element], `${others}vertex`, `${others}vertices`) : `no ${others}vertex`;
  const loses = words.supplied && words.hasDemand && cell(lost, element) !== "0";
  const loss = loses ? `, and ${withUnit(cell(lost, element))} is lost` : "";
  const short = element in shortfalls ? ` Within the limits, that leaves ${withUnit(shortfalls[element])} unserved.` : "";
  return `If ${subject} alone fails, it cuts off ${cutOff}${loss}.${short}`;
}

const groupAlone = (at, subject) => alone(network.ids.length + network.names.length + at, subject);

function groupsHolding(member, at) {
  return network.groups.flatMap((group, place) =>
    group[member].includes(at) ? [`It is part of ${group.name}.`, groupAlone(place, "that")] : []);
}

function aboutVertex(at) {
  const [value, cut] = [cell(records.strength, at), records.cutOf[at]];
  const unnamed = records.cutSizes[cut] - records.cuts[cut].length;
  const edges = records.cuts[cut].map(edgeName).join(", ") + (unnamed ? ` and ${unnamed.toLocaleString("en")} more` : "");
  const effort = words.weighted ? `edges of total weight ${value}` : count(Number(value.replaceAll(",", "")), "edge");
  let strength = `It takes ${effort} to cut it off from ${records.source}: ${edges}.`;
  if (value === "0") strength = "It has no service even now.";
  if (value === "inf") strength = network.supply.includes(at) ? "It has supply of its own." : `No failure of edges parts it from ${records.source}.`;
  return [
    ...(network.demands ? [`Its demand is ${withUnit(cell(network.demands, at))}.`] : []),
    strength,
    alone(network.ids.length + at, "it", "other "),
    ...groupsHolding("vertices", at),
  ];
}

function aboutEdge(at) {
  const row = records.inCuts[at];
  let cuts = `It lies in none of the stored cuts, which go up to the value ${words.bound}.`;
  if (row >= 0) {
    const number = records.counts[row];
    const holders = words.families ? `${count(number, "family", "families")} of cuts` : count(number, "stored cut");
    const loss = words.supplied ? `, and the worst loses ${words.families ? "up to " : ""}${withUnit(cell(records.worst, row))}` : "";
    cuts = `It lies in ${holders}. The smallest has the value ${cell(records.least, row)}${loss}.`;
  }
  return [alone(at, "it"), cuts, ...groupsHolding("rows", at)];
}

function aboutGroup(at) {
  const valves = valvesAround([at]).map((valve) => valve.name);
  const closing = valves.length ? [`To shut it off, close ${count(valves.length, "valve")}: ${valves.join(", ")}.`] : [];
  return [`It has ${count(network.groups[at].rows.length, "edge")}.`, groupAlone(at, "it"), ...closing];
}

// An element's name and its sentences, what the drawing shows for it, and which findings involve it.
function answerFor({ kind, at, dropped }) {
  if (dropped) return { name: `Vertex ${network.stranded[at]}`, sentences: ["It has no service even now."], holds: () => false };
  const group = kind === "group" && network.groups[at];
  const { name, about, shows, holds } = {
    vertex: () => ({
      name: `Vertex ${nameOf(at)}`,
      about: aboutVertex,
      shows: { rows: records?.cuts[records.cutOf[at]] ?? [], foundVertices: [at] },
      holds: ({ side, links }) => side.includes(at) || links.includes(at),
    }),
    edge: () => ({
      name: `Edge ${edgeName(at)}`,
      about: aboutEdge,
      shows: { foundRows: [at] },
      holds: ({ rows, full, family }) => full.includes(at) || rows.some((row) => (family ? seriesOf(row) === seriesOf(at) : row === at)),
    }),
    group: () => ({
      name: group.name[0].toUpperCase() + group.name.slice(1),
      about: aboutGroup,
      shows: { rows: group.rows, side: group.vertices, groups: [at] },
      holds: ({ groups }) => groups.includes(at),
    }),
  }[kind]();
  const sentences = records ? about(at) : ["This network is too large for a record of each name, so only the page's findings are searched."];
  return { name, sentences, holds, view: { ...blank, ...shows, title: name } };
}

function search(text) {
  const { elements, exact } = elementsNamed(text);
  const answers = elements.slice(0, MOST_ANSWERS).map(answerFor);
  const remarks = [];
  if (!elements.length) {
    remarks.push(records
      ? "This store has no vertex, edge, group or segment of that name, so the page says nothing about it."
      : "No finding on this page has that name. The network is too large to search whole, so it may still be a weak spot.");
  } else if (!exact) remarks.push("Nothing has exactly that name. These names contain it.");
  if (elements.length > answers.length) remarks.push(`Only the first ${answers.length} of ${elements.length.toLocaleString("en")} are answered.`);
  const isCopy = ({ key }) => key.startsWith("critical-"); // of a cut, under one of its edges
  const involved = [...findingOf.values()].filter((each) => each.fails && !isCopy(each) && answers.some(({ holds }) => holds(each)));
  return { remarks, answers, involved };
}
