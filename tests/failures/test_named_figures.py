"""Figures in a dict or a Series reach the edges, vertices and groups that they name."""

import itertools
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cutstore
from cutstore import CutstoreWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")

CHANCES = [0.1, 0.01, 0.001]
LOST = sum(1 - np.prod([1 - p for p in CHANCES[:end]]) for end in (1, 2, 3))  # on a path from a


def path(**columns):
    return pd.DataFrame({"from": list("abc"), "to": list("bcd"), "p": CHANCES, **columns})


def fed(frame, file=None, **options):
    return cutstore.build(frame, file, supply=["a"], unweighted=True, **options)


def assert_lost(store, *edges, expected=LOST, **others):
    assert store.risk(*edges, **others).lost.value == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    "index",
    [
        None,
        [7, 3, 50],
        list("xyz"),
        pd.Index([2, 1, 0], name="row"),
        pd.date_range("2020-01-01", periods=3),
        pd.MultiIndex.from_tuples([(1, "x"), (1, "y"), (2, "x")]),
    ],
)
@pytest.mark.parametrize("ids", [{}, {"id": ["L1", "L2", "L3"]}, {"id": [1, 2, 3]}])
def test_a_column_follows_its_rows_however_either_is_sorted(index, ids):
    frame = path(**ids) if index is None else path(**ids).set_axis(index)
    for built, asked in itertools.product([[0, 1, 2], [2, 0, 1]], [[0, 1, 2], [1, 2, 0]]):
        assert_lost(fed(frame.iloc[built]), frame.iloc[asked].p)


def test_the_index_is_kept_in_the_file_and_allows_for_rows_out_of_service(tmp_path):
    spare = pd.DataFrame({"from": ["a"], "to": ["d"], "p": [0.5], "in_service": [0]}, [9])
    frame = pd.concat([path(in_service=1), spare]).sort_values("p", ascending=False)
    with fed(frame, tmp_path / "s.cutstore") as store:
        store.verify()
        assert_lost(store, frame.p[frame.in_service == 1])
        with pytest.warns(CutstoreWarning, match="1 edge that the build left out, such as 9"):
            assert_lost(store, frame.p)


def test_a_series_by_id_or_by_ends_is_still_matched_so():
    frame = path(id=[2, 0, 1])
    assert_lost(fed(frame), frame.set_index("id").p)
    assert_lost(fed(frame), frame.set_index(["from", "to"]).p)
    assert_lost(fed(path(id=[1, 2, 3])), pd.Series(CHANCES, [1, 2, 3]))
    assert_lost(fed(path()), pd.Series(CHANCES))
    doubled = pd.concat([path(), path()[2:]]).set_index(["from", "to"])
    assert_lost(fed(doubled), doubled.p[::-1], expected=LOST - 0.001)


def test_a_series_with_two_readings_is_refused():
    with pytest.raises(InputError, match="could hold the edges' ids or the row labels"):
        fed(frame := path(id=[2, 0, 1])).risk(frame.p)
    with pytest.raises(InputError, match="could hold the edges' ids or the row labels"):
        fed(path()[::-1]).risk(pd.Series(CHANCES))
    joined = path().set_axis([0, 1, 0])
    with pytest.raises(InputError, match=r"index of the store's DataFrame repeats"):
        fed(joined).risk(joined.p.sort_values())


def test_row_numbers_are_not_taken_for_names_in_silence(tmp_path):
    path().to_csv(file := tmp_path / "links.csv", index=False)
    with pytest.raises(InputError, match=r"Unknown edge 0.*set_index"):
        fed(file).risk(path().p)
    sites = pd.DataFrame({"site": [2, 0, 1], "p": CHANCES})
    edges = [(0, 1), (1, 2)]
    for ask in (
        lambda column: cutstore.build(edges, vertex_unavailability=column),
        lambda column: cutstore.build(edges, demand=column),
        lambda column: cutstore.build(edges, supply=[0]).risk(vertices=column),
    ):
        with pytest.warns(CutstoreWarning, match="may only number the rows"):
            ask(sites.p)
        ask(sites.set_index("site").p)


def test_a_series_may_repeat_a_name_only_with_the_same_figure():
    frame = path(duct=["x", "x", "y"])
    store = fed(frame, group="duct")
    assert_lost(store, groups=pd.Series([0.1, 0.1], ["x", "x"]), expected=0.3)
    with pytest.raises(InputError, match="different figures for 'x'"):
        store.risk(groups=frame.set_index("duct").p)
    with pytest.raises(InputError, match="different figures for 'x'"):
        fed(frame, group="duct", group_unavailability=frame.set_index("duct").p)


@pytest.mark.parametrize("values", [path().p, path().p[:1], np.array(CHANCES), CHANCES])
def test_values_in_place_of_a_column_are_refused_with_the_remedy(values):
    rates = {"failure_rate": 1, "repair_hours": 1}
    for options in (
        {"unavailability": values},
        {"availability": values},
        {"group": values},
        rates | {"failure_rate": values},
        rates | {"length": values},
    ):
        with pytest.raises(InputError, match="Give the name of a column"):
            fed(path(), **options)
    with pytest.raises(InputError, match="Give the name of a column"):
        fed(path()).reinforce(path(), cost=values)
    with pytest.raises(InputError, match="order could be mistaken"):
        fed(path()).risk(np.asarray(values))


