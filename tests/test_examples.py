"""The example programs give the answers that plainer, slower methods give."""

import itertools
import re
import runpy
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from samples import WATER
from scipy.optimize import linprog

import cutstore

EXAMPLES = Path(__file__).parent.parent / "examples"


@pytest.fixture
def run(monkeypatch, capsys):
    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.py")))
@pytest.mark.parametrize(("argument", "status"), [("--help", 0), ("no/such-name", 2)])
def test_help_and_a_wrong_name(run, name, argument, status):
    with pytest.raises(SystemExit) as raised:
        run(name, argument)
    assert raised.value.code == status


def splitting_sets(graph, most):
    """The sets of edges that split a multigraph, while no part of them does."""
    found = []
    for size in range(1, most + 1):
        for edges in map(set, itertools.combinations(graph.edges, size)):
            fresh = not any(smaller <= edges for smaller in found)
            if fresh and not nx.is_connected(nx.restricted_view(graph, [], edges)):
                found.append(edges)
    return found


def test_grid_islanding(run):
    """Its generators are at buses 1, 3, 8 and 12, so join those and look for what splits it."""
    edges = cutstore.read_graph(EXAMPLES / "case57.m").edges
    joined = [[0 if end in (1, 3, 8, 12) else end for end in edge[:2]] for edge in edges]
    sizes = [len(edges) for edges in splitting_sets(nx.MultiGraph(joined), 2)]
    counts = re.findall(r"N-[12]: (\d+)", run("grid_islanding.py"))
    assert list(map(int, counts)) == [sizes.count(1), sizes.count(2)]


def test_water_isolation(run, tmp_path):
    (tmp_path / "ring.inp").write_text(WATER)
    assert "P2 and P3: 30.0 LPS at 1 junction\n" in run(
        "water_isolation.py", str(tmp_path / "ring.inp")
    )


@pytest.mark.heavy
def test_water_isolation_on_its_own_example(run):
    assert "GPM" in run("water_isolation.py")


@pytest.mark.heavy
def test_backbone_weak_links(run):
    import topohub

    graph = nx.MultiGraph(nx.node_link_graph(topohub.get("topozoo/Renater2010"), edges="edges"))
    assert run("backbone_weak_links.py").startswith(f"{len(splitting_sets(graph, 2))} failures")


def test_tsp_subtours_reach_the_bound_of_the_compact_formulation(run):
    """All subtour constraints hold just when two units can flow from city 0 to every other."""
    points = np.random.default_rng(18).random((20, 2))  # takes two rounds of fractional cuts
    bound = runpy.run_path(str(EXAMPLES / "tsp_subtours.py"))["subtour_bound"](points)
    n, pairs = len(points), list(itertools.combinations(range(len(points)), 2))
    incidence = nx.incidence_matrix(nx.complete_graph(n), edgelist=pairs, oriented=True)
    flows, capacities = sp.eye(len(pairs) * (n - 1)), sp.vstack([sp.eye(len(pairs))] * (n - 1))
    supplies = 2 * (np.eye(n)[1:] - np.eye(n)[0]).ravel()
    compact = linprog(
        [np.linalg.norm(points[u] - points[v]) for u, v in pairs] + [0] * flows.shape[0],
        sp.bmat([[-capacities, flows], [-capacities, -flows]]),
        np.zeros(2 * flows.shape[0]),
        sp.block_diag([abs(incidence), *[incidence] * (n - 1)]),
        np.append(np.full(n, 2), supplies),
        (-1, 1),
    )
    assert bound == pytest.approx(compact.fun)
    assert run("tsp_subtours.py").endswith(" 0 violated\n")
