"""Which links of a water network can carry, and what feeds it and draws from it."""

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