def with_a_spare():
    frame = path(id=["L1", "L2", "L3"], in_service=1, duct="x")
    frame.loc[3] = ["d", "e", 0.5, "L4", 0, "old"]
    return frame


@pytest.mark.parametrize(
    "name", ["L4", ("d", "e"), ("e", "d", "L4"), cutstore.Edge(*"de", 1, "L4")]
)
def test_an_edge_out_of_service_is_known(name):
    store = fed(with_a_spare())
    with pytest.warns(CutstoreWarning, match="1 edge that the build left out"):
        assert_lost(store, dict(zip(["L1", "L2", "L3", name], [*CHANCES, 0.5], strict=True)))
    with pytest.raises(InputError, match="left out of the graph, because it was out of service"):
        store.outage([name])
    with pytest.raises(InputError, match="Unknown edge 'L5'"):
        store.risk({"L5": 0.1})


def test_vertices_and_groups_out_of_service_are_known():
    frame, vertices, groups = with_a_spare(), {"d": 0.1, "e": 0.5}, {"x": 0, "old": 0.5}
    with pytest.warns(CutstoreWarning, match="that the build left out") as caught:
        assert_lost(fed(frame, group="duct"), vertices=vertices, groups=groups, expected=0.1)
        built = fed(
            frame,
            group="duct",
            vertex_unavailability=vertices,
            group_unavailability=groups,
            demand={"d": 3, "e": 7},
        )
    assert len(caught) == 4  # the demand of e is used, for what is stranded
    assert built.stranded == {"e"}
    assert_lost(built, expected=0.3)
    with pytest.raises(InputError, match="vertex 'e' was left out"):
        built.reinforce([("a", "e")])


WATER = """[JUNCTIONS]\nJ1 0 10\nJ2 0 20\n[RESERVOIRS]\nR 100\n[PIPES]\nP0 R J1 100 12 100
P1 J1 J2 100 12 100\nP2 J2 R 100 12 100 0 Closed\n[END]\n"""
GRID = """function mpc = c\nmpc.version = '2';\nmpc.bus = [1 3 0; 2 1 5];
mpc.branch = [1 2 0 0 0 0 0 0 0 0 1; 1 2 0 0 0 0 0 0 0 0 0];\n"""


def test_whatever_left_an_edge_out_it_is_known(tmp_path):
    (water := tmp_path / "w.inp").write_text(WATER)
    (grid := tmp_path / "c.m").write_text(GRID)
    with pd.ExcelWriter(book := tmp_path / "b.xlsx") as writer:
        for sheet in ("one", "two"):
            with_a_spare().to_excel(writer, sheet_name=sheet, index=False)
    sites = pd.DataFrame({"id": list("abcd"), "in_service": [1, 1, 1, 0]})
    mirrored = pd.DataFrame({"id": ["ab", "ba"], "from": ["a", "b"], "to": ["b", "a"]})
    for graph, options, name in (
        (water, {}, "P2"),
        (grid, {}, 2),
        (book, {"sheet": ["one", "two"]}, "two L4"),
        (path(), {"vertices": sites}, ("c", "d")),
        (nx.Graph([(1, 2), (2, 3), (8, 9)]), {"largest_component": True}, (9, 8)),
        (mirrored, {}, "ba"),
    ):
        with warnings.catch_warnings(action="ignore"):
            store = cutstore.build(graph, unavailability=0.1, **options)
        with pytest.warns(CutstoreWarning, match="1 edge that the build left out"):
            store.risk({name: 0.5}, precision=0.5)


@pytest.mark.parametrize(
    ("short", "long", "name"),
    [("vertices", "vertex_unavailability", "c"), ("groups", "group_unavailability", "Y")],
)
def test_risk_takes_the_names_and_the_figures_that_build_takes(short, long, name):
    frame = path(duct=["X", "Y", "X"])
    none = {"unavailability": 0, "group": "duct", "group_unavailability": 0}
    store = fed(frame, **none)
    for figure in (0.25, "25%", "1/4"):  # either failure cuts off c and d
        assert_lost(fed(frame, **none | {long: {name: figure}}), expected=0.5)
        assert_lost(store, expected=0.5, **{long: {name: figure}})
        assert_lost(store, expected=0.5, **{short: {name: figure}})
    with pytest.raises(InputError, match=f"Both {short} and {long} are given"):
        store.risk(**{short: 0, long: 0})
    with pytest.raises(InputError, match=f"^{long} is 2"):
        store.risk(**{long: 2})


def test_a_row_of_the_frame_cannot_have_two_figures():
    frame = path().set_axis(list("xyz"))
    assert_lost(fed(frame), pd.concat([frame.p, frame.p]))
    with pytest.raises(InputError, match="different figures for 'x'"):
        fed(frame).risk(pd.concat([frame.p, frame.p / 2]))
