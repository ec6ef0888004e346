"""Supply limits and ratings, as they are given and as inputs declare them."""

import math
import warnings

import pandas as pd
import pytest

import cutstore

CASE = """function mpc = small
mpc.bus = [1 3 0; 2 1 70; 3 1 -10; 4 2 30];
mpc.gen = [1 0 0 0 0 1 100 1 60 0; 1 0 0 0 0 1 100 1 25 0; 4 0 0 0 0 1 100 1 20 0];
mpc.branch = [
1 2 0 1 0 50 65 0 0 0 1;
1 2 0 1 0 50 65 0 0 0 1;
1 2 0 1 0 99 99 0 0 0 0;
2 3 0 1 0 0 0 0 0 0 1;
1 4 0 1 0 40 0 0 0 0 1;
];
"""


def shortfalls(store, *outages):
    return [store.outage(edges).shortfall for edges in outages]


def test_matpower_with_negative_demand_and_other_ratings(read, build, cli):
    graph = read(CASE, "small.m")
    store = build(graph, supply="auto")
    assert shortfalls(store, [], [1], [4], [5], [1, 2]) == [0, 10, 0, 10, 60]
    assert shortfalls(build(graph, supply="auto", rating="rateB"), [1], [1, 4]) == [0, 5]
    assert shortfalls(build(graph, supply="auto", rating={2: 55}), [1], [2]) == [5, 10]
    assert shortfalls(build(graph, supply=[1, 4]), [1]) == [None]
    assert shortfalls(build(graph, supply=[1, 4], rating="auto"), [1]) == [20]
    summary = cli("info", store.path).stdout
    assert "115 MW from 3 vertices; 1 of the sources cannot feed an island alone" in summary
    assert "40 to 50 MW on 3 edges; no limit on 1 edge" in summary


def test_declared_limits_are_not_set_against_another_demand(read):
    store = cutstore.build(read(CASE, "small.m"), supply="auto", demand={2: 5000})
    assert store.outage([1]).shortfall is None and "are not used" in str(store.info()["notes"])


def test_ratings_that_code_changes_are_not_guessed(read):
    halved = read(CASE + "mpc.branch(:, RATE_A) = mpc.branch(:, RATE_A) / 2;", "small.m")
    with pytest.warns(cutstore.CutstoreWarning, match="leave 10 MW unserved"):
        assert cutstore.build(halved, supply="auto").outage([1]).shortfall == 35
    changed = read(CASE + "mpc.branch(1, RATE_A) = 7;", "small.m")
    store = cutstore.build(changed, supply="auto")
    assert store.outage([1]).shortfall is None and "cannot be used" in str(store.info()["notes"])
    with pytest.raises(cutstore.InputError, match="by code"):
        cutstore.build(changed, supply="auto", rating="auto")


