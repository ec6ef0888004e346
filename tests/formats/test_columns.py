"""What a column means: ends, ids, direction, status, keys, supply, demand and probabilities."""

import sqlite3
import zipfile
from decimal import Decimal

import pandas as pd
import pytest

import cutstore
from cutstore.formats.table.sets import read_sets

pytestmark = pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")

PATH = [(0, 1), (1, 2), (2, 3)]


def lost_beyond(edge, **options):
    return cutstore.build(PATH, **{"supply": [0]} | options).outage([edge]).lost


@pytest.mark.parametrize(
    "ends",
    [
        "start_node,end_node",
        "A end,Z end",
        "A-Site,B-Site",
        "Upstream Manhole,Downstream Manhole",
        "US_NODE_ID,DS_NODE_ID",
        "From Bus Number,To Bus Number",
        "node_begin,node_end",
    ],
)
def test_names_for_the_ends(read, ends):
    graph = read(f"UID,km,{ends}\nK,30,1,2\nL,40,2,3\n", unweighted=True)
    assert graph.edges == ((1, 2, 1, "K"), (2, 3, 1, "L"))


def test_a_directed_column(read):
    header = "from_node_id,to_node_id,directed\n"
    one_way = header + "1,2,1\n2,1,1\n2,3,1\n3,1,0\n1,3,0\n"
    with pytest.raises(cutstore.InputError, match="symmetrize="):
        read(one_way)
    assert read(one_way, symmetrize="max").edge_count == 4
    assert read(header + "1,2,true\n2,1,true\n").edge_count == 1
    assert read(header + "1,2,false\n2,3,false\n").edge_count == 2


@pytest.mark.parametrize("name", ["stat", "u", "BR_STATUS", "Enabled", "status"])
def test_a_column_like_a_status_warns_until_it_is_named(read, name):
    text = f"{name},bus1,bus2\n1,1,2\n0,2,3\n1,3,1\n"
    with pytest.warns(cutstore.CutstoreWarning, match=f"'{name}'.*in_service="):
        assert read(text, unweighted=True).edge_count == 3
    assert [edge.id for edge in read(text, in_service=name).edges] == [1, 3]
    assert read(text.replace("\n0,", "\n1,"), unweighted=True).edge_count == 3


def test_the_flag_may_be_a_column_by_number_or_an_attribute(read):
    assert read("a b 5 1\nb c 6 0\nc a 7 1\n", in_service=4).edges[1] == ("c", "a", 7, 3)
    links = [(1, 2, {"up": True}), (2, 3, {"up": False}), (3, 1, {})]
    assert cutstore.read_graph(links, in_service="up").edge_count == 2
    with pytest.raises(cutstore.InputError, match="Both in_service= and keep_inactive="):
        cutstore.read_graph(links, in_service="up", keep_inactive=True)


def test_a_blank_flag_warns(read, tmp_path):
    with pytest.warns(cutstore.CutstoreWarning, match="'active' is blank"):
        assert read("from,to,active\na,b,1\nb,c,\n").edge_count == 2
    (tmp_path / "sites.csv").write_text("node,feeds\n0,yes\n1,no\n2,\n3,no\n")
    with pytest.warns(cutstore.CutstoreWarning, match="'feeds' is blank for 2"):
        assert cutstore.build(PATH, vertices=tmp_path / "sites.csv", supply="feeds").supply == {0}


def test_a_series_of_demands_adds_up():
    assert lost_beyond(1, demand=pd.Series([9, 0.1, 0.2, 4], [1, 2, 2, 3])) == 4.3


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        (pd.Series([0, 0, 0, 1]), {3}),
        (pd.Series([False, True], [0, 2]), {2}),
        (pd.Series([0, 50.5, None, 0]), {1}),
        (pd.Series([80, 0], [2, 3]), {2}),
        (pd.Series([3, 1]), {1, 3}),
        (pd.Series([0, 0, 0, 1], name="bus"), {0, 1}),
        (pd.Series([2], ["gen 1"]), {2}),
    ],
)
def test_a_series_of_supply(series, expected):
    assert cutstore.build(PATH, supply=series).supply == expected


def test_a_series_of_supply_that_could_mean_either():
    with pytest.warns(cutstore.CutstoreWarning, match="read as the supply vertices"):
        assert cutstore.build(PATH, supply=pd.Series([0, 0, 2, 0])).supply == {0, 2}
    with pytest.raises(cutstore.InputError, match="Unknown vertex 9"):
        cutstore.build(PATH, supply=pd.Series([1, 9]))


