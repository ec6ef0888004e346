"""Inputs that could pass for a list of edges and are something else, and rows that do not count."""

import re

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from samples import SAMPLES

import cutstore

pytestmark = pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")


def pairs(graph):
    return sorted("".join(sorted(map(str, edge[:2]))) for edge in graph.edges)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("id,node1,node2,note\n7,1,2,\n8,2,3,\n", "12 23"),
        ("name,bus0,bus1\nL1,A,B\nL2,B,C\n", "AB BC"),
        ("from,to,2020\na,b,x\nb,c,y\n", "ab bc"),
        ("node1,node2\nnode2,node3\n", "node1node2 node2node3"),
        ('name,bus0,bus1,wkt\nL1,A,B,"S=1;L(0 0,1 1)"\nL2,B,C,"S=1;L(1 1,2 0)"\n', "AB BC"),
        ('bus0,bus1,tags\n1,2,\'"k"=>"a", "m"=>"b"\'\n2,3,\'x;y,z\'\n', "12 23"),
        ("a,b,3,D1;D2\nb,c,4,D2;D3\n", "ab bc"),
        ("# links\na,b\nb,c\n", "ab bc"),
        ("u v\n", "uv"),
        ("from,to,\na,b,x\nb,c,y\n", "ab bc"),
        ("a: b c\nb: c\n", "ab ac bc"),
        ("1: [2, 3]\n2: [1]\n3: [1]\n", "12 13"),
        (
            "New York: Rome, San Juan\nRome: San Juan\n",
            "New YorkRome New YorkSan Juan RomeSan Juan",
        ),
        ("a b b\nb a a c\nc b\n", "ab ab bc"),
        ("0 1\n1 2\n2\n", "01 12"),
        ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n', "ab bc"),
        (";a;b;c\nc;;0,5;\na;;2;\nb;2;;0,5\n", "ab bc"),
        ("from,to,weight,active\na,b,1,1\nb,c,1,yes\nc,d,,0\n", "ab bc"),
        ("from to in_service\n1 2 1\n2 3 0\n3 1 1\n", "12 13"),
        ("from,to\n1,2\n3,4\n5,1_kV\n", "12 1_kV5 34"),
        ("a,b\nb,c\n".encode("utf-32-le"), "ab bc"),
        ("a,b\nb,c\n".encode("utf-32-be"), "ab bc"),
        ("%%MatrixMarket matrix coordinate unsigned-integer symmetric\n2 2 1\n2 1 7\n", "12"),
        ("p edge 2 1\nd 2 L2\nv 0 1\nx MAX 1\ne 1 2\n", "12"),
        (
            'graph [ node [ id 1 label "R&notes;" ] node [ id 2 label "&amp;&#150;" ] '
            "edge [ source 1 target 2 ] ]",
            "&\x96R&notes;",
        ),
    ],
)
def test_read_rightly(read, content, expected):
    assert " ".join(pairs(read(content, "input"))) == expected


