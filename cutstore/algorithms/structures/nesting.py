"""All the minimum cuts of a network, as a tree of nested sets. docs/method.md has the argument.

Each cut is named by its side without the best-ranked node. The sides that overlap no other side
are the *sets*. A *row* is a set that is made up of several sets in an order, its *members*, such
that every run of them is a side too. There are no other sides.

The nodes take their turns from the worst rank to the best. A turn adds the sides in which that node
ranks best. They come from one flow, and enclose the *top* sets of the earlier turns.
"""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.contraction import scan_round
from cutstore.algorithms.flow.state import Ranked
from cutstore.algorithms.network import Network, quotient
from cutstore.algorithms.structures.chains import Chain, find_chain, new_chain, weight_between
from cutstore.algorithms.structures.flows import (
    LocalFlow,
    clear,
    maximum_flow,
    new_flow,
    ranked_at_random,
    task_ends,
)
from cutstore.model.arrays import Array, Flags, Int32s, Int64s, prefix_sums
from cutstore.runtime.jit import helper, kernel, records
from cutstore.runtime.workers import Progress, Workers, check_stop

WHOLE = 0  # the number of the set of all nodes, which is no side


class UnclearTieError(Exception):
    """A cut is within the bound, but too far above the minimum to be sure of how it nests."""


class Nesting(NamedTuple):
    """The sets, numbered so that the members of a row follow each other in their order."""

    parents: Array  # by set: the smallest set around it. WHOLE is its own parent
    is_row: Flags
    homes: Array  # by node: the smallest set that holds it, which is never a row
    # Each set has a range of places. It holds just the nodes whose homes start in that range.
    starts: Int64s
    ends: Int64s


class Counters:
    """The limits of the search, and the variables of the turn in hand."""

    bound: int  # the largest value of a minimum cut. Rounded weights put it a little above λ
    clear_tie: int  # every cut within the bound must have at most this value
    is_unclear: int  # 1 once a cut has not
    sets: int  # the number of the latest set, which is the side that the chain has reached
    # If that set is a row, the last step of its first member and the steps of its ends:
    first_step: int
    left_step: int
    right_step: int


class _Sets(NamedTuple):
    """The sets so far. A row that has given its members to a longer row stays here, unused."""

    now: Counters
    parents: Int32s
    places: Int32s  # by member of a row. They rise from left to right
    sizes: Int32s
    is_row: Flags
    homes: Int32s
    tops: Int32s  # by node: the largest side that holds it, or WHOLE if none does
    members: Int32s  # by node: if that top is a row, the member that holds it


def nested_cuts(network: Network, least: int, bound: int, progress: Progress | None) -> Nesting:
    """For a connected network whose minimum cuts have values from `least` to `bound`.

    It takes one maximum flow for each node. Raises UnclearTieError.
    """
    # Each node is visited about log n times, so it pays to put neighbours close in memory.
    number_of = np.argsort(scan_round(network, bound).order).astype(np.int32)
    nodes, by_rank = ranked_at_random(quotient(network, number_of, network.size))
    sets = _no_sets(network.size)
    # The difference of two overlapping sides may have the excess of both, and a run that of three.
    sets.now.bound, sets.now.clear_tie = bound, least + (bound - least) // 8
    shared = nodes, new_flow(nodes), new_chain(network.size), sets, by_rank[::-1].copy()
    ends = task_ends(network.size - 1)
    with (
        Workers(1, progress=progress) as workers,
        workers.run("Building the cactus", _take_turns, shared, ends) as tasks,
    ):
        list(tasks)
    return _laid_out(sets._replace(homes=sets.homes[number_of]))


def _no_sets(size: int) -> _Sets:
    """A turn starts one set, and each further one takes in a top set or a node. So 2n suffice."""
    parents, places, sizes = np.zeros((3, 2 * size), np.int32)
    homes, tops, members = np.zeros((3, size), np.int32)
    is_row = np.zeros(2 * size, bool)
    return _Sets(records(Counters, 1)[0], parents, places, sizes, is_row, homes, tops, members)


def _take_turns(
    stop: Flags, shared: tuple[Ranked, LocalFlow, Chain, _Sets, Int32s], end: int
) -> None:
    """Adds the sides of the nodes whose turns come before the turn `end`.

    `shared` has the network, the scratch space of a flow and of a chain, the sets so far, and the
    nodes in the order of their turns. Raises UnclearTieError if rounding leaves it open whether
    some cut ties with the minimum.
    """
    _add_sides(*shared, end, stop)
    check_stop(stop)
    if shared[3].now.is_unclear:
        raise UnclearTieError


