"""Contraction by maximum-adjacency order (Nagamochi and Ibaraki, 1992).

Scan next the node most heavily attached to those scanned. An edge that lifts its far end's
attachment above the bound joins nodes that no cut within the bound separates. Attachments above
the bound need no ranking (Henzinger, Noe and Schulz, 2019), so such nodes skip the heap.
A round takes O(m log n).
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.connectivity.disjoint_sets import number_sets, singletons, unite
from cutstore.algorithms.network import Network, quotient
from cutstore.model.arrays import Int32s, Int64s
from cutstore.runtime.jit import helper, kernel

WORTHWHILE_SHRINK = 0.9  # another round follows one that left at most this share of the nodes
NEGLIGIBLE_SHRINK = 0.98  # a round that leaves more is not worth applying
_UNSEEN, _ORDERED = -1, -2


class Round(NamedTuple):
    """The result of one maximum-adjacency scan."""

    leader: Int32s  # disjoint sets of nodes that no cut within the bound separates
    order: Int32s
    prefix_values: Int64s  # of the cut around order[: i + 1]


class _Heap(NamedTuple):
    nodes: Int32s
    keys: Int64s
    place: Int32s  # by node: its index in the heap, or _UNSEEN or _ORDERED


def contract(network: Network, bound: int) -> tuple[Network, Int32s]:
    """A smaller network with the same cuts up to `bound`, and the node that each old one became.

    Only edges are contracted, so a side is connected in both networks or in neither.
    """
    node_of = singletons(network.size)
    while network.size > 1:
        before = network.size
        merged = scan_round(network, bound).leader
        size = number_sets(merged)
        if size <= NEGLIGIBLE_SHRINK * before:
            network, node_of = quotient(network, merged, size), merged[node_of]
        if size > WORTHWHILE_SHRINK * before:
            break
    return network, node_of


def scan_round(network: Network, bound: int, step: int = 0) -> Round:
    """One maximum-adjacency scan of a connected network.

    With a `step`, the bound falls to that much below the value of any smaller cut that it meets.
    """
    size = network.size
    result = Round(singletons(size), np.zeros(size, np.int32), np.empty(size, np.int64))
    heap = _Heap(
        np.empty(size, np.int32), np.empty(size, np.int64), np.full(size, _UNSEEN, np.int32)
    )
    _scan(network, bound, step, heap, np.zeros(size, np.int64), result)
    return result


@helper
def _sift_up(heap: _Heap, index: int, node: int, key: int) -> None:
    while index > 0 and heap.keys[(index - 1) >> 1] < key:
        parent = (index - 1) >> 1
        _put(heap, index, heap.nodes[parent], heap.keys[parent])
        index = parent
    _put(heap, index, node, key)


@helper
def _put(heap: _Heap, index: int, node: int, key: int) -> None:
    heap.nodes[index], heap.keys[index], heap.place[node] = node, key, index


@helper
def _remove(heap: _Heap, node: int, length: int) -> None:
    """Takes a node out of a heap that is left with `length` entries."""
    index = int(heap.place[node])
    if index < length:
        key = heap.keys[length]
        while 2 * index + 1 < length:
            child = 2 * index + 1
            child += child + 1 < length and heap.keys[child + 1] > heap.keys[child]
            if heap.keys[child] <= key:
                break
            _put(heap, index, heap.nodes[child], heap.keys[child])
            index = child
        _sift_up(heap, index, heap.nodes[length], key)


@kernel
def _scan(
    network: Network, bound: int, fall: int, heap: _Heap, attached: Int64s, result: Round
) -> None:
    """Fills `result`. Nodes that skip the heap wait in the unscanned end of `result.order`."""
    _, _, _, degrees, first, neighbours, arc_weights, _ = network
    leader, order, prefix_values = result
    place = heap.place
    place[0] = _ORDERED
    ordered, length, value = 1, 0, 0
    for step in range(len(degrees)):
        if step == ordered:
            order[ordered] = heap.nodes[0]
            ordered, length = ordered + 1, length - 1
            _remove(heap, order[step], length)
        node = order[step]
        value += degrees[node] - 2 * attached[node]
        prefix_values[step], attached[node] = value, -1  # which marks it as scanned
        if fall and 0 < value <= bound:
            bound = value - fall
        for arc in range(first[node], first[node + 1]):
            other = neighbours[arc]
            if attached[other] < 0:
                continue
            attached[other] += arc_weights[arc]
            if attached[other] <= bound:
                if place[other] == _UNSEEN:
                    place[other] = length
                    length += 1
                _sift_up(heap, int(place[other]), other, attached[other])
                continue
            unite(leader, node, other)
            if place[other] >= 0:
                length -= 1
                _remove(heap, other, length)
            if place[other] != _ORDERED:
                place[other], order[ordered] = _ORDERED, other
                ordered += 1
