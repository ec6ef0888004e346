"""Edge lists and CSV, as people and spreadsheets write them."""

import bz2
import gzip
import lzma
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cutstore
from cutstore.formats.table import reader
from cutstore.formats.text import limits

pytestmark = pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")

EDGES = [("Köln", "New York", 2.5), ("New York", "O'Hare", 1000), ("O'Hare", "Köln", 0.25)]
ROWS = "Köln,New York,2.5\nNew York,O'Hare,1000\nO'Hare,Köln,0.25\n"
CSV = "source,target,weight\n" + ROWS
EUROPEAN = CSV.replace(",", ";").replace(".", ",")


def triples(graph):
    return [edge[:3] for edge in graph.edges]


def each_line(text, pattern):
    return "".join(pattern.format(*line.split(","), line=line) + "\n" for line in text.splitlines())


SAME_GRAPH = {
    **{
        name: CSV.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    **{module.__name__: module.compress(CSV.encode()) for module in (gzip, bz2, lzma)},
    **{f"separator {each!r}": CSV.replace(",", each) for each in (";", "\t", "|", " , ")},
    "no header": ROWS,
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "no last line end": CSV.strip(),
    "announced separator": "sep=:\n" + CSV.replace(",", ":"),
    "decimal commas": EUROPEAN,
    "decimal commas and thousands": EUROPEAN.replace("1000", "1.000"),
    "quoted decimal commas": CSV.replace("2.5", '"2,5"').replace("0.25", '"0,25"'),
    "thousands": CSV.replace("1000", '"1,000"'),
    "all quoted": each_line(CSV, '"{0}","{1}","{2}"'),
    "quoted among spaces": each_line(CSV, '"{0}"   "{1}"\t{2}'),
    "header case": CSV.replace("source,target,weight", " From Node ,TO_NODE,Capacity (Gbps)"),
    "unknown names": CSV.replace("source,target", "Von,Nach"),
    "column order": each_line(CSV, "{2},{1},{0}"),
    "extra columns": each_line(CSV, 'x,{0},"a, b\nc",{1},{2},y'),
    "trailing separators": each_line(CSV, "{line},,"),
    "comments": "# exported\n% by hand\n" + CSV.replace("\nNew", "\n# a note, with, commas\nNew"),
    "commented header": "# weight,source,target\n" + each_line(ROWS, "{2},{0},{1}"),
    "empty rows": "\n\n" + CSV.replace("\n", "\n,,\n \n"),
    "title": "Links from east to west\n\n" + CSV,
    "padded title": "Export;;\nDate:;2024-01-02;\n;;\n" + EUROPEAN,
    "title and no header": "My network\n" + ROWS,
    "joined files": "\ufeff" + CSV.replace("\nO'", "\n\ufeffsource,target,weight\nO'"),
}


@pytest.mark.parametrize("content", SAME_GRAPH.values(), ids=SAME_GRAPH)
def test_same_graph_however_it_is_saved(read, content):
    assert triples(read(content)) == EDGES


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1 2\n2\t3\n  3   1 \n", [(1, 2, 1), (2, 3, 1), (3, 1, 1)]),
        ("1\t2\t4\n1\t\t2\t5\n2\t3\t6\n", [(1, 2, 4), (1, 2, 5), (2, 3, 6)]),
        ("1 2 0,5\n2 3 1,5\n", [(1, 2, 0.5), (2, 3, 1.5)]),
        ("1 2 5 # main\n2 3 inf\n#3 4 1\n", [(1, 2, 5), (2, 3, math.inf)]),
        ("007 7\n7 8\n", [("007", "7", 1), ("7", "8", 1)]),
        ("+7 7\n7 -0\n", [("+7", "7", 1), ("7", "-0", 1)]),
        ("-1 0 1e-3\n0 99999999999999999999 2\n", [(-1, 0, 0.001), (0, 10**20 - 1, 2)]),
        ("1;2;1.500\n2;3;4.000\n", [(1, 2, 1.5), (2, 3, 4)]),
        ("#nodes 2\n1 2\n", [(1, 2, 1)]),
        ("a b\nb c\n", [("a", "b", 1), ("b", "c", 1)]),
        ("u v\na b\nb c\n", [("a", "b", 1), ("b", "c", 1)]),
        ("u v\nv w\n", [("u", "v", 1), ("v", "w", 1)]),
        ("left,right\n1,2\n2,3\n", [(1, 2, 1), (2, 3, 1)]),
        (
            "hub,rim\n1,2\n2,3\n3,hub\n",
            [("hub", "rim", 1), ("1", "2", 1), ("2", "3", 1), ("3", "hub", 1)],
        ),
        ("start end 5\nend x 6\n", [("start", "end", 5), ("end", "x", 6)]),
        ("A small network of mine\n1 2\n2 3\n", [(1, 2, 1), (2, 3, 1)]),
        ("line,bus1,bus0\nx,1,2\ny,2,3\n", [(2, 1, 1), (3, 2, 1)]),
        ("'a b';'c'\n'c';'d;e'\n", [("a b", "c", 1), ("c", "d;e", 1)]),
        ("from,to\nNA,#tag\n#tag,null\n", [("NA", "#tag", 1), ("#tag", "null", 1)]),
        (",source,target\n0,a,b\n1,b,c\n", [("a", "b", 1), ("b", "c", 1)]),
    ],
)
def test_small_lists(read, content, expected):
    assert triples(read(content, "graph.txt")) == expected


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (CSV, {"weight": "mva"}, "no such column.*'source', 'target', 'weight'"),
        (ROWS, {"weight": 4}, "1 to 3"),
        (CSV, {"source": 1, "target": 1}, "different columns"),
        (CSV, {"weight": 3, "unweighted": True}, "only one"),
        (CSV.replace("1000", ""), {}, "Line 3: the weight is missing"),
        ("1 2\n2 3 4\n", {}, "Line 1: the weight is missing"),
        ("a,b,heavy\nb,c,2\nc,a,3\n", {}, "Line 1: the weight 'heavy'"),
        ("1 2 1e999\n", {}, "not a number"),
        (CSV.replace("2.5", "2,5"), {}, "Line 2 has 4 cells"),
        (CSV.replace("\nO'Hare", "\n"), {}, "Line 4.*lacks one end"),
        (CSV.replace("\nNew", '\n"New'), {}, "Line 3 has a quote"),
        ("a;b;1,234\nb;c;5\n", {}, "1234 or 1.234.*decimal="),
        ("1;2;1.500\n2;3;40\n", {}, "1.5 or 1500.*decimal="),
        ("from,to\n1,2\n#N/A,2\n", {}, "Line 3 has the error #N/A"),
        ("from,to\na,#N/A\n", {}, "Line 2 has the error #N/A"),
        ("from,to\n1,2\n#tag,2\n", {}, "Line 3 is either a comment or an edge"),
        ("id,source,weight,built\n1,a,2,b\n", {}, "Cannot tell which columns"),
        ("#,from,to\n#1,a,b\n", {}, "comments='none'"),
        ("a;b;1,5\nb;c;2.5\n", {}, "Line 2"),
        ("1 2 3 4\n2 3 4 5\n", {}, "weight="),
        ("uno,dos,tres\n1,2,3\n2,3,4\n", {}, "'uno', 'dos', 'tres'.*source="),
        ("from,to,capacity_a,capacity_b\n1,2,3,4\n", {}, "Choose one with weight="),
        ("here,there\nx,y\ny,z\n", {}, "header or an edge.*header="),
        ("4 4\n1 2\n2 3\n3 4\n4 1\n", {}, "counts.*header="),
        ("from,to\nx,y\n#z,x\n", {}, "comment or an edge.*comments="),
        ("Source,Target,Type\na,b,Directed\n", {}, "directed.*symmetrize="),
        ("# Directed graph\n1 2\n2 3\n", {}, "Line 2 has no equal mirror"),
        ("1 2\n2 3\n", {"duplicates": "mirror"}, "no equal mirror"),
        ("é,a\n".encode() + "é,b\n".encode("cp1252"), {}, "Line 2.*encoding="),
        (CSV, {"encoding": "klingon"}, "no known encoding"),
        (gzip.compress(CSV.encode(), mtime=0)[:-9], {}, "cut short"),
        (b"PK\x03\x04", {}, "spreadsheet"),
        (b"1 2\n2 3\0\0\0", {}, "NUL"),
    ],
)
def test_refusals_name_the_cause_and_the_remedy(read, content, options, message):
    with pytest.raises(cutstore.InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "options", "first"),
    [
        ("a;b;1,234\n", {"decimal": ","}, ("a", "b", 1.234, 1)),
        ("a;b;1,234\n", {"decimal": "."}, ("a", "b", 1234, 1)),
        ("here,there\nx,y\ny,z\n", {"header": True}, ("x", "y", 1, 1)),
        ("here,there\nx,y\ny,z\n", {"header": False}, ("here", "there", 1, 1)),
        ("from,to\n#z,x\nx,y\n", {"comments": "none"}, ("#z", "x", 1, 1)),
        ("from,to\n#z,x\nx,y\n", {"comments": "#"}, ("x", "y", 1, 1)),
        ("a:b\n", {"separator": ":"}, ("a", "b", 1, 1)),
        ("Plzeň,Brno\n".encode("cp1250"), {"encoding": "cp1250"}, ("Plzeň", "Brno", 1, 1)),
        ("7;1;2\n8;2;3\n", {"id": 1, "source": "2", "target": 3}, (1, 2, 1, 7)),
        ("7;1;2\n8;2;3\n", {"source": 2, "target": 3}, (1, 2, 1, 1)),
        ("1 2 3 4\n", {"weight": 4}, (1, 2, 4, 1)),
        ("1 2 -3\n", {"unweighted": True}, (1, 2, 1, 1)),
        (
            "n,x,y,z\nL1,a,b,3\n",
            {"id": "N", "source": "y", "target": "x", "weight": "z"},
            ("b", "a", 3, "L1"),
        ),
        (
            "Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,9,,,2.0\n",
            {},
            ("a", "b", 2, 9),
        ),
    ],
)
def test_options_settle_it(read, content, options, first):
    assert read(content, **options).edges[0] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1;1;2\n2;1;3\n3;2;3\n", "id=1"),
        ("a,New York\nNew\u00a0York,a\n", "two vertices"),
        ("Paris,Lyon\nLyon,paris\n", "two vertices"),
        ("a: b\n#N/A: a\n", "failed formula"),
        ("0,1,2\n1,5,7\n", "pandas"),
        ("id,from,to\n1,a,b\n2,b,a\n", "duplicates="),
        ("from,to,capacity_used\na,b,3\n", "'capacity_used'"),
        ("1,2\n2.0,3\n", "two vertices"),
        ("from,to,km\na,b,30\n", "'km'.*weight="),
        ("1 2 1082040961\n5 2 1082155839\n", "Unix times"),
        ("Source,Target,Weight\na,b,\n", "empty"),
        ("".join(f"{v} {v + 1}\n" for v in range(30)) + "3O 0\n", "'3O'"),
    ],
)
def test_doubtful_readings_warn(read, content, message):
    with pytest.warns(cutstore.CutstoreWarning, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "options", "value", "note"),
    [
        ("1 2 3\n2 1 3\n", {}, 3, "both directions"),
        ("# Directed graph\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n2\t2\n", {}, 1, "both directions"),
        ("1 2 3\n1 2 4\n2 1 4\n2 1 3\n", {}, 7, "both directions"),
        ("1 2 3\n2 1 3\n", {"duplicates": "parallel"}, 6, "Parallel"),
        ("1 2 3\n2 1 4\n", {}, 7, "Parallel"),
        ("1 2 3\n1 2 3\n", {}, 6, "Parallel"),
        ("1 2 3\n2 1 3\n2 3 9\n", {}, 6, "Parallel"),
        ("1 2 3\n1 2 2\n2 1 4\n", {"symmetrize": "sum"}, 9, "sum"),
        ("1 2 3\n1 2 2\n2 1 4\n", {"symmetrize": "max"}, 5, "max"),
        ("1 2 3\n1 2 2\n2 1 4\n", {"symmetrize": "min"}, 4, "min"),
        ("1 2 3\n", {"symmetrize": "min"}, 0, "min"),
    ],
)
def test_repeated_pairs(read, content, options, value, note):
    graph = read(content, **options)
    assert cutstore.min_cut(graph).value == value
    assert note in graph.notes[0]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_networkx_edge_list(tmp_path, delimiter):
    graph = nx.Graph()
    graph.add_edge(1, 2, weight=np.float64(2.5), note="{'weight': 9}")
    graph.add_edge(2, 3, weight=math.inf)
    graph.add_edge(3, 4, weight=np.int64(4))
    nx.write_edgelist(graph, tmp_path / "g", delimiter=delimiter)
    assert triples(cutstore.read_graph(tmp_path / "g")) == [
        (1, 2, 2.5),
        (2, 3, math.inf),
        (3, 4, 4),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [("New York b {}\n", "not two names"), ("a b {'weight': 1}\nb c {}\n", "Line 2.*missing")],
)
def test_networkx_edge_list_refusals(read, content, message):
    with pytest.raises(cutstore.InputError, match=message):
        read(content)


