"""What real writers write is read as the same graph, or refused, or warned of. Never in silence."""

import csv
import json
import random
import re
import warnings

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io

import cutstore

pytestmark = pytest.mark.heavy

ENDS = [("source", "target"), ("From", "To"), ("bus0", "bus1"), ("node1", "node2"), ("u", "v")]
ENDS += [("v_id_1", "v_id_2"), ("from_bus", "to_bus"), ("Site A", "Site B"), ("Von", "Nach")]
NAMES = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: 10 * v + 7,
    lambda v: f"n{v}",
    lambda v: "abcdefghijkl"[v],
]
EXTRAS = {
    "note": lambda rng, row: None,
    "remark": lambda rng, row: rng.choice([None, "old", "a, b", "x;y", 'the "main" one']),
    "wkt": lambda rng, row: f"SRID=4326;LINESTRING(0 {row},1 1)",
    "length": lambda rng, row: rng.randint(1, 9),
    "id": lambda rng, row: 101 + row,
    "name": lambda rng, row: f"L{row}",
}


def random_graph(rng):
    size, name = rng.randint(2, 12), rng.choice(NAMES)
    graph = nx.gnp_random_graph(size, rng.choice([0, 0.2, 0.5, 1]), seed=rng.randrange(10**6))
    graph.add_edges_from((rng.randrange(v), v) for v in range(1, size))
    weights = rng.choice([None, (1, 2, 3), (0.5, 2.25, 40.0)])
    for edge in graph.edges if weights else ():
        graph.edges[edge]["weight"] = rng.choice(weights)
    return nx.relabel_nodes(graph, name)


def table(graph, rng):
    source, target = rng.choice(ENDS)
    frame = nx.to_pandas_edgelist(graph, source, target)
    for name in rng.sample(list(EXTRAS), rng.randint(0, 3)):
        cells = [EXTRAS[name](rng, row) for row in range(len(frame))]
        frame.insert(rng.randint(0, frame.shape[1]), name, cells)
    return frame


def unweighted(graph):
    return nx.Graph(graph.edges)


def numbered(graph, first=0):
    return nx.convert_node_labels_to_integers(graph, first)


def pandas_csv(graph, path, rng):
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
    options = {"sep": rng.choice(",;\t|"), "index": rng.random() < 0.5, "quoting": quoting}
    table(graph, rng).to_csv(path, **options)
    return graph


def pandas_headless(graph, path, rng):
    nx.to_pandas_edgelist(graph).to_csv(path, header=False, index=False, sep=rng.choice(",; \t"))
    return graph


def pandas_matrix(graph, path, rng):
    header, index = rng.random() < 0.7, rng.random() < 0.7
    nx.to_pandas_adjacency(graph).to_csv(path, header=header, index=index, sep=rng.choice(",;\t"))
    return graph if header or index else numbered(graph)


def numpy_matrix(graph, path, rng):
    np.savetxt(path, nx.to_numpy_array(graph), rng.choice(["%g", "%.18e"]), rng.choice(" ,"))
    return numbered(graph)


def numpy_edges(graph, path, rng):
    rows = nx.to_pandas_edgelist(numbered(graph))
    np.savetxt(path, rows, "%g", header=rng.choice(["", " ".join(rows.columns)]))
    return numbered(graph)


def scipy_matrix(graph, path, rng):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))
    return numbered(graph, 1)


def networkx_file(graph, path, rng):
    writers = [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_multiline_adjlist]
    rng.choice([*writers, nx.write_graphml, nx.write_gml, nx.write_pajek])(graph, path)
    return graph


def networkx_adjlist(graph, path, rng):
    nx.write_adjlist(graph, path, delimiter=rng.choice(" ,\t"))
    return unweighted(graph)


def networkx_json(graph, path, rng):
    form = rng.choice(
        [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data, nx.to_dict_of_lists]
    )
    path.write_text(json.dumps(form(graph)))
    return graph


