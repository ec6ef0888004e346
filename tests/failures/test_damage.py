"""What many failures at once cut off, whether searches settle it or a pass over all edges does."""

import random

import networkx as nx
import pytest
from failing import Case
from oracle import weighted

import cutstore
from cutstore.failures.outages.systems import places, system_of
from cutstore.failures.risk.kernels.damage import assess, new_damage
from cutstore.query.elements import Elements
from cutstore.runtime.jit import kernel
from cutstore.store import stored_graph


@kernel
def assess_one(system, damage, failed):
    return assess(system, damage, failed, len(failed))


@pytest.mark.parametrize("supply", [None, [0, 300]])
def test_the_islands_are_those_that_networkx_finds(supply):
    rng, edges = random.Random(0), weighted(nx.hexagonal_lattice_graph(26, 26))
    demand = {vertex: rng.randint(0, 9) for vertex in range(1456)}
    store = cutstore.build(edges, supply=supply, demand=demand)
    case, elements = Case(edges, {}, supply, demand, store), Elements(stored_graph(store).graph)
    system = system_of(elements)
    damage, place, searched = new_damage(system), places(system.names, elements.count), set()
    for count in rng.choices([2, 45, 60, 200], k=24):
        rows, vertices = rng.sample(range(count * 6), count), rng.sample(range(60), 2)
        numbers = rows + [len(edges) + store.vertices.index(vertex) for vertex in vertices]
        searched.add(bool(assess_one(system, damage, place[numbers])))
        failed = [("edge", row) for row in rows] + [("vertex", vertex) for vertex in vertices]
        cut_off = set().union(*case.islands(failed))
        now = damage.parts.now
        assert (now["size"], now["lost"]) == (len(cut_off), sum(map(demand.get, cut_off)))
    assert searched == {True, False}
