"""Water, road and power networks. The tests marked heavy hold them against their own libraries."""

import sys

import networkx as nx
import pandas as pd
import pytest
from samples import ROADS, WATER

import cutstore


def ends(graph):
    return {edge.id: edge[:2] for edge in graph.edges}


def test_epanet(read):
    graph = read(WATER, "input")
    assert list(ends(graph)) == ["P1", "P2", "P3", "U1", "V1"]
    assert (ends(graph)["U1"], {edge.weight for edge in graph.edges}) == (("R1", "J1"), {1})
    assert "U1" not in ends(read(WATER.replace("LINK U1 OPEN AT TIME 1", "")))
    assert "P4" in ends(read(WATER.replace("[END]", "[RULES]\nTHEN PIPE P4 STATUS IS OPEN")))
    assert "P4" in ends(read(WATER, keep_inactive=True))
    with pytest.raises(cutstore.InputError, match="undeclared node 'J9'"):
        read(WATER.replace("P1 J1", "P1 J9"))


def test_tntp(read):
    assert [edge[:3] for edge in read(ROADS, "input").edges] == [(1, 2, 100), (2, 3, 50.5)]
    assert read(ROADS, weight="length").edges[0].weight == 6
    for old, new, message in (("2 1 100", "2 1 90", "directed"), ("3 2 50.5 4;", "", "cut short")):
        with pytest.raises(cutstore.InputError, match=message):
            read(ROADS.replace(old, new))


@pytest.mark.parametrize(
    ("module", "content"),
    [
        ("pyarrow", b"PAR1\x15"),
        ("pandapower", '{"_module": "pandapower"}'),
        ("wntr", '{"version": "wntr-1.3"}'),
    ],
)
def test_a_missing_library_is_named(read, monkeypatch, module, content):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(cutstore.InputError, match=f"{module}.*pip install"):
        read(content)


@pytest.mark.heavy
def test_parquet_and_ods(tmp_path):
    frame = pd.DataFrame({"note": [None, "x"], "to": [2, 3], "from": [1, 2], "weight": [0.5, 2]})
    frame.to_parquet(tmp_path / "plain")
    frame.set_index(["from", "to"]).to_parquet(tmp_path / "indexed")
    frame.to_excel(tmp_path / "g.ods")
    for name in ("plain", "indexed", "g.ods"):
        assert cutstore.read_graph(tmp_path / name).edges == ((1, 2, 0.5, 1), (2, 3, 2, 2))
    nx.to_pandas_adjacency(nx.path_graph("abcd")).to_parquet(tmp_path / "matrix")
    assert list(ends(cutstore.read_graph(tmp_path / "matrix")).values()) == list(
        map(tuple, ["ab", "bc", "cd"])
    )


@pytest.mark.heavy
def test_wntr_agrees_with_our_reading_of_its_files(tmp_path):
    import wntr

    (tmp_path / "ring.inp").write_text(WATER)
    for path in (str(tmp_path / "ring.inp"), wntr.library.model_library.get_filepath("Net3")):
        ours, theirs = map(cutstore.read_graph, (path, wntr.network.WaterNetworkModel(path)))
        assert ends(theirs) == {str(name): pair for name, pair in ends(ours).items()}


@pytest.mark.heavy
@pytest.mark.parametrize("name", ["case118", "case33bw", "mv_oberrhein", "example_multivoltage"])
def test_pandapower_agrees_with_its_own_topology(tmp_path, name):
    import pandapower
    from pandapower import networks, topology

    net = getattr(networks, name)()
    net.bus.loc[net.bus.index[5], "in_service"] = False
    pandapower.to_json(net, str(tmp_path / "net"))
    graph = cutstore.read_graph(net)
    assert cutstore.read_graph(tmp_path / "net").edges == graph.edges
    theirs = topology.create_nxgraph(net)
    assert {edge.id: set(edge[:2]) for edge in graph.edges if "trafo3w" not in edge.id} == {
        f"{table} {index}": {u, v} for u, v, (table, index) in theirs.edges if table != "trafo3w"
    }
    ours = nx.Graph(edge[:2] for edge in graph.edges)
    ours.add_nodes_from(graph.vertices)
    assert {frozenset(part & set(theirs)) for part in nx.connected_components(ours)} == set(
        map(frozenset, nx.connected_components(theirs))
    )


@pytest.mark.heavy
def test_pandapower_json_may_not_name_other_modules(read):
    table = '{"_module": "this", "_class": "s", "_object": "{}"}'
    with pytest.raises(cutstore.InputError, match="Python objects"):
        read(f'{{"_module": "pandapower.auxiliary", "_object": {{"bus": {table}}}}}')


@pytest.mark.heavy
def test_pypsa(tmp_path):
    import pypsa

    network = pypsa.Network()
    network.add("Bus", list("abcd"))
    network.add("Line", ["1", "2"], bus0=["a", "b"], bus1=["b", "c"], active=[True, False])
    network.add("Transformer", "1", bus0="a", bus1="c")
    network.add("Link", "hvdc", bus0="c", bus1="d")
    expected = {"Line 1": ("a", "b"), "Transformer 1": ("a", "c"), "Link hvdc": ("c", "d")}
    assert ends(cutstore.read_graph(network)) == expected
    network.export_to_netcdf(tmp_path / "net.nc")
    with pytest.raises(cutstore.InputError, match=r"NetCDF.*pypsa\.Network\(FILE\)"):
        cutstore.read_graph(tmp_path / "net.nc")
    assert ends(cutstore.read_graph(pypsa.Network(tmp_path / "net.nc"))) == expected