@pytest.mark.parametrize("options", [{}, {"unweighted": True}])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 2 3 4\n2 3 4\n3 4\n", "adjacency"),
        ("4\n0 1 2 3\n1 2 3\n2 3\n3\n", "adjacency"),
        ("Boston Albany 3\nNew York Boston 5\n", "cells"),
        ("1 2 3 4\n2 1 4 3\n3 4 1 2\n4 3 2 1\n", "square block"),
        ("5 2 3 4\n2 7 4 1\n9 4 1 2\n4 3 2 1\n", "square block"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", "directed"),
        ("nodes\na: b c\nb: c d\nc: d a\n", "name:"),
        ("a: b 3 c 4\nb: c 5\n", "only neighbours"),
        (",A,B,C\na,0,1,1\nb,1,0,1\nc,1,1,0\n", "labelled matrix"),
        ("0,1,0,\n1,0,1,\n0,1,0,\n1,0,1,\n", "directed"),
        ("1 -> 2\n2 -> 3\n", "'->'"),
        ("a pp b\nb pp c\n", "Column 3 names vertices"),
        ("[nodes]\na,1\nb,2\n[edges]\na,b\n", "section"),
        ("| from | to |\n|---|---|\n| a | b |\n", "ruled"),
        ('"Von" "Nach"\n"1" 5 6\n"2" 6 7\n"3" 7 5\n', "too wide for a title"),
        ("Von Nach Laenge Notiz\n1 2 10\n3 2 20\n", "too wide for a title"),
        ("Von,Nach,Laenge,Notiz\n1,2,10,\n3,2,20,\n", "Cannot tell which columns"),
        ("u,v,key,oneway\n1,2,0,False\n2,1,0,False\n", "max .* two-way streets; sum .* pipes"),
        ("0, 100.0, 33, 0, 0, 50.0 / a case\n\n\n1,'A',110,3\n", "PSS/E"),
        ("?SNDlib native format; type: network\nNODES (\n", "SNDlib"),
        ('{"features": [], "type": "FeatureCollection", "geometry": 0}', "GeoJSON"),
        (b"\x89HDF\r\n\x1a\n\0\0", "NetCDF"),
        ("[JUNCTIONS]\na 1\nb 1\n[CONDUITS]\nc a b\n", "SWMM"),
    ],
)
def test_refused_whatever_the_weights(read, content, cause, options):
    with pytest.raises(cutstore.InputError, match=cause) as caught:
        read(content, "input", **options)
    assert "unweighted=" not in str(caught.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0,1,1\n1,0,1\n1,1,0\n", "input_format='matrix'"),
        ("2 1 3\n1 2 4\n3 2 4\n4 3 1\n", "input_format='adjacency'"),
        ("from,to,status\na,b,open\nb,c,closed\n", "every row was kept"),
        ("from,to,active\na,b,planned\n", "neither true nor false"),
        ("from,to\nSt. Louis,Acme Inc.\nAcme Inc,Reno\n", "two vertices"),
        ("from,to\nZlín,Brno\nBrno,Zlin\n", "two vertices"),
        ("from,to\n-,-\na,b\n", "'-' is read as a vertex"),
        ("101,1,2\n102,2,3\n103,3,1\n", "id=1"),
    ],
)
def test_warnings(read, content, cause):
    with pytest.warns(cutstore.CutstoreWarning, match=cause):
        read(content)


def test_rows_out_of_service_are_counted_and_can_be_kept(read):
    content = "from,to,in_service\na,b,True\nb,c,False\nc,a,TRUE\nc,d,no\n"
    graph = read(content)
    assert ([edge.id for edge in graph.edges], graph.vertices) == ([1, 3], ("a", "b", "c"))
    assert "2 of the edges and 1 of the vertices" in graph.notes[0]
    assert read(content, keep_inactive=True).edge_count == 4


CONVERSIONS = {
    "LEDA": "LEDA.GRAPH\nstring\nint\n-2\n3\n|{a}|\n|{b}|\n|{c}|\n2\n1 2 0 |{1}|\n2 3 0 |{1}|\n",
    "LGL": "# a\nb 1\n# b\nc 1\n",
    "UCINET": "DL n=3\nformat = edgelist1\ndata:\n1 2\n2 3\n",
    "multi-line": "a 1\nb {}\nb 1\nc {}\nc 0\n",
    "Pajek": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2\n2 3\n',
}


@pytest.mark.parametrize("title", CONVERSIONS)
@pytest.mark.heavy
def test_the_conversion_in_a_refusal_works(read, tmp_path, title):
    import igraph

    with pytest.raises(cutstore.InputError, match=title) as caught:
        read(CONVERSIONS[title], "input")
    names = {"FILE": str(tmp_path / "input"), "igraph": igraph, "networkx": nx}
    graph = cutstore.read_graph(eval(str(caught.value).rpartition("object: ")[2], names))
    assert (graph.vertex_count, graph.edge_count, cutstore.min_cut(graph).value) == (3, 2, 1)


