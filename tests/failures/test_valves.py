"""What a table of valves says of each, and what the answer to a break tells a crew."""

import json
import random

import pandas as pd
import pytest

import cutstore
from cutstore.cli import app

PIPES = ("p1 R A", "p2 A B", "p3 B C", "p4 A D", "p5 D C")
LOOP = (
    "[JUNCTIONS]\nA 0 1\nB 0 2\nC 0 4\nD 0 8\n[RESERVOIRS]\nR 50\n[OPTIONS]\nUnits LPS\n[PIPES]\n"
)
LOOP += "".join(f"{pipe} 100 100 100\n" for pipe in PIPES)


@pytest.fixture
def loop(read, build, tmp_path):
    def run(valves, **options):
        (tmp_path / "loop.inp").write_text(LOOP)
        (tmp_path / "valves.csv").write_text(valves)
        return build(
            tmp_path / "loop.inp", supply="auto", valves=tmp_path / "valves.csv", **options
        )

    return run


def printed(capsys, store, *words):
    app(["outage", str(store.path), *words], standalone_mode=False)
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("column", "opened", "closed"),
    [
        ("status", "open", "Closed"),
        ("Normal State", "", "NC"),
        ("closed", 0, 1),
        ("is_open", "y", "n"),
    ],
)
def test_a_closed_valve_takes_its_link_out_of_service(loop, column, opened, closed):
    table = f"link,node,{column}\np2,A,{opened}\np3,B,{opened}\np5,D,{closed}\np4,A,{opened}\n"
    store = loop(table)
    assert store.outage(breaks=["p2"]).lost == 6 and store.min_cut_value == 1
    assert not any("Warning" in note for note in store.info()["notes"])
    assert loop(table, keep_inactive=True).outage(breaks=["p2"]).lost == 2


def test_an_unclear_status_earns_a_warning_with_safe_advice(loop):
    with pytest.warns(cutstore.CutstoreWarning, match="holds '0'.*Write closed"):
        loop("link,node,status\np2,A,0\n")


def test_a_break_names_the_valves_and_tells_own_demand_from_that_behind(loop, capsys):
    store = loop("id,link,node,status\nV17,p2,A,\n,p3,B,\nV19,p5,D,closed\n")
    assert store.outage(breaks=["p2"]).valve_ids == ("V17", None)
    lines = printed(capsys, store, "--break", "p2").splitlines()
    assert lines[0].startswith("Losing segment p2 (1 link) ")
    assert lines[0].endswith("6 LPS, of which 2 within the valves and 4 behind them.")
    assert lines[-2:] == ["  V17 on p2 beside A", "  on p3 beside B"]
    assert json.loads(printed(capsys, store, "--break", "p2", "--json"))["valve_ids"][0] == "V17"


def test_a_source_within_the_valves_is_named_after_them(loop, capsys):
    store = loop("link,node\np2,A\np4,A\n")
    assert (
        "supply lies within the valves: R."
        in printed(capsys, store, "--break", "p1").splitlines()[-1]
    )
    assert "supply" not in printed(capsys, store, "--break", "p2")


def test_the_throttle_control_valves_of_the_model(read, build, capsys):
    model = (
        "[JUNCTIONS]\nA 0 1\nB 0 0\nC 0 4\n[RESERVOIRS]\nR 50\n[PIPES]\np1 R A 9 99 99\n"
        "p2 B C 9 99 99\n[VALVES]\nG1 A B 99 TCV 0 0\n"
    )
    store = build(read(model, "model.inp"), supply="auto", valves="auto")
    assert store.outage(breaks=["p2"]).lost == 4
    assert "Close 1 valve:\n  G1 beside A" in printed(capsys, store, "--break", "p2")
    with pytest.raises(cutstore.InputError, match="but the input has none"):
        build(read(LOOP, "loop.inp"), valves="auto")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        ("\0\0\x27\x0a and so on", "part of a shapefile"),
    ],
)
def test_a_map_layer_is_refused_by_name(read, tmp_path, content, kind):
    (tmp_path / "layer").write_bytes(content.encode())
    with pytest.raises(cutstore.InputError, match=f"It is {kind}.*columns link and node"):
        cutstore.build(read(LOOP, "loop.inp"), valves=tmp_path / "layer")


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("with_valves", [False, True])
def test_build_and_risk_take_the_same_probabilities_alike(seed, with_valves):
    rng = random.Random(seed)
    pipes = [(rng.randrange(v), v) for v in range(1, 7)] + [(0, 6), (2, 5)]
    links = pd.DataFrame(pipes, columns=["from", "to"])
    links["duct"] = ["x", "y", *(rng.choice(["x", "y", ""]) for _ in pipes[2:])]
    ends = [(row, vertex) for row, pipe in enumerate(pipes) for vertex in pipe]
    valves = pd.DataFrame(rng.sample(ends, 9), columns=["link", "node"]) if with_valves else None
    roles = {"supply": [0], "group": "duct", "valves": valves, "duplicates": "parallel"}
    chances = {
        "unavailability": rng.choice([1e-4, 0.02]),
        "vertex_unavailability": rng.choice([1e-3, {3: 0.01}]),
        "group_unavailability": 0.05 if seed % 2 else {"x": 0.05},
    }
    stored = cutstore.build(links, **roles, **chances).risk()
    given = cutstore.build(links, **roles).risk(**chances)
    assert (stored.split, stored.lost) == (given.split, given.lost) and stored.lost.value
    assert stored.elements() == given.elements()


def test_one_probability_for_groups_warns_if_there_are_only_segments(loop):
    store = loop("link,node\np2,A\np4,A\n")
    with pytest.warns(cutstore.CutstoreWarning, match="no groups"):
        assert store.risk(1e-4, groups=0.05).lost == store.risk(1e-4).lost


def test_the_printed_downtimes_leave_out_vertices_without_demand(build, capsys):
    store = build([("s", "town"), ("town", "stub")], supply=["s"], demand={"town": 5})
    app(["risk", str(store.path), "--unavailability", "0.01"], standalone_mode=False)
    assert capsys.readouterr().out.partition("included):")[2].split() == ["5,260", "town"]
    assert store.risk(0.01).vertices(1)[0].vertex == "stub"
