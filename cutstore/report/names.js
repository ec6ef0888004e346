// The page's data, and how its vertices, edges and amounts read. Labels only ever enter as text.
const { words, network, records, scenes, findings } = JSON.parse(document.getElementById("data").textContent);
const blank = { key: "", title: "The network", action: "", side: [], rows: [], full: [], groups: [], links: [], sizes: [0, 0] };
const findingOf = new Map(findings.map((finding) => [finding.key, { ...blank, ...finding }]));

const count = (number, one, many = `${one}s`) => `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
const vertexCount = (number) => count(number, "vertex", "vertices");
const cell = (column, row) => column.texts[column.places[row]];
const withUnit = (text) => (text === "1" && !words.hasDemand ? "1 vertex" : `${text} ${words.unit}`.trim());
const nameOf = (vertex) => String(network.names[vertex]);
const endsOf = (row) => network.ends.slice(2 * row, 2 * row + 2);
const seriesOf = (row) => network.series?.[row] ?? row;

function edgeName(row) {
  const [id, [source, target]] = [network.ids[row], endsOf(row).map(nameOf)];
  if (!network.ownIds) return `${source}–${target} #${id}`;
  return `${typeof id === "number" ? "#" : ""}${id} (${source} to ${target})`;
}

// The valves that have one of these segments on just one side.
function valvesAround(groups) {
  return network.valves.filter((valve) => valve.groups.filter((group) => groups.includes(group)).length === 1);
}
