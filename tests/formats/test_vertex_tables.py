"""Rows of a vertex table that are out of service: generators, loads, or the vertices themselves."""

import pandas as pd
import pytest

import cutstore

pytestmark = pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")

RING = [(1, 2), (2, 3), (3, 4), (4, 1)]
RING_AS_TEXT = "from,to\n1,2\n2,3\n3,4\n4,1\n"
RING_AS_MATRIX = ",1,2,3,4\n1,0,1,0,1\n2,1,0,1,0\n3,0,1,0,1\n4,1,0,1,0\n"
UNITS = "ID;bus;{};Pmax\nG1;1;1;20\nG2;3;0;20\nG3;2;1;0\n"


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text)
        return tmp_path / "table.csv"

    return write


@pytest.mark.parametrize("name", ["status", "GEN_STATUS", "u", "Online"])
def test_a_status_warns_until_it_is_named(read, table, name):
    units = table(UNITS.format(name))
    with pytest.warns(cutstore.CutstoreWarning, match=f"'{name}' of the vertex.*in_service="):
        assert cutstore.build(RING, vertices=units, supply="Pmax").supply == {1, 3}
    options = {"vertices": units, "in_service": name}
    graphs = [read(text, **options) for text in (RING_AS_TEXT, RING_AS_MATRIX)]
    graphs += [cutstore.read_graph(each, **options) for each in (iter(RING), pd.DataFrame(RING))]
    for graph in graphs:
        store = cutstore.build(graph, supply="Pmax")
        assert (store.supply, len(store.vertices), store.min_cut_value) == ({1}, 4, 2)


def test_a_status_warns_only_if_it_may_say_no(table):
    cutstore.read_graph(RING, vertices=table("name,bus,Pmax,status,state\nG,1,5,1,Ohio\n"))
    for rows in ("G,1,5,0\n", "G,1,5,operating\nH,2,5,retired\n"):
        with pytest.warns(cutstore.CutstoreWarning, match="looks like a status"):
            cutstore.read_graph(RING, vertices=table("name,bus,Pmax,status\n" + rows))


def test_the_named_column_may_be_in_either_table_or_both(read, table):
    edges = "from,to,status\n1,2,1\n2,3,1\n3,4,1\n4,1,0\n"
    for columns, supply in (("status", {1}), ("active", {1}), ("floor", {1, 3})):
        graph = read(edges, vertices=table(UNITS.format(columns)), in_service="status")
        assert (graph.edge_count, cutstore.build(graph, supply="Pmax").supply) == (3, supply)
    both = table("name,bus,Pmax,status,active\nF,1,5,1,1\nG,2,5,0,1\nH,3,5,1,0\n")
    graph = read(edges, vertices=both, in_service="status")
    assert cutstore.build(graph, supply="Pmax").supply == {1}
    with pytest.raises(cutstore.InputError, match="'statsu', but neither the edges nor the vertex"):
        read(RING_AS_TEXT, vertices=both, in_service="statsu")


def test_an_idle_device_keeps_its_bus_and_its_place(table):
    units = table("name,bus,p_max,in_service,x,y\nG1,1,20,True,1,2\nG2,4,20,False,3,4\n")
    graph = cutstore.read_graph(RING, vertices=units)
    assert (graph.edge_count, graph.coordinates[3].tolist()) == (4, [3, 4])
    assert cutstore.build(graph, supply="p_max").supply == {1}


@pytest.mark.parametrize("header", ["bus,p_mw,active", "bus,fuel,active"])
def test_one_sign_of_devices_leaves_a_doubt(table, header):
    with pytest.warns(cutstore.CutstoreWarning, match="taken for generators or loads"):
        graph = cutstore.read_graph(RING, vertices=table(f"{header}\n1,5,1\n2,5,1\n3,5,1\n4,5,0\n"))
    assert graph.vertex_count == 4


@pytest.mark.parametrize("header", ["bus,kV,active", "id,p_mw,active", "node,lon,in_service"])
def test_a_table_of_the_vertices_themselves_leaves_one_out(table, header):
    graph = cutstore.read_graph(RING, vertices=table(f"{header}\n1,5,1\n2,5,1\n3,5,1\n4,5,0\n"))
    assert graph.vertices == (1, 2, 3)


@pytest.mark.heavy
@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
def test_the_tables_of_pandapower_say_what_its_power_flow_does():
    import pandapower

    net = pandapower.create_empty_network()
    pandapower.create_buses(net, 4, 20)
    pandapower.create_ext_grid(net, 0)
    for bus in range(3):
        pandapower.create_switch(net, bus, bus + 1, "b")
    pandapower.create_loads(net, range(4), [0, 2, 4, 8], in_service=[True, True, False, True])
    pandapower.runpp(net, numba=False)
    edges = list(zip(net.switch.bus, net.switch.element, strict=True))
    store = cutstore.build(edges, vertices=net.load, supply=[0], demand="p_mw")
    assert store.outage([0]).lost == pytest.approx(net.res_ext_grid.p_mw[0]) == 10
