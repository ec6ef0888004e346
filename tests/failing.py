"""Small random networks with vertices and groups that fail, and brute force on them."""

import itertools
import random
from typing import NamedTuple

import networkx as nx
import pandas as pd

import cutstore


class Case(NamedTuple):
    edges: list  # (u, v, weight); an edge's id is its place
    groups: dict
    supply: list | None
    demand: dict
    store: cutstore.CutStore

    def elements(self, kinds=("edge", "vertex", "group")):
        names = {"edge": range(len(self.edges)), "vertex": self.demand, "group": self.groups}
        return [(kind, name) for kind in names if kind in kinds for name in names[kind]]

    def parts(self, failed):
        """The components of what survives."""
        rows = {name for kind, name in failed if kind == "edge"}
        rows.update(row for kind, name in failed if kind == "group" for row in self.groups[name])
        graph = nx.Graph(e[:2] for row, e in enumerate(self.edges) if e[2] and row not in rows)
        graph.add_nodes_from(self.demand)
        graph.remove_nodes_from(name for kind, name in failed if kind == "vertex")
        return list(nx.connected_components(graph))

    def islands(self, failed):
        parts, order = self.parts(failed), self.store.vertices
        if self.supply:
            return [part for part in parts if part.isdisjoint(self.supply)]
        return sorted(parts, key=lambda part: (-len(part), min(map(order.index, part))))[1:]

    def lost(self, failed):
        gone = [name for kind, name in failed if kind == "vertex"]
        return sum(map(self.demand.get, itertools.chain(gone, *self.islands(failed))))

    def harm(self, failed, pair=None):
        """What the failures achieve: vertices cut off from supply, or pairs parted."""
        if self.supply and not pair:
            return set().union(*self.islands(failed))
        sides = itertools.permutations(self.parts(failed), 2)
        parted = {ends for one, other in sides for ends in itertools.product(one, other)}
        return parted & {pair} if pair else parted


def random_case(seed, supplied, vertices=7, extra=5, **options):
    """With parallel edges, loops, edges of weight 0 and groups that overlap."""
    rng = random.Random(seed)
    count = rng.randint(3, vertices)
    names = rng.sample(range(count), count)
    edges = [(names[rng.randrange(at)], names[at], rng.choice([1, 3])) for at in range(1, count)]
    edges += [
        (rng.randrange(count), rng.randrange(count), rng.choice([0, 1, 1, 1, 2]))
        for _ in range(rng.randint(0, extra))
    ]
    groups = {f"g{at}": rng.sample(range(len(edges)), 2) for at in range(rng.randint(1, 2))}
    frame = pd.DataFrame(edges, columns=["source", "target", "weight"])
    frame["duct"] = [[name for name in groups if row in groups[name]] for row in frame.index]
    supply = rng.sample(range(count), rng.randint(1, 2)) if supplied else None
    demand = {vertex: rng.choice([0, 1, 5, 20]) for vertex in range(count)}
    store = cutstore.build(
        frame, group="duct", supply=supply, demand=demand, duplicates="parallel", **options
    )
    return Case(edges, groups, supply, demand, store)
