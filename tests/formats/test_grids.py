"""What feeds a power grid and what draws from it, in MATPOWER, pandapower and PyPSA."""

import json
import math

import pytest

import cutstore
from cutstore.store import stored_graph

pytestmark = pytest.mark.filterwarnings("ignore:One-way links")

# A ring of five buses with a spur. Bus 0 is the reference and states no limit, bus 2 has a
# synchronous condenser, bus 3 a plant, bus 4 a plant that is off and bus 5 a dispatchable load.
LINES = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (2, 5)]
LOADS = [0, 10, 194, 30, 40, 5]
GENERATORS = [(0, 1, 0, 0), (2, 1, 0, 0), (3, 1, 0, 80), (4, 0, 0, 50), (5, 1, -9, 0)]
LOSSES = {(1,): 10, (4,): 40, (5,): 5, (2, 5): 199, (1, 2, 5): 209}


def as_matpower(generators=GENERATORS):
    buses = [f"{bus} {1 if bus else 3} {load}" for bus, load in enumerate(LOADS)]
    gens = [f"{bus} 0 0 0 0 1 100 {on} {most} {least}" for bus, on, least, most in generators]
    lines = [f"{u} {v} 0 0 0 0 0 0 0 0 1" for u, v in LINES]
    matrices = {"bus": buses, "gen": gens, "branch": lines}
    return "".join(f"mpc.{name} = [{'; '.join(rows)}];\n" for name, rows in matrices.items())


def as_pandapower():
    import pandapower

    net = pandapower.create_empty_network()
    pandapower.create_buses(net, len(LOADS), 20)
    pandapower.create_loads(net, range(len(LOADS)), LOADS)
    for ends in LINES:
        pandapower.create_line(net, *ends, 1, "NAYY 4x50 SE")
    for bus, on, least, most in GENERATORS:
        limits = {"min_p_mw": least, "max_p_mw": most}
        pandapower.create_gen(net, bus, 0, slack=bus == 0, in_service=bool(on), **limits)
    return net


def as_pypsa():
    import pypsa

    network = pypsa.Network()
    for bus, load in enumerate(LOADS):
        network.add("Bus", str(bus))
        network.add("Load", str(bus), bus=str(bus), p_set=load)
    for at, (u, v) in enumerate(LINES):
        network.add("Line", str(at), bus0=str(u), bus1=str(v))
    for bus, on, least, most in GENERATORS:
        given = {"p_nom": most or -least, "sign": -1 if least else 1, "active": bool(on)}
        network.add("Generator", str(bus), bus=str(bus), control="PV" if bus else "Slack", **given)
    return network


def losses(graph):
    store = cutstore.build(graph, supply="auto", max_value=2, minimal=True)
    return {tuple(sorted(map(int, cut.side))): cut.lost for cut in store}


def supply(graph, kind="auto"):
    return set(map(int, cutstore.build(graph, supply=kind).supply))


def notes(graph):
    return " ".join(cutstore.read_graph(graph).notes)


def test_matpower(read):
    graph = read(as_matpower())
    assert losses(graph) == LOSSES
    assert "generators cannot produce: 1 (2)" in notes(graph)
    assert "supply as the reference, though they state no output: 1 (0)" in notes(graph)
    assert "Dispatchable loads, which are left out of supply and demand: 1" in notes(graph)
    assert supply(read(as_matpower().replace("2 0 0 0 0 1 100", "2 7 0 0 0 1 100"))) == {0, 2, 3}
    with pytest.raises(cutstore.InputError, match="None of its generators can produce"):
        supply(read(as_matpower([(0, 0, 0, 9), (2, 1, 0, 0)])))


@pytest.mark.heavy
def test_the_same_grid_loses_the_same_through_all_three(read):
    assert losses(read(as_matpower())) == losses(as_pandapower()) == losses(as_pypsa()) == LOSSES


@pytest.mark.heavy
def test_the_condenser_of_the_reliability_test_system():
    from pandapower.networks import case24_ieee_rts

    store = cutstore.build(case24_ieee_rts(), supply="auto", max_value=2)
    assert store.lookup([13]).lost == 194