def both_ends(graph, path, rng):
    mark, gap = rng.choice([(" ", " "), ("\t", "\t"), (": ", " "), (": ", ", ")])
    path.write_text("".join(f"{v}{mark}{gap.join(map(str, graph[v]))}\n" for v in graph))
    return unweighted(graph)


def igraph_file(graph, path, rng):
    import igraph

    other = igraph.Graph.from_networkx(graph)
    other.vs["name"] = list(map(str, other.vs["_nx_name"]))
    form = rng.choice(["ncol", "lgl", "edgelist", "adjacency", "leda", "dot"])
    with warnings.catch_warnings(action="ignore"):  # of weights that are not there
        other.write(str(path), form)
    return unweighted(numbered(graph)) if form in ("edgelist", "adjacency") else graph


def workbook(graph, path, rng):
    book, frame = openpyxl.Workbook(), table(graph, rng)
    if rng.random() < 0.5:
        book.active.append(["Exported for the review"])
        book.active = book.create_sheet("Data")
    for row in [list(frame.columns), *frame.astype(object).to_numpy().tolist()]:
        book.active.append(row)
    book.save(path)
    return graph


def shape(edges):
    return sorted((*sorted(map(str, edge[:2])), edge[2]) for edge in edges)


def outcome(given, expected, cause, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            graph = cutstore.read_graph(given, **options)
        except cutstore.InputError:
            return "refused"
    if shape(graph.edges) == shape(expected.edges(data="weight", default=1)):
        assert graph.vertex_count == len(expected)
        return "same"
    said = " ".join(str(each.message) for each in caught)
    assert cause and re.search(cause, said), (graph.edges, said)
    return "warned"


# Each writer, the warning that may excuse another graph, and the share that must be read rightly.
WRITERS = [
    (pandas_csv, None, 0.85),
    (pandas_headless, None, 0.95),
    (pandas_matrix, "matrix", 0.8),
    (numpy_matrix, "matrix", 0.7),
    (numpy_edges, None, 0.95),
    (scipy_matrix, None, 1),
    (networkx_file, None, 0.55),
    (networkx_adjlist, None, 1),
    (networkx_json, None, 0.15),
    (both_ends, "adjacency", 0.9),
    (igraph_file, "matrix", 0.35),
    (workbook, None, 0.8),
]


@pytest.mark.parametrize(("write", "cause", "share"), WRITERS)
def test_never_another_graph_in_silence(tmp_path, write, cause, share):
    outcomes = []
    for seed in range(150):
        rng = random.Random(seed)
        path = tmp_path / rng.choice(["input", "input.txt", "input.dat"])
        expected = write(random_graph(rng), path, rng)
        print(seed, path.read_bytes()[:300])
        outcomes.append(outcome(path, expected, cause))
        outcome(path, unweighted(expected), cause, unweighted=True)
    assert outcomes.count("same") >= share * len(outcomes)


def test_nor_from_objects():
    for seed in range(100):
        rng = random.Random(seed)
        graph = random_graph(rng)
        frame = nx.to_pandas_edgelist(graph)
        for given, expected in (
            (nx.to_dict_of_lists(graph), unweighted(graph)),
            (nx.to_dict_of_dicts(graph), graph),
            (nx.to_dict_of_dicts(nx.MultiGraph(graph)), graph),
            (frame.set_index(["source", "target"]), graph),
            (frame.set_index("source"), graph),
        ):
            assert outcome(given, expected, None) == "same"
        for given, expected in (
            (nx.to_pandas_adjacency(graph), graph),
            (nx.to_numpy_array(graph), numbered(graph)),
            (nx.to_numpy_array(graph).tolist(), numbered(graph)),
            (pd.DataFrame(nx.to_numpy_array(graph)), numbered(graph)),
        ):
            assert outcome(given, expected, "matrix") == "same" or len(graph) <= 3
            assert outcome(given, expected, None, input_format="matrix") == "same"
        outcome(table(graph, rng), graph, None)
        assert outcome(frame.to_dict("list"), graph, None) == "refused"
