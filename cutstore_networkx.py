"""A backend that serves six functions of networkx. docs/networkx.md describes it.

networkx loads this module at its first call if the backend has priority. So it lies outside the
package, and imports cutstore only for a call that it serves. Only networkx is meant to use it.
"""

import math
import sys
from collections.abc import Collection, Hashable
from inspect import signature
from numbers import Integral
from typing import Any

import networkx as nx

# The seconds that networkx takes for each edge, and for each pair of an edge and a node.
_PER_EDGE, _PER_PAIR = 8e-6, 3e-7
_SLOWER_PER_PAIR = {"stoer_wagner": 1e-6, "k_edge_components": 1e-5, "gomory_hu_tree": 1e-5}
_SECONDS_PER_CALL, _SECONDS_TO_START = 0.005, 1.0  # of cutstore
_EXACT_TOTAL = 2**53

_forgone_seconds = 0.0  # that networkx has spent on calls which cutstore would have served sooner


def stoer_wagner(G: Any, weight: Any = "weight", heap: Any = None) -> Any:
    """The value is summed from the graph's own numbers, so that it has their type."""
    weights = {(u, v): data.get(weight, 1) for u, v, data in _fresh(G).edges(data=True) if u != v}
    _require_exact(weights.values())
    if len(G) < 2 or not nx.is_connected(G) or any(each < 0 for each in weights.values()):
        return nx.stoer_wagner(G, weight, backend="networkx")  # which raises its own error
    side = _smallest_side(G, weights)
    value = sum(each for (u, v), each in weights.items() if (u in side) != (v in side))
    return value, ([node for node in G if node in side], [node for node in G if node not in side])


def minimum_edge_cut(G: Any, s: Any = None, t: Any = None, flow_func: Any = None) -> Any:
    """With s and t, each edge runs from the side of s to that of t."""
    if not _is_proper(_fresh(G), s, t) or (s is None and not nx.is_connected(G)):
        return nx.minimum_edge_cut(G, s, t, backend="networkx")
    if s is not None and not nx.has_path(G, s, t):
        return set()
    side = _smallest_side(G, dict.fromkeys(G.edges(), 1), None if s is None else (s, t))
    return {(u, v) for v in side for u in G[v] if u not in side}


def edge_connectivity(
    G: Any, s: Any = None, t: Any = None, flow_func: Any = None, cutoff: Any = None
) -> Any:
    """Weights are ignored, as networkx ignores them."""
    if not _is_proper(_fresh(G), s, t):
        return nx.edge_connectivity(G, s, t, cutoff=cutoff, backend="networkx")
    count = len(minimum_edge_cut(G, s, t)) if s is not None or nx.is_connected(G) else 0
    return count if cutoff is None else min(count, cutoff)


def is_k_edge_connected(G: Any, k: int) -> Any:
    """The cases that need no cut are left to networkx."""
    if _needs_no_cut(_fresh(G), k):
        return nx.is_k_edge_connected(G, k, backend="networkx")
    return bool(edge_connectivity(G) >= k)


def k_edge_components(G: Any, k: int) -> Any:
    """They are the parts of a cut tree without its edges below k."""
    if len(_fresh(G)) < 2 or k < 2:
        return nx.k_edge_components(G, k, backend="networkx")
    nodes, tree = _cut_tree(G, dict.fromkeys(G.edges(), 1))
    return ({nodes[at] for at in component} for component in tree.components(k))