@pytest.mark.heavy
def test_pandapower_demand_is_what_its_power_flow_draws():
    import pandapower

    net = pandapower.create_empty_network()
    pandapower.create_buses(net, 2, 20)
    pandapower.create_ext_grid(net, 0)
    pandapower.create_switch(net, 0, 1, "b")
    pandapower.create_load(net, 1, 5, scaling=0.5)
    pandapower.create_motor(net, 1, 2, 0.9, efficiency_percent=80, loading_percent=50, scaling=3)
    pandapower.create_motor(net, 1, 100, 0.9, in_service=False)
    pandapower.create_ward(net, 1, 3, 0, 0.25, 0)
    pandapower.create_xward(net, 1, 7, 0, 0.5, 0, 0, 1, 1)
    pandapower.runpp(net, numba=False)
    lost = cutstore.build(net, supply="auto").outage(["switch 0"]).lost
    assert lost == pytest.approx(net.res_ext_grid.p_mw[0]) == 17


@pytest.mark.heavy
def test_pandapower_converters_and_what_is_left_out():
    import pandapower

    net = as_pandapower()
    pandapower.create_bus_dc(net, 100)
    pandapower.create_vsc(net, 1, 0, 0.1, 5, 0.1, control_mode_ac="slack")
    pandapower.create_vsc(net, 4, 0, 0.1, 5, 0.1)
    pandapower.create_sgen(net, 5, 3)
    pandapower.create_storage(net, 5, 1, 4)
    net.line.loc[0, "parallel"] = 2
    with pytest.warns(cutstore.CutstoreWarning, match="`parallel` above 1: 1"):
        graph = cutstore.read_graph(net)
    assert (supply(graph), supply(graph, "slack")) == ({0, 1, 3}, {0, 1})
    assert "Static generators" in notes(graph) and "Storage units" in notes(graph)


@pytest.mark.heavy
def test_pandapower_files_of_earlier_versions(read):
    import pandapower

    net = as_pandapower()
    document = json.loads(pandapower.to_json(net))
    assert (
        losses(read(json.dumps(document | {"_object": json.dumps(document["_object"])}))) == LOSSES
    )
    # Version 1 counted in kW, and generation as negative.
    net.load = net.load[["bus", "scaling", "in_service"]].assign(p_kw=net.load.p_mw * 1e3)
    net.gen = net.gen[["bus", "scaling", "in_service"]].assign(p_kw=[-1, 0, 0, -5e4, 0])
    net.gen["min_p_kw"] = [0, 0, -8e4, 0, 0]
    tables = json.loads(pandapower.to_json(net))["_object"]
    first = {name: tables[name] for name in ("bus", "line", "load", "gen")} | {"version": 1.6}
    assert losses(read(json.dumps(first))) == LOSSES


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("given", "is_supply"),
    [
        ({"p_nom": 5}, True),
        ({"p_nom": 0}, False),
        ({"p_nom_extendable": True}, True),
        ({"p_nom": 5, "p_nom_extendable": True, "p_nom_max": 0}, False),
        ({"p_nom": 5, "p_max_pu": 0}, False),
        ({"p_nom": 5, "p_max_pu": [0, 0]}, False),
        ({"p_nom": 5, "p_max_pu": [0, 0.4]}, True),
        ({"p_nom": 5, "p_max_pu": 0, "p_min_pu": -1}, False),
        ({"p_nom": 5, "e_sum_max": 0}, False),
        ({"p_nom": 5, "sign": -1}, False),
        ({"p_set": 3}, True),
        ({"p_nom": 5, "carrier": "load_shedding"}, False),
        ({"p_nom": 5, "carrier": "watershed hydro"}, True),
    ],
)
def test_pypsa_generators(given, is_supply):
    network = as_pypsa()
    network.set_snapshots([0, 1])
    network.add("Generator", "new", bus="1", **given)
    assert (1 in supply(network)) == is_supply