@pytest.mark.parametrize(
    "statement",
    [
        "mpc.branch([1; 3], 11) = 0;",
        "mpc.branch(2, :) = [];",
        "mpc.branch(:, BR_R) = [];",
        "mpc.branch(end + 1, BR_R) = 1;",
        "mpc.branch (1, 11) = 0;",
        "x = 1; mpc.branch(1, ...\n 11) = 0;",
        "disp('100%'); mpc.branch(1, 11) = 0;",
        "mpc.branch = mpc.branch(1:2, :);",
        "mpc.branch(mpc.branch(:, 1) == 1, BR_STATUS) = 0;",
        "mpc.('branch')(1, 11) = 0;",
        "mpc = toggle_off(mpc);",
        "[mpc, x] = deal(1, 2);",
        "BR_R = 11; mpc.branch(1, BR_R) = 0;",
        "if x, mpc.bus(1, 2) = 4; end",
        "eval('mpc.bus = []');",
        "switch_things_off",
        "for k = 1:2 mpc.branch(k, 11) = 0; end",
        "for k = 1:2, mpc.branch(k, 11) = 0; end",
        "if x mpc.branch(1, 11) = 0; end",
        "if (x) switch_things_off, end",
        "while x, end",
        "while(x)mpc.branch(1, 11) = 0; end",
        "x = evalc(y);",
    ],
)
def test_matpower_code_that_could_matter_is_refused(read, statement):
    with pytest.raises(cutstore.InputError, match="Line 22 changes"):
        read(SAMPLES["g.m"] + statement + "\n", "g.m")


def test_matpower_code_that_cannot_matter_passes(read):
    code = "[F_BUS, T_BUS, ...\n BR_R] = idx_brch;\nVbase = mpc.bus(1, BASE_KV) * 1e3;\n"
    code += "mpc.bus_name = {'a;b]'; 'c%'};\nmpc.branchdc = [1 2];\nend\n"
    code += "if fixed == 1\nk = find(isinf(mpc.bus(:, 3)));\nmpc.bus(k, VM) = 1;\nend\n"
    code += "mpc.if.map = [1 -2];\nmpc.xbus(:) = 1:nb^2;\nfor k = 1:2, disp(k); end\n"
    graph = read(SAMPLES["g.m"] + code, "g.m")
    assert graph.edge_count == 3 and "branchdc" in " ".join(graph.notes)


def test_zero_weights_are_named_as_what_disconnects(build):
    with pytest.raises(cutstore.InputError, match="weight 0") as caught:
        build([(0, 1, 2.5), (1, 2, 0), (2, 3, 1)])
    assert not re.search("largest.component", str(caught.value))


def test_ends_in_the_index_of_a_frame():
    frame = pd.DataFrame({"source": list("aab"), "target": list("bbc"), "weight": [5, 6, 7]})
    sums = frame.groupby(["source", "target"]).weight
    with pytest.warns(cutstore.CutstoreWarning, match="'sum', 'count'"):
        assert pairs(cutstore.read_graph(sums.agg(["sum", "count"]))) == ["ab", "bc"]
    assert cutstore.min_cut(sums.agg(["sum", "count"]), weight="sum").value == 7
    assert cutstore.read_graph(sums.sum()).edges[0] == ("a", "b", 11, 0)
    with pytest.raises(cutstore.InputError, match="not a number"):
        cutstore.read_graph(frame.assign(weight=pd.to_timedelta(frame.weight, "s")))
    with pytest.raises(cutstore.InputError, match="not a number"):
        cutstore.read_graph([(0, 1, np.timedelta64(5, "s"))])


def test_masks_count():
    rows = np.ma.masked_equal([[0, 1, 5], [1, 2, -1], [2, 0, 5], [2, 3, 5]], -1)
    with pytest.raises(cutstore.InputError, match="Edge 1 is partly masked"):
        cutstore.read_graph(rows)
    assert [edge.id for edge in cutstore.read_graph(np.ma.mask_rows(rows)).edges] == [0, 2, 3]
    ring = np.ma.masked_equal([[0, 1, 9, 1], [1, 0, 1, 9], [9, 1, 0, 1], [1, 9, 1, 0]], 9)
    assert pairs(cutstore.read_graph(ring)) == ["01", "03", "12", "23"]