def gomory_hu_tree(G: Any, capacity: Any = "capacity", flow_func: Any = None) -> Any:
    """An edge with no capacity is unlimited, as in networkx."""
    weights = {(u, v): data.get(capacity, math.inf) for u, v, data in _fresh(G).edges(data=True)}
    finite = [each for each in weights.values() if each != math.inf]
    _require_exact(finite)
    if len(G) < 2 or any(each < 0 for each in finite):
        return nx.gomory_hu_tree(G, capacity, backend="networkx")
    nodes, tree = _cut_tree(G, weights)
    if tree.edges[-1].value == math.inf:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
    number = float if any(isinstance(each, float) for each in finite) else int
    result = nx.empty_graph(nodes)
    result.add_weighted_edges_from(
        (nodes[u], nodes[v], number(value)) for u, v, value in tree.edges
    )
    return result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why not."""
    given = _arguments(name, args, kwargs)
    flow, cutoff = given.get("flow_func"), given.get("cutoff")
    if given["G"].is_directed() or given["G"].is_multigraph():
        return "the graph is directed or a multigraph"
    if flow and (cutoff or not str(getattr(flow, "__module__", "")).startswith("networkx.")):
        return "the result depends on flow_func"
    if cutoff is not None and not (isinstance(cutoff, Integral) and int(cutoff) > 0):
        return "cutoff is no positive integer"
    return isinstance(given.get("k", 1), Integral) or "k is no integer"


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Starting cutstore pays once networkx would have spent as long, in one call or in many."""
    global _forgone_seconds
    given = _arguments(name, args, kwargs)
    G, k = given["G"], given.get("k", math.inf)
    if k < 3 or (name == "is_k_edge_connected" and _needs_no_cut(G, k)):
        return "networkx takes linear time for this"
    per_pair = _SLOWER_PER_PAIR.get(name, _PER_PAIR) if given.get("s") is None else 0
    seconds = G.number_of_edges() * (_PER_EDGE + len(G) * per_pair)
    if seconds < _SECONDS_PER_CALL:
        return "networkx is quicker on so small a graph"
    _forgone_seconds += seconds
    started = "cutstore.formats.read" in sys.modules
    return started or _forgone_seconds > _SECONDS_TO_START or "networkx ends before cutstore starts"


def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
    """Each call reads the graph afresh, so a change of a weight is never missed."""
    return graph


convert_to_nx = convert_from_nx


def _fresh(G: Any) -> Any:
    """Removes the graph from its own cache of conversions, about which networkx would warn."""
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop("cutstore", None)
    return G


def _arguments(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    return signature(globals()[name]).bind(*args, **kwargs).arguments


def _is_proper(G: Any, s: Any, t: Any) -> bool:
    return len(G) > 1 and ((s is None and t is None) or (s in G and t in G and s != t))


def _needs_no_cut(G: Any, k: int) -> bool:
    return k < 2 or len(G) <= k or any(degree < k for _, degree in G.degree())


def _numbered(G: Any, weights: dict[Any, Any]) -> tuple[list[Hashable], dict[Any, Any]]:
    """A node may be anything hashable, which a label of cutstore may not."""
    number = {node: at for at, node in enumerate(G)}
    return list(G), {(number[u], number[v]): each for (u, v), each in weights.items()}


def _require_exact(weights: Collection[Any]) -> None:
    if not all(isinstance(each, Integral | float) for each in weights):
        raise NotImplementedError("The weights must be integers or floats.")
    if not sum(float(min(each, _EXACT_TOTAL)) for each in weights) < _EXACT_TOTAL:
        raise NotImplementedError("The weights must add up to less than 2**53.")


def _cut_tree(G: Any, weights: dict[Any, Any]) -> tuple[list[Hashable], Any]:
    """A loop at each node that has no edge keeps it in the graph."""
    nodes, edges = _numbered(G, weights | {(node, node): 0 for node in nx.isolates(G)})
    return nodes, _served("cut_tree", edges)


def _smallest_side(G: Any, weights: dict[Any, Any], pair: Any = None) -> Collection[Hashable]:
    nodes, edges = _numbered(G, weights)
    cut = _served("min_cut", edges, separating=pair and tuple(map(nodes.index, pair)))
    return {nodes[at] for at in cut.side}


def _served(function: str, edges: dict[Any, Any], **options: Any) -> Any:
    """networkx takes NotImplementedError as the sign to do the work itself."""
    import cutstore

    try:
        return getattr(cutstore, function)(edges, duplicates="parallel", **options)
    except cutstore.CutstoreError as error:
        raise NotImplementedError(str(error)) from error
