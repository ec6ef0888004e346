"""The report's search, in a real browser."""

import re
from pathlib import Path

import networkx as nx
import pytest
from oracle import cycle

from cutstore.report import records

pytestmark = pytest.mark.heavy
EXAMPLES = Path(__file__).parents[2] / "examples"


def answer(page, text):
    page.fill("#search", text)
    return page.text_content("#answer")


@pytest.mark.parametrize("kind", ["minimal", "families"])
def test_every_vertex_and_edge_agrees_with_networkx_and_the_listed_cuts(build, show, kind):
    graph = nx.Graph(nx.random_labeled_tree(24, seed=3).edges)
    graph.add_edges_from([(0, 9), (4, 17), (2, 20), (11, 23)])
    page = show(build(graph, supply=[0], max_value=3, **{kind: True}))
    cuts = list(build(graph, supply=[0], max_value=3, minimal=True))
    for vertex in set(graph) - {0}:
        text = answer(page, f"bus {vertex}")
        rest = graph.subgraph(set(graph) - {vertex})
        others = len(rest) - len(nx.node_connected_component(rest, 0))
        assert f"It takes {nx.edge_connectivity(graph, 0, vertex)} edge" in text
        assert f"cuts off {others or 'no'} other vert" in text
    for u, v in graph.edges:
        text = answer(page, f"{v}-{u}")
        own = [cut for cut in cuts if (u in cut.side) != (v in cut.side)]
        assert bool(own) != ("none of the stored cuts" in text)
        if own:
            assert f"smallest has the value {min(cut.value for cut in own)}," in text
            worst = int(re.search(r"loses (?:up to )?(\d+)", text)[1])
            assert worst >= max(cut.lost for cut in own)
            if kind == "minimal":
                assert f"in {len(own)} stored cut" in text
                assert worst == max(cut.lost for cut in own)


def test_an_edge_finds_the_families_that_hold_it(build, show):
    store = build(EXAMPLES / "case57.m", supply="auto", max_value=3, families=True)
    holders = [
        cut
        for cut in store
        if any({*edge[:2]} == {26, 27} for edge in sum(cut.alternatives, cut.edges))
    ]
    page = show(store)
    assert len(holders) == 3 and "It lies in 3 families" in answer(page, "26-27")
    rows = page.locator('#results [data-finding^="cut-"]').all()
    assert {row.get_attribute("data-finding") for row in rows} == {f"cut-{c.id}" for c in holders}
    assert all(row.text_content().startswith("up to ") for row in rows)
    rows[0].click()
    assert page.locator("path.series").count() and "lose no more" in page.text_content("#action")
    short = next(each for each in store.shortfalls() if each.shortfall > each.lost or each.lost)
    text = answer(page, f"#{short.causes[0][1]}")
    assert f"leaves {short.shortfall:g} MW unserved" in text


def test_segments_and_names_that_are_not_there(build, show):
    store = build(EXAMPLES / "town.inp", supply="auto", valves=EXAMPLES / "town_valves.csv")
    page = show(store)
    for outage in store.outages("group"):
        text = answer(page, outage.groups[0])
        assert f"close {len(outage.valves)} valve" in text
        assert not outage.lost or f"{outage.lost:g} LPS is lost" in text
    assert "It is part of segment P-5." in answer(page, "pipe P-5")
    assert "has no vertex, edge, group or segment of that name" in answer(page, "Atlantis")
    assert "These names contain it" in answer(page, "Hospit")
    assert answer(page, "") == "" and page.is_visible("#cuts")


def test_long_names_that_differ_at_the_end(build, show):
    one, other = ("Northern transmission substation " * 5 + end for end in ("east", "west"))
    page = show(build([("a", "b"), ("b", one), (one, "a"), ("a", other)], supply=["a"]))
    assert "It takes 2 edges" in answer(page, one) and "It takes 1 edge" in answer(page, other)
    answer(page, "")
    assert {"east", "west"} <= {each[-4:] for each in page.locator("text").all_text_contents()}


def test_a_stranded_vertex_that_the_build_left_out(build, show):
    store = build([*cycle(4), (7, 8, 1)], supply=[0], largest_component=True)
    assert "no service even now" in answer(show(store), "7")


@pytest.mark.parametrize("complete", [True, False])
def test_a_network_that_is_not_drawn_whole(build, show, monkeypatch, complete):
    if not complete:
        monkeypatch.setattr(records, "MOST_EDGES", 100)
    page = show(build([*cycle(3000), (5, "spur", 1)], max_value=1))
    assert ("It takes 2 edges" if complete else "may still be a weak spot") in answer(page, "1500")
    assert page.locator("path.cut").count() == (2 if complete else 0)
    answer(page, "spur")
    page.click("#results [data-finding]")
    assert page.locator("circle.side title").all_text_contents() == ["spur"]