def test_a_named_index_is_a_column():
    frame = pd.DataFrame([("a", "b", 2), ("b", "c", 3)], pd.Index(["K", "L"], name="id"))
    assert cutstore.read_graph(frame).edges == (("a", "b", 2, "K"), ("b", "c", 3, "L"))
    frame = pd.DataFrame({"x": ["a", "b"], "y": ["b", "c"]}, pd.Index(["D", "D"], name="duct"))
    assert len(cutstore.build(frame, group="duct").outage(groups=["D"]).edges) == 2


@pytest.mark.heavy
def test_parquet_keeps_a_range_index_and_whole_decimals(tmp_path):
    ends = {"from": [Decimal(1), Decimal(2)], "to": [Decimal("2.0"), Decimal("3.0")]}
    frame = pd.DataFrame(ends, pd.RangeIndex(101, 103, name="id"))
    frame.to_parquet(tmp_path / "links.parquet")
    for table in (frame, tmp_path / "links.parquet"):
        graph = cutstore.read_graph(table)
        assert graph.edges == ((1, 2, 1, 101), (2, 3, 1, 102))
        assert {type(vertex) for vertex in graph.vertices} == {int}


@pytest.mark.parametrize("counter", [None, "id", "Unnamed: 0"])
def test_a_table_of_loads(counter):
    loads = pd.DataFrame({"bus": [2, 3, 3, 3], "p": [1, 2, 4, 8], "in_service": [1, 1, 0, 1]})
    loads = loads.reset_index(names=counter) if counter else loads
    assert lost_beyond(1, vertices=loads, demand="p") == 11
    assert lost_beyond(1, vertices=loads, demand="p", keep_inactive=True) == 15
    assert cutstore.build(PATH, vertices=loads, supply="p").supply == {2, 3}


def test_doubts_about_the_rows_of_a_vertex_table(tmp_path):
    for text, message, lost in (
        ("id,p\n0,10\n1,10\n2,10\n3,10\n3,20\n", "several rows for '3'", 30),
        ("bus,p\n3,10\n3,10\n", "several rows for '3'", 20),
        ("bus,p\n0,10\n1,10\n2,10\n3,10\n,20\n", "Rows with no 'bus'", 10),
        (",Knoten,p\n0,3,10\n1,3,10\n2,1,10\n3,1,50\n", "only counts its rows", 50),
    ):
        (tmp_path / "loads.csv").write_text(text)
        with pytest.warns(cutstore.CutstoreWarning, match=message):
            assert lost_beyond(2, vertices=tmp_path / "loads.csv", demand="p") == lost


def test_titles_remarks_and_separators_in_other_tables(read, tmp_path):
    (tmp_path / "sites").write_text(
        "Sites of 2020\n::in MW\n# a remark\ncity:kind:p\na:x:1\nb:y:2\n"
    )
    graph = read("from:to\na:b\n", separator=":", vertices=tmp_path / "sites", label="kind")
    assert graph.vertices == ("x", "y")
    (tmp_path / "sets").write_text("a:b\nb\n")
    assert read_sets(tmp_path / "sets", "ab".__contains__, ":") == [(1, ["a", "b"]), (2, ["b"])]


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("Availability", 0.001, "an availability"),
        ("p", 0.999, "an availability"),
        ("failures per year", 0.01, "failures a year"),
        ("p", 0.4, "down 40% of the time"),
    ],
)
def test_probabilities_that_look_like_something_else(name, value, message):
    frame = pd.DataFrame({"from": [1, 2], "to": [2, 3], name: value, "unavailability": 0.01})
    with pytest.warns(cutstore.CutstoreWarning, match=message):
        cutstore.build(frame, unweighted=True, unavailability=name)
    cutstore.build(frame, unweighted=True, unavailability="unavailability")


def test_map_layers_and_folders_are_named(read, tmp_path):
    with sqlite3.connect(tmp_path / "a.gpkg") as database:
        database.execute(f"PRAGMA application_id = {int.from_bytes(b'GPKG')}")
    database.close()
    (tmp_path / "a.shp").write_bytes((9994).to_bytes(4) + bytes(96))
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(tmp_path / "a.shp", "a.shp")
    kinds = {
        "a.gpkg": "GeoPackage",
        "a.shp": "shapefile",
        "a.zip": "zipped shapefile",
        "": "folder",
    }
    for name, kind in kinds.items():
        with pytest.raises(cutstore.InputError, match=f"{kind}.*geopandas.read_file"):
            cutstore.read_graph(tmp_path / name)


def test_rows_that_only_look_like_comments_or_headers(read):
    assert read("note,from,to\n#N/A,a,b\nx,b,c\n").edge_count == 2
    assert read("#a;b\na;b\nb;c\n", comments="#").edge_count == 2
    with pytest.raises(cutstore.InputError, match="Line 1 has no vertex"):
        read(",1,2\n1,2\n", input_format="adjacency")