def _laid_out(sets: _Sets) -> Nesting:
    """Drops the unused rows, and gives each set a range with its children's ranges at the end."""
    count = sets.now.sets + 1
    has_children = np.bincount(sets.parents[1:count], minlength=count) > 0
    used = np.flatnonzero(has_children | ~sets.is_row[:count])[1:]
    used = used[np.lexsort((sets.places[used], sets.parents[used]))]
    parents, before = sets.parents[used], prefix_sums(sets.sizes[used])
    sets.sizes[WHOLE] = len(sets.homes)
    starts = np.zeros(count, np.int64)
    to_the_end = before[np.searchsorted(parents, parents, "right")] - before[:-1]
    starts[used] = sets.sizes[parents] - to_the_end
    _add_parents_starts(sets.parents, starts)
    kept, numbers = np.append(WHOLE, used), np.zeros(count, np.int64)
    numbers[kept] = np.arange(len(kept))
    return Nesting(
        parents=numbers[sets.parents[kept]],
        is_row=sets.is_row[kept],
        homes=numbers[sets.homes],
        starts=starts[kept],
        ends=starts[kept] + sets.sizes[kept],
    )


@kernel
def _add_parents_starts(parents: Int32s, starts: Int64s) -> None:
    """A set is made after the sets in it, so one pass backwards does it."""
    for each in range(len(starts) - 1, WHOLE, -1):
        starts[each] += starts[parents[each]]


@kernel
def _add_sides(
    network: Ranked,
    flow: LocalFlow,
    chain: Chain,
    sets: _Sets,
    turns: Int32s,
    end: int,
    stop: Flags,
) -> None:
    """Gives a turn to each of the first `end` nodes of `turns` that has not had one."""
    now = sets.now
    while flow.now.done < end and not now.is_unclear and not stop[0]:
        source = turns[flow.now.done]
        if maximum_flow(network, flow, source, now.bound):
            find_chain(network, flow, source, now.bound - flow.now.value, chain)
            if now.bound > now.clear_tie and _largest_value(network, chain) > now.clear_tie:
                now.is_unclear = 1
            else:
                _add_chain(network, chain, sets)
        clear(network, flow)
        flow.now.done += 1


@helper
def _largest_value(network: Ranked, chain: Chain) -> int:
    """The largest value among the sides of the chain."""
    first, value, largest = network.links.first, 0, 0
    for step in range(chain.now.steps):
        for node in chain.nodes[chain.starts[step] : chain.starts[step + 1]]:
            for capacity in network.capacities[first[node] : first[node + 1]]:
                value += capacity
        value -= weight_between(network, chain, step, 0, step)
        value -= weight_between(network, chain, step, 0, step - 1)
        largest = max(largest, value)
    return largest


@helper
def _add_chain(network: Ranked, chain: Chain, sets: _Sets) -> None:
    """Makes a set of each side of the chain, or a longer row. It is linear in the chain's arcs.

    A step that lies within one top set is a side itself, and so joins a row. Any other step holds
    whole top sets, and perhaps nodes that are in none.
    """
    now, first_member = sets.now, WHOLE
    for step in range(chain.now.steps):
        nodes, latest = chain.nodes[chain.starts[step] : chain.starts[step + 1]], now.sets
        top = sets.tops[nodes[0]]
        for node in nodes:
            top = top if sets.tops[node] == top else WHOLE
        if top == WHOLE:
            now.sets += 1
            _enclose(sets, nodes)
        else:
            member = top if sets.sizes[top] == len(nodes) else sets.members[nodes[0]]
            _join_row(network, chain, sets, step, member)
        if step and now.sets != latest:
            sets.parents[latest], sets.places[latest], first_member = now.sets, 0, latest
        sets.sizes[now.sets] = chain.starts[step + 1]
    for node in chain.nodes[: chain.now.length]:
        sets.tops[node] = now.sets
        if chain.steps[node] <= now.first_step:
            sets.members[node] = first_member


@helper
def _enclose(sets: _Sets, nodes: Int32s) -> None:
    """Puts these nodes, with their top sets, into the latest set."""
    for node in nodes:
        if sets.tops[node] == WHOLE:
            sets.homes[node] = sets.now.sets
        else:
            sets.parents[sets.tops[node]] = sets.now.sets


@helper
def _join_row(network: Ranked, chain: Chain, sets: _Sets, step: int, member: int) -> None:
    """Adds the set that this step is to an end of the latest row, or else starts a row with it.

    It belongs at one end exactly if it has no edge to the member at the other end.
    """
    now, place = sets.now, step
    if sets.is_row[now.sets] and not _touches(network, chain, now, step, now.right_step):
        now.left_step, place = step, -step
    elif sets.is_row[now.sets] and not _touches(network, chain, now, step, now.left_step):
        now.right_step = step
    else:
        now.sets += 1
        sets.is_row[now.sets] = True
        now.first_step, now.left_step, now.right_step = step - 1, step - 1, step
    sets.parents[member], sets.places[member] = now.sets, place
    for node in chain.nodes[chain.starts[step] : chain.starts[step + 1]]:
        sets.members[node] = member


@helper
def _touches(network: Ranked, chain: Chain, now: Counters, step: int, end: int) -> bool:
    """Whether more weight than rounding explains joins a step to the row's member at step `end`."""
    low = 0 if end == now.first_step else end
    return 2 * weight_between(network, chain, step, low, end) > now.bound - now.clear_tie