def test_columns_with_blanks_and_several_rows_for_a_vertex(read, tmp_path):
    (tmp_path / "sites.csv").write_text("id,load,p_max\na,,3\na,,4.5\nb,6,\nc,1,9\nd,,\n")
    links = "from,to,mva\na,b,5\na,c,inf\nc,b,\nd,c,0\n"
    graph = read(links, vertices=tmp_path / "sites.csv")
    options = {"supply": ["a", "d"], "demand": "load", "supply_limit": "p_max", "rating": "mva"}
    with pytest.warns(cutstore.CutstoreWarning) as caught:
        store = cutstore.build(graph, **options)
    said = " ".join(str(each.message) for each in caught)
    assert "'c' has a supply limit, but is no supply" in said and "has the rating 0" in said
    assert shortfalls(store, [], [1], [2], [3]) == [0, 0, 2, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rating": 5, "supply": None}, "needs a supply"),
        ({"rating": -1}, "0 or more"),
        ({"rating": {0: -1}}, "has the rating -1"),
        ({"rating": {9: 1}}, "Unknown edge 9"),
        ({"rating": [1, 2]}, "takes no list"),
        ({"rating": "mva"}, "mva"),
        ({"rating": "auto"}, "only MATPOWER"),
        ({"supply_limit": {0: "much"}}, "not a number"),
        ({"rating": pd.Series([1, 2], ["x", "x"])}, "different figures"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(cutstore.InputError, match=message):
        cutstore.build([(0, 1), (1, 2)], **{"supply": [0]} | options)


@pytest.mark.heavy
def test_pandapower_by_its_own_figures():
    pp = pytest.importorskip("pandapower")
    net = pp.create_empty_network()
    high, low, far = (pp.create_bus(net, kv) for kv in (110, 20, 20))
    pp.create_ext_grid(net, high, max_p_mw=70)
    for _ in range(2):
        pp.create_transformer(net, high, low, "40 MVA 110/20 kV", max_loading_percent=90)
        pp.create_line_from_parameters(net, low, far, 1, 0.1, 0.1, 0, max_i_ka=0.5, df=0.8)
    pp.create_load(net, low, 30), pp.create_load(net, far, 20)
    pp.create_sgen(net, far, 4, scaling=0.5), pp.create_storage(net, far, 0, 9, min_p_mw=-1)
    found = shortfalls(cutstore.build(net, supply="auto"), [], ["trafo 0"], ["line 0"])
    assert found == pytest.approx([0, 50 - 36 - 3, 20 - math.sqrt(3) * 20 * 0.4 - 3])


@pytest.mark.heavy
def test_an_optimal_power_flow_sheds_at_least_the_shortfall():
    pp, networks = (pytest.importorskip(name) for name in ("pandapower", "pandapower.networks"))
    net = networks.case24_ieee_rts()
    net.line["max_loading_percent"], net.trafo["max_loading_percent"] = 60.0, 60.0
    worst = cutstore.build(net, supply="auto").shortfalls(up_to=2, distinct=True, limit=40)
    net.poly_cost = net.poly_cost.iloc[:0]
    net.gen["min_p_mw"] = net.sgen["min_p_mw"] = net.ext_grid["min_p_mw"] = 0.0
    net.load = net.load.assign(controllable=True, min_p_mw=0.0, max_p_mw=net.load["p_mw"])
    for load in net.load.index:
        pp.create_poly_cost(net, load, "load", cp1_eur_per_mw=-1)
    compared = 0
    for outage in (each for each in worst if not each.splits):
        failed = [edge.id.split() for edge in outage.edges]
        for in_service in (False, True):
            for table, index in failed:
                net[table].loc[int(index), "in_service"] = in_service
            if not in_service:
                with warnings.catch_warnings(action="ignore"):
                    pp.rundcopp(net)
        assert net.load["p_mw"].sum() - net.res_load["p_mw"].sum() >= outage.shortfall - 0.01 > 0
        compared += 1
    assert compared >= 3


@pytest.mark.heavy
@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
def test_pypsa_by_its_own_figures():
    network = pytest.importorskip("pypsa").Network()
    network.add("Bus", ["a", "b"])
    network.add("Generator", "g", bus="a", p_nom=200, p_max_pu=0.5)
    network.add("Load", "l", bus="b", p_set=90)
    network.add("StorageUnit", "s", bus="b", p_nom=5)
    network.add("Line", "1", bus0="a", bus1="b", s_nom=100, s_max_pu=0.7)
    network.add("Link", "2", bus0="a", bus1="b", p_nom=30)
    network.add("Link", "3", bus0="b", bus1="a", p_nom=500)
    assert shortfalls(cutstore.build(network, supply="auto"), [], ["Line 1"], ["Link 2"]) == [
        0,
        55,
        15,
    ]
    network.add("Link", "heat pump", bus0="a", bus1="b", p_nom=1, efficiency=3)
    store = cutstore.build(network, supply="auto")
    assert store.outage([]).shortfall is None and "heat pump" in str(store.info()["notes"])


def short_case(more, conductance=0):
    """A load of 90 MW behind a line of 50 MW."""
    return (
        f"function mpc = short\nmpc.bus = [1 3 0 0 0; 2 1 90 0 {conductance}];\n"
        "mpc.gen = [1 0 0 0 0 1 100 1 300 0];\nmpc.branch = [1 2 0 1 0 50 0 0 0 0 1];\n" + more
    )


@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (short_case(""), 40),
        (short_case("", conductance=-15), 25),
        (short_case("", conductance=15), 40),
        (short_case("mpc.dcline = [1 2 1 0 0 0 0 1 1 0 30];"), 10),
        (short_case("mpc.dcline = [2 1 1 0 0 0 0 1 1 -20 30];"), 20),
        (short_case("mpc.dcline = [1 2 0 0 0 0 0 1 1 0 30];"), 40),
        (short_case("mpc.storage = [2 0 0 9 9 5 35 1 1 35 0 0 0 0 0 0 1];"), 5),
        (short_case("mpc.storage = [2 0 0 9 9 5 35 1 1 35 0 0 0 0 0 0 0];"), 40),
        (short_case("mpc.storage.UnitIdx = 2;"), None),
        (short_case("mpc.convdc = [1 1 1 1; 2 2 1 1];"), None),
        (short_case("mpc.switch = [1 2 0 0 1 1];"), None),
    ],
)
def test_all_that_gives_power_in_matpower_counts_or_there_are_no_limits(read, case, expected):
    store = cutstore.build(read(case, "short.m"), supply="auto")
    assert store.outage().shortfall == expected
    assert any("could therefore be too high" in note for note in store.info()["notes"]) == (
        expected is None
    )