@pytest.mark.heavy
def test_pypsa_shedding_storage_and_double_circuits():
    network = as_pypsa()
    network.optimize.add_load_shedding()
    network.add("StorageUnit", "battery", bus="5", p_nom=5)
    assert losses(network) == LOSSES
    assert "load shedding, which are no supply: 6" in notes(network)
    assert "Storage units and stores" in notes(network)
    network.lines.loc["5", "num_parallel"] = 2
    with pytest.warns(cutstore.CutstoreWarning, match="weight='num_parallel'"):
        assert cutstore.min_cut(network, weight="num_parallel").value == 2


@pytest.mark.heavy
def test_pypsa_loads_are_averaged_over_time():
    network = as_pypsa()
    network.set_snapshots([0, 1])
    network.snapshot_weightings.loc[:, "generators"] = [9, 1]
    network.loads_t.p_set["5"] = [10, 100]
    assert losses(network)[5,] == 19
    network.set_investment_periods([2030, 2040])
    network.investment_period_weightings["years"] = [3, 1]
    network.loads_t.p_set["5"] = [10, 100, 59, 59]
    assert losses(network)[5,] == 29 and "Investment periods" in notes(network)


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("kind", "given", "direction"),
    [
        ("Link", {}, 1),
        ("Link", {"p_min_pu": -1}, 0),
        ("Link", {"p_min_pu": -1, "p_max_pu": 0}, -1),
        ("Link", {"p_set": -4}, 0),
        ("Process", {}, 1),
        ("Process", {"rate0": 1, "rate1": -1}, -1),
    ],
)
def test_pypsa_links_and_processes_have_a_direction(build, kind, given, direction):
    network = as_pypsa()
    network.add(kind, "x", bus0="0", bus1="5", p_nom=9, **given)
    graph = stored_graph(build(network, supply="auto")).graph
    assert graph.edges[-1] == ("0", "5", 1, f"{kind} x")
    assert (0 if graph.one_way is None else graph.one_way[-1]) == direction


@pytest.mark.heavy
def test_a_pypsa_link_with_several_ports_fails_as_a_whole(build):
    network = as_pypsa()
    network.add("Bus", ["heat", "steam"])
    network.add("Load", ["heat", "steam"], bus=["heat", "steam"], p_set=[3, 4])
    ports = {"bus0": "0", "bus1": "heat", "bus2": "steam", "bus3": "3"}
    network.add("Link", "chp", p_nom=9, efficiency3=-0.1, **ports)
    network.lines["tower"] = "T"
    for store in (build(network, supply="auto"), build(network, supply="auto", group="tower")):
        outage = store.outage(["Link chp"])
        assert outage.lost == store.outage(groups=["Link chp"]).lost == 7
        assert [edge[:2] for edge in outage.edges] == [("0", "heat"), ("0", "steam"), ("3", "heat")]
    with pytest.raises(cutstore.InputError, match="Unknown edge 'T'"):
        store.outage(["T"])


@pytest.mark.heavy
def test_pypsa_scenarios_collections_and_the_new_api():
    import pypsa

    with pypsa.option_context("api.new_components_api", True):
        assert losses(as_pypsa()) == LOSSES
    with pytest.raises(cutstore.InputError, match="collection"):
        losses(pypsa.NetworkCollection([as_pypsa()]))
    network = as_pypsa()
    network.set_scenarios({"dry": 0.5, "wet": 0.5})
    with pytest.raises(cutstore.InputError, match=r"scenarios.*get_scenario\('dry'\)"):
        losses(network)
    assert losses(network.get_scenario("dry")) == LOSSES


