"""Which vertices and edges of two stores are the same. Row numbers shift, so labels decide."""

import itertools
from typing import NamedTuple

import numpy as np

from cutstore.errors import InputError, quote
from cutstore.model.arrays import Array, Flags, Int64s
from cutstore.model.graph import Graph
from cutstore.model.labels import Label, Labels, as_list, pick, respelt

ABSENT = -1


class Side(NamedTuple):
    """One of the two graphs. The vertices of both have *common numbers*."""

    graph: Graph
    numbers: Int64s  # by vertex: its common number
    vertices: Int64s  # by common number: its vertex here, or ABSENT
    is_stranded: Flags  # by common number
    partners: Int64s  # by edge: its row in the other graph, or ABSENT

    @property
    def is_served(self) -> Flags:
        """By common number: whether the vertex is here and has service."""
        return np.asarray((self.vertices != ABSENT) & ~self.is_stranded)


class Matching(NamedTuple):
    """The two graphs, and the label of each common number."""

    old: Side
    new: Side
    labels: list[Label]


def match(old: Graph, new: Graph) -> Matching:
    """Raises InputError if the answers for the two graphs cannot be compared."""
    number_of: dict[Label, int] = {}
    graphs = old, new
    numbers, stranded = [], []
    for graph in graphs:
        numbers.append(_numbered(as_list(graph.labels), number_of))
        stranded.append(_numbered(list(graph.stranded.labels), number_of))
    partners, sides = _match_edges(graphs, numbers, len(number_of)), []
    for at, graph in enumerate(graphs):
        vertices = np.full(len(number_of), ABSENT)
        vertices[numbers[at]] = np.arange(graph.vertex_count)
        is_stranded = np.isin(np.arange(len(number_of)), stranded[at])
        sides.append(Side(graph, numbers[at], vertices, is_stranded, partners[at]))
    if reason := _obstacle(*sides):
        raise InputError(
            f"The two stores cannot be compared, because {reason}. Build both from the same "
            "network with the same options."
        )
    return Matching(sides[0], sides[1], list(number_of))


def _numbered(labels: list[Label], number_of: dict[Label, int]) -> Int64s:
    """Numbers the new labels too. One more row can turn a file's 7 into "7", so those match."""
    own, is_first = set(labels), not number_of
    unknown = [label for label in labels if label not in number_of]
    others = {} if is_first else {label: respelt(label) for label in unknown}
    others = {a: b for a, b in others.items() if b in number_of and b not in own}
    number_of.update(
        zip((each for each in unknown if each not in others), itertools.count(len(number_of)))
    )
    return np.array([number_of[others.get(label, label)] for label in labels], np.int64)


def _match_edges(graphs: tuple[Graph, Graph], numbers: list[Int64s], count: int) -> list[Int64s]:
    """Edges with the same ends are matched by their own ids, then by weight, and then in order."""
    ends = [np.sort(own[graph.ends], axis=1) for graph, own in zip(graphs, numbers, strict=True)]
    pairs = np.concatenate(ends) @ np.array([count, 1])
    weights = np.concatenate([graph.weights for graph in graphs])
    ids = _codes([graph.ids for graph in graphs])
    split, partners = graphs[0].edge_count, np.full(len(pairs), ABSENT)
    own_ids = all(graph.own_ids for graph in graphs)
    for keys in ([ids] if own_ids else [ids, weights], [weights], []):
        rows = np.flatnonzero(partners == ABSENT)
        olds, news = _equal_rows([key[rows] for key in (*keys, pairs)], rows < split)
        partners[rows[olds]], partners[rows[news]] = rows[news] - split, rows[olds]
    return [partners[:split], partners[split:]]


def _codes(columns: list[Labels]) -> Int64s:
    """An integer for each of the ids in turn, which is equal for those that are spelt alike."""
    if not any(isinstance(each, list) for each in columns):
        return np.concatenate(columns)
    code_of: dict[str, int] = {}
    names = (str(name) for each in columns for name in as_list(each))
    return np.array([code_of.setdefault(name, len(code_of)) for name in names], np.int64)


def _equal_rows(keys: list[Array], is_old: Flags) -> tuple[Int64s, Int64s]:
    """Pairs the i-th old row with the i-th new row that has the same keys. Old rows come first."""
    order = np.lexsort(keys)
    is_first = np.ones(len(order), bool)
    is_first[1:] = np.logical_or.reduce([key[order][1:] != key[order][:-1] for key in keys])
    run = np.cumsum(is_first) - 1
    olds, lengths = np.bincount(run, is_old[order]).astype(np.int64)[run], np.bincount(run)[run]
    ranks = np.arange(len(order)) - np.flatnonzero(is_first)[run]
    paired = np.flatnonzero((ranks < olds) & (ranks + olds < lengths))
    return order[paired], order[paired + olds[paired]]


def _obstacle(old: Side, new: Side) -> str:
    """Why the cuts of the two stores cannot be compared, or nothing if they can."""
    questions = [_question(side.graph) for side in (old, new)]
    if questions[0] != questions[1]:
        return "the old one has the cuts {}, and the new one those {}".format(*questions)
    if not (old.is_served & new.is_served).any():
        return "no vertex has service in both"
    if old.graph.weight_name != new.graph.weight_name:
        kept = np.flatnonzero(old.partners != ABSENT)
        if (old.graph.weights[kept] != new.graph.weights[old.partners[kept]]).any():
            names = (quote(side.graph.weight_name or "none") for side in (old, new))
            return "their weights are {} and {}".format(*names)
    units = [_unit(side.graph) for side in (old, new)]
    return "" if units[0] == units[1] else "they count demand in {} and in {}".format(*units)


def _question(graph: Graph) -> str:
    if graph.pair is not None:
        return "between {} and {}".format(*pick(graph.labels, np.array(graph.pair)))
    return "of a network without supply" if graph.supply is None else "that part demand from supply"


def _unit(graph: Graph) -> str:
    return "vertices" if graph.demand is None else graph.demand_scale.unit or "an unnamed unit"