def test_dicts():
    for given in ({"a": [("b", 2)], "b": [("a", 2)]}, {"a": {"b": 2}}, {("a", "b"): 2}):
        assert cutstore.read_graph(given).edges == (("a", "b", 2, 0),)
    with pytest.raises(cutstore.InputError, match="directed"):
        cutstore.read_graph({"a": {"b": 2}, "b": {"a": 3}})


YED = """<graphml xmlns:y="http://www.yworks.com/xml/graphml"><graph edgedefault="undirected">
<node id="g" yfiles.foldertype="group"><graph edgedefault="undirected">{}{}</graph></node>
<edge source="n0" target="n1"/></graph></graphml>"""
YED_NODE = """<node id="n{}"><data key="d"><y:ShapeNode><y:Geometry x="1" y="2"/>
<y:NodeLabel>{}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"""


def test_yed_groups_and_labels(read):
    content = YED.format(YED_NODE.format(0, "Kiel"), YED_NODE.format(1, "Ulm"))
    assert read(content).vertices == ("n0", "n1")
    assert "--label label" in read(content).notes[-1]
    assert read(content, label="label").edges[0][:2] == ("Kiel", "Ulm")
    with pytest.raises(cutstore.InputError, match="no name of its own"):
        read(content.replace("Ulm", "Kiel"), label="label")


def test_sheets_and_a_vertex_table(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "net.xlsx"
    sheets = {
        "Sites": [
            ["Our sites"],
            ["name", "id", "lon", "lat"],
            ["Ulm", 2, 9, 48],
            ["Kiel", 1, 10, 54],
        ],
        "Links": [[], ["from", "to", "capacity"], [1, 2, 2.5]],
    }
    for name, rows in sheets.items():
        list(map(book.create_sheet(name).append, rows))
    book.save(path)
    assert cutstore.read_graph(path).edges == ((1, 2, 2.5, 1),)
    assert cutstore.read_graph(path, vertices="Sites", label="name").vertices == ("Kiel", "Ulm")
    book.copy_worksheet(book["Links"])["C3"] = "heavy"
    book.save(path)
    assert cutstore.read_graph(path, sheet="links").edge_count == 1
    for options, message in (
        ({}, "Several sheets.*sheet="),
        ({"sheet": "Links Copy"}, "Line 3: the weight 'heavy'"),
        ({"sheet": "Lines"}, "the sheets are"),
        ({"sheet": "Links", "vertices": "Places"}, "no such file or sheet"),
    ):
        with pytest.raises(cutstore.InputError, match=message):
            cutstore.read_graph(path, **options)


def test_vertex_tables(tmp_path):
    edges, path = [(1, 2), (2, 3)], tmp_path / "sites.csv"
    path.write_text("name;site;x;y\nC;3;0,5;1\nA;1;2;2\nB;2;3;3\n")
    frame = pd.DataFrame({"name": list("CAB")}, index=[3, 1, 2])
    for table in (path, frame):
        assert cutstore.read_graph(edges, vertices=table, label="name").vertices == tuple("ABC")
    with pytest.warns(cutstore.CutstoreWarning, match="no row for '4'"):
        cutstore.read_graph([*edges, (3, 4)], vertices=path)
    for content, message in (
        ("1\n2\n3\n", "header"),
        ("id\n9\n", "No column"),
    ):
        path.write_text(content)
        with pytest.raises(cutstore.InputError, match=message):
            cutstore.read_graph(edges, vertices=path)


def test_summaries_show_the_guess(cli):
    for command in (["min-cut"], ["build-index", "-o", "out"]):
        shown = cli(*command, "-", stdin="id,node1,node2,note\n7,a,b,\n8,b,c,\n").stdout
        assert "node1 and node2" in shown and "'a' to 'b', weight 1, id 7" in shown