@pytest.mark.parametrize(
    ("table", "warns"),
    [
        ("mpc.switch = [2 3 0 0 1 100 1]", True),
        ("mpc.pst = zeros(2, 9)", True),
        ("mpc.couplers = [2 3 1; 4 5 1];\nmpc.couplers(1, 3) = 0", True),
        ("mpc.cables = {\n2 3 'north'\n}", True),
        ("mpc.sssc = []", False),
        ("mpc.gencost = [2 1 0 2 5 0]", False),
        ("mpc.ne_branch = [2 3 0.1]", False),
        ("mpc.shunts = [2 3 1; 4 99 1]", False),
        ("chosen = [1 2 3]", False),
    ],
)
def test_matpower_tables_that_connect_buses_and_are_not_read(read, recwarn, table, warns):
    assert read(f"{as_matpower()}{table};\n").edge_count == len(LINES)
    name = repr(table.split()[0].removeprefix("mpc."))
    assert [name in str(each.message) for each in recwarn] == [True] * warns


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("kind", "given"),
    [
        ("Link", {}),
        ("Link", {"p_max_pu": 0}),
        ("Link", {"p_max_pu": [0, 0]}),
        ("Link", {"p_max_pu": [0, 1]}),
        ("Link", {"p_nom": 0}),
        ("Link", {"p_nom": 0, "p_nom_extendable": True}),
        ("Link", {"p_nom_extendable": True, "p_nom_max": 0}),
        ("Link", {"p_nom_extendable": True, "p_nom_set": 0}),
        ("Link", {"p_set": 0}),
        ("Link", {"p_set": [0, float("nan")]}),
        ("Link", {"p_set": [0, 2]}),
        ("Link", {"efficiency": 0}),
        ("Process", {}),
        ("Process", {"p_max_pu": 0}),
        ("Process", {"rate1": 0}),
    ],
)
def test_a_pypsa_link_is_an_edge_if_the_optimiser_can_use_it(recwarn, kind, given):
    import pypsa

    network = pypsa.Network(snapshots=[0, 1])
    network.add("Bus", ["a", "b"])
    network.add("Generator", ["a", "b"], bus=["a", "b"], p_nom=9)
    network.generators["marginal_cost"] = [1.0, 100.0]
    network.add("Load", "town", bus="b", p_set=5)
    network.add(kind, "x", bus0="a", bus1="b", **{"p_nom": 9} | given)
    assert cutstore.read_graph(network, keep_inactive=True).edge_count == 1
    edges = cutstore.read_graph(network).edge_count
    assert sum(f"'{kind} x'" in str(each.message) for each in recwarn) == 1 - edges
    assert network.optimize(log_to_console=False) == ("ok", "optimal")
    assert edges == (network.generators_t.p["b"].min() < 4.9)


@pytest.mark.heavy
def test_pypsa_buses_that_were_never_placed():
    network = as_pypsa()
    assert cutstore.read_graph(network).coordinates is None
    network.buses["x"] = [0.0, 1, 2, 3, 4, 5]
    points = cutstore.read_graph(network).coordinates
    assert points[1:, 0].tolist() == [1, 2, 3, 4, 5] and all(map(math.isnan, points[0]))


@pytest.mark.heavy
@pytest.mark.filterwarnings("ignore:Branches with")
def test_a_branch_that_states_no_circuits_is_one():
    import pandapower

    net, network = as_pandapower(), as_pypsa()
    net.line.loc[5, "parallel"] = network.lines.loc["5", "num_parallel"] = 2
    pandapower.create_switch(net, 1, 5, "b")
    pandapower.create_impedance(net, 1, 3, 0.1, 0.1, 1)
    pandapower.create_transformer3w(net, 0, 1, 2, "63/25/38 MVA 110/20/10 kV")
    network.add("Link", "x", bus0="1", bus1="5", p_nom=9)
    for grid, column, others in ((net, "parallel", 5), (network, "num_parallel", 1)):
        weights = [edge.weight for edge in cutstore.read_graph(grid, weight=column).edges]
        assert weights == [1] * 5 + [2] + [1] * others


@pytest.mark.heavy
def test_pandapower_json_tells_names_from_python_objects(read):
    import pandapower

    net = as_pandapower()
    pandapower.create_sgen(net, 2, 0.1, name="pv_module_1")
    net.sgen["pv_module"], net.sgen["remark"] = "_module", "pv_module of first_class"
    assert losses(read(pandapower.to_json(net))) == LOSSES
    net.sgen["remark"] = [[{"_module": "decimal", "_class": "Decimal", "_object": "1"}]]
    with pytest.raises(cutstore.InputError, match="'sgen' holds Python objects"):
        read(pandapower.to_json(net))
