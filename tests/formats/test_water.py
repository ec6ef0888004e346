"""Which links of a water network can carry, and what feeds it and draws from it."""

import math

import pytest
from samples import WATER

import cutstore
from cutstore.store import stored_graph

pytestmark = pytest.mark.filterwarnings("ignore:One-way links")

# R feeds J1 by P0. J2 hangs from J1 by P1 and by the link X, which each test describes.
BASE = """[JUNCTIONS]
J1 0 10
J2 0 20
[RESERVOIRS]
R 100
[PIPES]
P0 R J1 100 12 100
P1 J1 J2 100 12 100
[PATTERNS]
off 0 0
sometimes 0 1
[OPTIONS]
Units CMH
"""
CLOSED_PIPE = "[PIPES]\nX J1 J2 100 12 100 0 Closed\n"
PUMP = "[PUMPS]\nX J1 J2 POWER 5 "
RULE = CLOSED_PIPE + "[RULES]\nRULE 1\nIF SYSTEM TIME > 1\n"
CLOSE_P1 = "THEN PIPE P1 STATUS IS CLOSED\n"
ABSENT, TWO_WAY, ONE_WAY = "absent", "two-way", "one-way"
LINKS = [
    (CLOSED_PIPE, ABSENT),
    (CLOSED_PIPE + "[STATUS]\nX Open", TWO_WAY),
    (CLOSED_PIPE + "[CONTROLS]\nLINK X OPEN AT TIME 1", TWO_WAY),
    (CLOSED_PIPE + "[CONTROLS]\nLINK X CLOSED AT TIME 1", ABSENT),
    (RULE + "AND PIPE X STATUS IS OPEN\n" + CLOSE_P1, ABSENT),
    (RULE + CLOSE_P1 + "AND PIPE X STATUS IS OPEN", TWO_WAY),
    (RULE + CLOSE_P1 + "ELSE PIPE X STATUS IS OPEN", TWO_WAY),
    (RULE + "THEN PIPE X STATUS IS CLOSED", ABSENT),
    ("[PIPES]\nX J1 J2 100 12 100 0 CV", ONE_WAY),
    (PUMP, ONE_WAY),
    (PUMP + "SPEED 0", ABSENT),
    (PUMP + "\n[STATUS]\nX 0", ABSENT),
    (PUMP + "\n[STATUS]\nX Closed", ABSENT),
    (PUMP + "SPEED 0\n[STATUS]\nX 0.8", ONE_WAY),
    (PUMP + "PATTERN off", ABSENT),
    (PUMP + "PATTERN sometimes\n[STATUS]\nX Closed", ONE_WAY),
    (PUMP + "SPEED 0\n[CONTROLS]\nLINK X 1.2 AT TIME 1", ONE_WAY),
    (PUMP + "SPEED 0\n[CONTROLS]\nLINK X 0 AT TIME 1", ABSENT),
    ("[VALVES]\nX J1 J2 12 PRV 30 0", ONE_WAY),
    ("[VALVES]\nX J1 J2 12 PSV 30 0\n[STATUS]\nX 0", ONE_WAY),
    ("[VALVES]\nX J1 J2 12 PRV 30 0\n[STATUS]\nX Open", TWO_WAY),
    ("[VALVES]\nX J1 J2 12 TCV 30 0", TWO_WAY),
    ("[VALVES]\nX J1 J2 12 TCV 30 0\n[STATUS]\nX Closed", ABSENT),
]
# What EPANET accepts, and WNTR refuses or reads otherwise.
SPELLINGS = [
    ("[PIPES]\nX J1 J2 100 12 100\n[STATUS]\nX 0", TWO_WAY),
    (CLOSED_PIPE + "[STATUS]\nX 1", ABSENT),
    (CLOSED_PIPE + "[STATUS]\nX Opened", TWO_WAY),
    (CLOSED_PIPE + "[CONTROLS]\nLINK X 1 AT TIME 0", TWO_WAY),
    (CLOSED_PIPE + "[CONTROLS]\nLINK X CLOSED. AT TIME 0", ABSENT),
    ("[PIPE]\nX J1 J2 100 12 100 0 Closed.\n", ABSENT),
    ("[PIPES]\nX J1 J2 100 12 100\n[STAT]\nX Closed", ABSENT),
    ("[PIPES]\nX J1 J2 100 12 100 0 CValve", ONE_WAY),
    ("[CURVES]\nC 9 9\n[PUMPS]\nX J1 J2 HEAD C SPEE 0", ABSENT),
    ("[CURVES]\nC 9 9\n[PUMPS]\nX J1 J2 HEAD C SPEE 1", ONE_WAY),
    (PUMP + "Patt off", ABSENT),
    ("[VALV]\nX J1 J2 12 PRValve 300 0", ONE_WAY),
    ("[CURVES]\nC 0 0\nC 9 1\n[VALVES]\nX J1 J2 12 GPV C 0\n[STATUS]\nX Closed", ABSENT),
]
DEMANDS = [
    ("PATT sometimes", 10),
    ("Patterns sometimes", 10),
    ("DEMA MULT 3", 60),
    ("Demand Factor 3", 60),
    ("[DEMA]\nMULT 0.5", 10),
]


