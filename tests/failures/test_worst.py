"""The worst that some edges can do together, against every set of vertices."""

import json
import math
import random
from pathlib import Path

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
PUMPED = "[JUNCTIONS]\nA 0 1\n[RESERVOIRS]\nR 5\n[PUMPS]\nu R A POWER 9\n"
KINDS = [{}, {"minimal": True}, {"families": True}]
WEIGHTS = [(1,), (1, 1, 2), (1, 5, 5), (0.1, 0.2, 0.3), (1, 1, math.inf)]


@pytest.mark.parametrize("kind", KINDS)
@given(
    st.sampled_from(WEIGHTS).flatmap(lambda w: oracle.graphs(9, w)),
    st.randoms(use_true_random=True),
)
def test_no_set_of_edges_cuts_off_more(kind, edges, rng):
    vertices = sorted(oracle.vertices_of(edges))
    edges = edges if rng.random() < 0.5 else [*edges, *oracle.cycle(len(vertices), edges[0][2])]
    supply, demand = {0, rng.choice(vertices[:-1])}, {v: rng.randint(0, 9) for v in vertices}
    cuts = {side: value for side, value in oracle.all_cuts(edges).items() if not side & supply}
    budgets = sorted({0, *(float(value) for value in cuts.values() if value < math.inf)})[:8]
    store = cutstore.build(edges, supply=supply, demand=demand, max_value=budgets[-1], **kind)
    for budget in budgets:
        sides = [(), *(side for side, value in cuts.items() if value <= oracle.exact(budget))]
        found = store.worst(budget)
        assert found.lost == max(sum(demand[v] for v in side) for side in sides)
        assert sum(oracle.exact(edge.weight) for edge in found.edges) <= oracle.exact(budget)


def test_the_member_of_a_family_that_loses_less_can_be_needed():
    """The supply lies on a ring, and the worse way round holds a spur that is cheap by itself."""
    edges = [("s", "left", 5), ("left", "right", 1), ("right", "s", 5), ("left", "spur", 1)]
    demand = {"spur": 100, "right": 50}
    store = cutstore.build(edges, supply=["s"], demand=demand, max_value=7, families=True)
    assert store.worst().lost == 150


@pytest.mark.parametrize("kind", KINDS[1:])
def test_many_deep_feeders(kind):
    lengths = random.Random(1).sample(range(1, 90), 40)
    edges = [
        ((f, at - 1) if at else "s", (f, at)) for f, n in enumerate(lengths) for at in range(n)
    ]
    store = cutstore.build(edges, supply=["s"], max_value=25, **kind)
    assert store.worst().lost == sum(sorted(lengths)[-25:])


def test_what_is_refused_or_warned_of(read):
    for options in ({}, {"separating": (0, 2)}):
        with pytest.raises(cutstore.InputError, match="supply="):
            cutstore.build(oracle.cycle(5), **options).worst()
    with pytest.raises(cutstore.InputError, match="only the cuts up to 2"):
        cutstore.build(oracle.cycle(5), supply=[0]).worst(3)
    pumped = cutstore.build(read(PUMPED, "model.inp"), supply="auto")
    with pytest.warns(cutstore.CutstoreWarning, match="another set may lose more"):
        pumped.worst()


def test_the_command_has_a_row_for_each_number_of_failures(build, tmp_path):
    edges = [*oracle.cycle(4), (0, 4, 1), (4, 5, 1), (2, 6, 1)]
    path, run = str(build(edges, supply=[0], max_value=9, minimal=True).path), CliRunner().invoke
    first = run(app, ["worst", path, "--max-value", "2"]).stdout.splitlines()[0]
    assert first.startswith("The most that 2 failed edges can cut off is 4 vertices, in 1 island.")
    assert "Only edges fail here" in first
    rows = json.loads(run(app, ["worst", path, "--json"]).stdout)
    assert [(row["max_value"], row["lost"]) for row in rows] == [(1, 2), (2, 4), (3, 6)]
    for suffix in ("csv", "xlsx", "sqlite"):
        assert "Wrote 3" in run(app, ["worst", path, "-o", str(tmp_path / f"w.{suffix}")]).stdout
    town = build(Path(__file__).parents[2] / "examples" / "town.inp", supply="auto")
    assert run(app, ["worst", str(town.path), "-o", str(tmp_path / "w.geojson")]).exit_code == 0
    weighted = build([(0, 1, 2.5), (1, 2, 2)], supply=[0], max_value=1)
    assert run(app, ["worst", str(weighted.path)]).stdout.startswith("No demand can be cut off")