CELLS = st.sampled_from(
    ["0", "1", "12", "-3", "007", "+4", "-0", "1.0", "2.50", "1e2", "1e-05", "", "9" * 19]
)


@given(rows=st.lists(st.tuples(CELLS, CELLS, CELLS), max_size=2), separator=st.sampled_from(" ,\t"))
def test_quick_and_general_readers_agree(read, monkeypatch, rows, separator):
    def outcome():
        try:
            graph = read("".join(separator.join(row) + "\n" for row in [("1", "2", "3"), *rows]))
        except (cutstore.InputError, cutstore.CutstoreWarning) as error:
            return str(error)
        return graph.vertices, graph.edges, graph.notes

    quick = outcome()
    with monkeypatch.context() as patch:
        patch.setattr(reader, "number_columns", lambda *_: None)
        assert outcome() == quick


def test_long_file_changes_kind_late(read):
    rows = "".join(f"{v} {v + 1} 1\n" for v in range(120_000))
    assert read(rows + "5 9 0.5\n").edges[-1] == (5, 9, 0.5, 120_001)
    with pytest.raises(cutstore.InputError, match="Line 120001"):
        read(rows + "5 9 -1\n")


@pytest.mark.parametrize(
    ("limit", "content"), [("MAX_BYTES", b"1 2\n" * 1000), ("MAX_LINE_BYTES", b"1" * 1000)]
)
def test_limits_apply_after_decompression(read, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 500)
    with pytest.raises(cutstore.InputError, match="limit of 500"):
        read(gzip.compress(content))