def state_of_x(graph):
    ids = [edge.id for edge in graph.edges]
    if "X" not in ids:
        return ABSENT
    return TWO_WAY if graph.one_way is None or not graph.one_way[ids.index("X")] else ONE_WAY


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *LINKS,
        (CLOSED_PIPE + "[CONTROLS]\nLINK X OPEN AT TIME 1 DISABLED", ABSENT),
        (RULE + "THEN PIPE X STATUS IS OPEN\nDISABLED", ABSENT),
        (CLOSED_PIPE + "[STATUS]\nW Y Open", TWO_WAY),
        *SPELLINGS,
        ("[PIPES]\nX J1 J2 100 12 100 0 CV\n[STATUS]\nW Y Closed", ONE_WAY),
    ],
)
def test_links_of_a_file(read, text, expected):
    assert state_of_x(read(BASE + text)) == expected


@pytest.mark.heavy
@pytest.mark.parametrize(("text", "expected"), LINKS)
def test_links_of_a_model(tmp_path, text, expected):
    import wntr

    (tmp_path / "net.inp").write_text(f"{BASE}{text}\n[END]\n")
    model = wntr.network.WaterNetworkModel(str(tmp_path / "net.inp"))
    assert state_of_x(cutstore.read_graph(model)) == expected


@pytest.mark.heavy
@pytest.mark.parametrize(("text", "expected"), LINKS)
def test_links_of_a_model_saved_as_json(tmp_path, text, expected):
    import wntr

    (tmp_path / "net.inp").write_text(f"{BASE}{text}\n[END]\n")
    model = wntr.network.WaterNetworkModel(str(tmp_path / "net.inp"))
    wntr.network.write_json(model, str(tmp_path / "net.json"))
    assert state_of_x(cutstore.read_graph(tmp_path / "net.json")) == expected
    assert cutstore.build(tmp_path / "net.json", supply="auto").outage(
        ["P0"]
    ).lost == pytest.approx(30 / 3600)


@pytest.mark.heavy
def test_json_that_wntr_cannot_load(read):
    with pytest.raises(cutstore.InputError, match=r"WNTR cannot load it.*write_inpfile"):
        read('{"version": "wntr-1.3", "nodes": [{}]}')


def flows_in_epanet(folder, text):
    """The flow in each link at the start, by EPANET 2.0 as WNTR ships it."""
    from wntr.epanet.toolkit import ENepanet
    from wntr.epanet.util import EN

    (folder / "net.inp").write_text(f"{BASE}{text}\n[END]\n")
    epanet = ENepanet(version=2.0)
    epanet.ENopen(*(str(folder / f"net.{suffix}") for suffix in ("inp", "rpt", "bin")))
    epanet.ENopenH()
    epanet.ENinitH(0)
    epanet.ENrunH()
    links = range(1, epanet.ENgetcount(EN.LINKCOUNT) + 1)
    flows = [epanet.ENgetlinkvalue(link, EN.FLOW) for link in links]
    epanet.ENcloseH()
    epanet.ENclose()
    return flows


@pytest.mark.heavy
@pytest.mark.parametrize(("text", "expected"), SPELLINGS)
def test_epanet_itself_agrees_on_which_links_carry(tmp_path, text, expected):
    # Of the 20 units that J2 draws, EPANET lets 0.1 seep through a pump whose speed is 0.
    assert (abs(flows_in_epanet(tmp_path, text)[2]) > 1) == (expected != ABSENT)


@pytest.mark.heavy
@pytest.mark.parametrize(("text", "lost"), DEMANDS)
def test_epanet_itself_agrees_on_the_demand(tmp_path, text, lost):
    starts = ("", "\n[TIMES]\nPattern Start 1:00")
    flows = [flows_in_epanet(tmp_path, text + start)[1] for start in starts]
    assert sum(flows) / 2 == pytest.approx(lost, abs=0.01)


@pytest.mark.parametrize(("line", "unit"), [("UNIT lps", "LPS"), ("Units SI", "LPS")])
def test_the_unit_of_flow(read, line, unit):
    assert read(BASE + line).declared.unit == unit


@pytest.mark.heavy
def test_nodes_that_were_never_placed(tmp_path):
    import wntr

    (tmp_path / "net.inp").write_text(f"{BASE}[END]\n")
    model = wntr.network.WaterNetworkModel(str(tmp_path / "net.inp"))
    wntr.network.write_inpfile(model, str(tmp_path / "saved.inp"))
    for unplaced in (model, tmp_path / "saved.inp"):
        assert cutstore.read_graph(unplaced).coordinates is None
    model.get_node("J1").coordinates, model.get_node("J2").coordinates = (0, 1), (2, 3)
    points = cutstore.read_graph(model).coordinates
    assert points[:2].tolist() == [[0, 1], [2, 3]] and all(map(math.isnan, points[2]))


