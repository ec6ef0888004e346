"""Columns that a build uses for groups and probabilities."""

import warnings

import networkx as nx
import pandas as pd
import pytest

import cutstore
from cutstore import CutstoreWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")


def table(sources, targets, **columns):
    return pd.DataFrame({"from": list(sources), "to": list(targets), **columns})


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["North", "north"], "'North' and 'north' are two groups"),
        (["D1", "x; d1"], "'D1' and 'd1' are two groups"),
        (["Süd 1", "Sud  1"], "are two groups"),
        (["7", "7.0"], "are two groups"),
        (["x", "-"], "'-' is read as a group"),
        (["x", "None"], "'None' is read as a group"),
    ],
)
def test_a_slip_in_the_name_of_a_group(names, message):
    with pytest.warns(CutstoreWarning, match=message):
        cutstore.build(table("aa", "bb", duct=names), group="duct")


@pytest.mark.parametrize(
    ("cells", "options"),
    [
        (["x", "y"], {"group": "c"}),
        (["x", None], {"group": "C"}),
        ([0.1, 0.01], {"unavailability": "c"}),
        ([0.9, 0.99], {"availability": {"edge": "c"}}),
        ([1, 2], {"failure_rate": 1, "repair_hours": 1, "length": "c"}),
    ],
)
def test_mirrors_that_differ_in_a_column_in_use(cells, options):
    frame = table("ab", "ba", c=cells)
    assert cutstore.build(frame, unweighted=True).info()["edges"] == 1
    with pytest.raises(InputError, match=r"differ in 'c'.*duplicates="):
        cutstore.build(cutstore.read_graph(frame, unweighted=True), **options)
    options = options | {"unweighted": True}
    assert cutstore.build(frame, duplicates="parallel", **options).info()["edges"] == 2
    for stated in ({"duplicates": "mirror"}, {"symmetrize": "max"}):
        with pytest.warns(CutstoreWarning, match="only one row's value is used"):
            assert cutstore.build(frame, **stated, **options).info()["edges"] == 1
    assert cutstore.build(frame.assign(c=cells[0]), **options).info()["edges"] == 1


@pytest.mark.parametrize("cells", [["x;y", "y; x"], [["x", "y"], ["y", "x"]], ["1", "1.0"]])
def test_mirrors_may_spell_the_same_value_differently(cells):
    assert cutstore.build(table("ab", "ba", duct=cells), group="duct").info()["edges"] == 1


def test_an_arc_with_no_mirror_differs_from_none():
    frame = table("abb", "bac", duct=list("xxy"))
    assert cutstore.build(frame, symmetrize="max", group="duct").info()["edges"] == 2


def chances(store):
    return {cut.edges[0].id: cut.probability for cut in store}


def down(hours):
    return pytest.approx(hours / (8766 + hours))


def test_edges_with_no_length_have_their_own_rate_or_never_fail():
    frame = table("abc", "bcd", km=[10, None, 0], rate=[0.5, None, None], own=[None, 2, 3])
    options = {"length": "km", "repair_hours": 8, "unweighted": True}
    with pytest.warns(CutstoreWarning, match=r"b-c #1 has no length.*\(2 of 3\) never fail"):
        store = cutstore.build(frame, failure_rate="rate", **options)
    assert chances(store) == {0: down(40), 1: 0, 2: 0}
    store = cutstore.build(frame, failure_rate={"edge": 0.5, "no_length": 1}, **options)
    assert chances(store) == {0: down(40), 1: down(8), 2: down(8)}
    assert "have 1 failure a year and 8 hours of repair" in store.info()["notes"][-1]
    options["repair_hours"] = {"edge": 8, "no_length": 100}
    store = cutstore.build(frame, failure_rate={"edge": "rate", "no_length": "own"}, **options)
    assert chances(store) == {0: down(40), 1: down(200), 2: down(300)}
    with pytest.raises(InputError, match="failure_rate= for no_length"):
        cutstore.build(frame, failure_rate=1, **options)
    with pytest.raises(InputError, match="has nothing in 'own'"):
        cutstore.build(frame, failure_rate={"edge": "own", "no_length": 1}, **options)
    with pytest.raises(InputError, match="length="):
        cutstore.build(frame, failure_rate={"edge": 1, "no_length": 1}, unweighted=True)


def test_the_command_gives_edges_with_no_length_a_rate(cli, tmp_path):
    table("ab", "bc", km=[10, None]).to_csv(tmp_path / "g.csv", index=False)
    rates = "--failure-rate", 0.5, "--failure-rate", "no_length=2", "--repair-hours", 8
    result = cli("build-index", "g.csv", "--supply", "a", "--length", "km", *rates)
    assert result.returncode == 0
    assert "--weight" not in result.stdout + result.stderr
    with cutstore.open(tmp_path / "g.cutstore") as store:
        assert chances(store) == {1: down(40), 2: down(16)}


def test_a_column_in_use_is_not_offered_as_a_weight():
    frame = table("ab", "bc", p=0.01, duct=[1, 2])
    for graph in (frame, nx.from_pandas_edgelist(frame, "from", "to", True)):
        store = cutstore.build(graph, unavailability="p", group="duct")
        assert "--weight" not in str(store.info()["notes"])
    with pytest.warns(CutstoreWarning, match="To use 'duct', pass weight="):
        cutstore.build(frame, unavailability="P")
    cutstore.build(frame, unavailability="p", min_probability=0.001)


@pytest.mark.parametrize("kind", ["vertex", "group"])
@pytest.mark.parametrize("column", ["p", "uptime", "rate"])
def test_a_warning_names_the_kind_that_it_is_about(kind, column):
    with warnings.catch_warnings(record=True, action="always") as caught:
        cutstore.build(
            table("ab", "bc", duct="x", **{column: 0.3}),
            vertices=pd.DataFrame({"id": list("abc"), column: 0.3}),
            group="duct",
            **{f"{kind}_unavailability": column},
            unweighted=True,
        )
    (text,) = (str(each.message) for each in caught)
    assert kind in text
    assert "edge" not in text