@pytest.mark.heavy
@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
@pytest.mark.parametrize(
    ("kind", "arguments", "expected"),
    [
        ("sgen", {"p_mw": 5}, 25),
        ("sgen", {"p_mw": 5, "controllable": True}, 0),
        ("sgen", {"p_mw": 5, "controllable": True, "max_p_mw": 8}, 22),
        ("storage", {"p_mw": 0, "max_e_mwh": 9, "controllable": True}, 0),
        ("gen", {"p_mw": 25, "controllable": False, "max_p_mw": 10}, 5),
        ("gen", {"p_mw": 25, "controllable": True, "max_p_mw": 10}, 20),
        ("shunt", {"q_mvar": 0, "p_mw": -6, "step": 2, "max_step": 2}, 18),
        ("load", {"p_mw": 0, "controllable": True, "min_p_mw": -7}, 23),
    ],
)
def test_all_that_gives_power_in_pandapower_counts(kind, arguments, expected):
    import pandapower

    net = pandapower.create_empty_network()
    pandapower.create_buses(net, 2, 110)
    pandapower.create_ext_grid(net, 0, max_p_mw=20)
    pandapower.create_line_from_parameters(net, 0, 1, 5, 0.06, 0.3, 10, 0.01, max_loading_percent=0)
    pandapower.create_load(net, 1, 50)
    getattr(pandapower, f"create_{kind}")(net, 1, **arguments)
    assert cutstore.build(net, supply="auto").outage().shortfall == expected


@pytest.mark.heavy
@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
@pytest.mark.parametrize(
    ("kind", "branch", "expected"),
    [
        ("Process", {"bus0": "b", "bus1": "a", "rate0": 1, "rate1": -1 / 3, "p_nom": 99}, None),
        ("Process", {"bus0": "b", "bus1": "a", "rate0": 0.5, "rate1": -1, "p_nom": 12}, 18),
        ("Transformer", {"bus0": "a", "bus1": "b", "s_nom": 10}, 20),
        ("Transformer", {"bus0": "a", "bus1": "b", "s_nom": 10, "type": "25 MVA 110/20 kV"}, 5),
    ],
)
def test_what_carries_power_in_pypsa(kind, branch, expected):
    import pypsa

    network = pypsa.Network()
    network.add("Bus", ["a", "b"])
    network.add("Generator", "g", bus="a", p_nom=100)
    network.add("Load", "l", bus="b", p_set=30)
    network.add(kind, "x", **branch)
    assert cutstore.build(network, supply="auto").outage().shortfall == expected


@pytest.mark.parametrize("count", [3, 7, 9, 11, 300])
def test_rounding_invents_no_shortfall(count):
    star = [("s", v) for v in range(count)]
    drawn = cutstore.build(
        star, supply=["s"], demand=dict.fromkeys(range(count), 2 / count), supply_limit=2
    )
    fed = cutstore.build(star, supply=range(count), demand={"s": 1}, supply_limit=1 / count)
    for outage in (drawn.outage(), fed.outage()):
        assert (outage.shortfall, outage.pocket) == (0, frozenset())
    assert fed.outage([0]).shortfall == pytest.approx(1 / count, rel=1e-9)


@pytest.mark.parametrize("options", [{}, {"families": True}, {"smallest": 2}, {"max_value": 3}])
def test_a_generator_at_every_bus_gives_an_empty_store_with_shortfalls(build, options, tmp_path):
    limits = {0: 5, 1: 0.5, 2: 0.25}
    store = build([(0, 1), (1, 2)], supply=list(limits), supply_limit=limits, **options)
    assert (len(store), store.min_cut_value, store.lookup([0])) == (0, math.inf, None)
    assert [each.shortfall for each in store.shortfalls()] == [1.25, 0.75]
    store.verify(deep=True)
    cutstore.write_report(store, tmp_path / "page.html")