def test_a_numeric_range_of_statuses(read):
    pipes = "".join(f"{name} J1 J2 1 1 1\n" for name in (2, 9, 10, 11, 100))
    graph = read(f"{BASE}[PIPES]\n{pipes}[STATUS]\n9 11 Closed")
    assert [edge.id for edge in graph.edges] == ["P0", "P1", "2", "100"]
    with pytest.raises(cutstore.InputError, match="Line 15 should be a link"):
        read(f"{BASE}[STATUS]\nP1")


@pytest.mark.parametrize(
    ("text", "lost"),
    [
        ("[DEMANDS]\nMULTIPLY 0.5", 10),
        ("Demand Multiplier 3\n[DEMANDS]\nMULTIPLY 0.5\nJ2 8", 4),
        ("[DEMANDS]\nMULTIPLY 0.5\n[OPTIONS]\nDemand Multiplier 3\nDemand Model PDA", 60),
        ("[DEMANDS]\nR 7\nJ2 4 sometimes\nJ2 -1", 1),
        *DEMANDS,
        ("[JUNCTIONS]\nMultnomah 0 1\n[PIPES]\nM J2 Multnomah 1 1 1\n[DEMANDS]\nMultnomah 3", 23),
        ("[END]\n" + "\0" * 2000, 20),
    ],
)
def test_demands(build, read, text, lost):
    assert build(read(BASE + text), supply="auto").outage(["P1"]).lost == lost


@pytest.mark.parametrize(
    ("line", "message"),
    [("J9 1", "undefined junction 'J9'"), ("J2 1 x", "undefined pattern 'x'"), ("J2 a", "'J2'")],
)
def test_a_flawed_demand_stops_only_a_build_with_supply(build, read, line, message):
    graph = read(f"{BASE}[DEMANDS]\n{line}")
    assert "demand cannot be read" in " ".join(build(graph).info()["notes"])
    with pytest.raises(cutstore.InputError, match=message):
        build(graph, supply="auto")


def test_a_junction_of_negative_demand_is_supply(build, read):
    store = build(read(BASE + "[JUNCTIONS]\nW 0 -50\n[PIPES]\nP3 W J2 1 1 1"), supply="auto")
    assert (store.supply, store.outage(["P1"]).lost, store.info()["demand"]) == ({"R", "W"}, 0, 30)


def test_emitters_and_leaks_are_noted(read):
    notes = " ".join(read(BASE + "[EMITTERS]\nJ1 0.5\nJ2 0\n[LEAKAGE]\nP1 1 0\nP0 0 1").notes)
    assert "Emitters, whose flow depends on pressure and is left out of the demand: 1." in notes
    assert "Leaks, whose flow depends on pressure and is left out of the demand: 2." in notes


def test_a_part_with_neither_supply_nor_demand_is_left_out(build, read):
    stub = "[JUNCTIONS]\nS 0 {}\n[PIPES]\nP3 J2 S 1 1 1 0 Closed"
    store = build(read(BASE + stub.format(0)), supply="auto")
    assert store.vertices == ("J1", "J2", "R")
    assert "neither supply nor demand: 1 part with 1 vertex ('S')" in store.info()["notes"][-1]
    with pytest.raises(cutstore.InputError, match=r"no supply for 1 part with 1 vertex \('S'\)"):
        build(read(BASE + stub.format(1) + "\n[JUNCTIONS]\nT 0 0"), supply="auto")


def test_a_name_of_digits_is_found_as_text_and_as_a_number(build, read):
    text = "[JUNCTIONS]\n2 0 5\n3 0 7\n[RESERVOIRS]\n1 9\n[PIPES]\n20 1 2 1 1 1\n30 2 3 1 1 1\n"
    numbers = build(read(text), supply=["1"], demand={"2": 5, "3": 7})
    words = build(read(text + "P 1 X 1 1 1\n[JUNCTIONS]\nX 0 1"), supply=[1])
    for store in (numbers, words):
        for spell in (str, int):
            for edge in (spell(30), (spell(2), spell(3)), (spell(2), spell(3), spell(30))):
                assert store.outage([edge]).lost == 7
            assert store.outage(vertices=[spell(2)]).lost == 12
            assert store.lookup([spell(3)]).lost == 7
        with pytest.raises(cutstore.InputError, match="Unknown edge '030'"):
            store.outage(["030"])


def test_one_way_links_are_stored_and_warned_of(build, read, recwarn):
    assert stored_graph(build(read(WATER))).graph.one_way.tolist() == [0, 1, 0, 1, 0]
    assert not recwarn
    with pytest.warns(cutstore.CutstoreWarning, match="'P2', 'U1'.*two-way.*miss outages"):
        build(read(WATER), supply="auto").verify()
