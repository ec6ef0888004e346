"""Samples of how far each node's downtime differs from a sum over the listed outages.

A node's value in a state is 1 if it is cut off, less its slope for each listed outage that is down
and cuts it off where no part of that outage does. That is close to 0 in most states, so few samples
settle its mean.

The states come from a mixture of forced and plain draws, and each is weighted by the mixture's
density (the balance heuristic of Veach and Guibas, 1995). A sample costs its failures and islands.
"""

from typing import NamedTuple

import numpy as np

from cutstore.failures.outages.kernels.minimality import Ties, keep_new_islands, new_ties
from cutstore.failures.outages.kernels.parts import find_islands, is_island, take_down
from cutstore.failures.outages.kernels.system import System, element_of
from cutstore.failures.risk.kernels.damage import Damage, assess, new_damage
from cutstore.failures.risk.kernels.failures import uniform
from cutstore.failures.risk.kernels.sampling import (
    DRAW_WORK,
    FORCED,
    Chunk,
    Model,
    draw_state,
    is_down,
)
from cutstore.model.arrays import Flags, Floats, Hashes, Int32s, Int64s
from cutstore.runtime.jit import helper, kernel, records
from cutstore.runtime.workers import check_stop


class Mixture(NamedTuple):
    """How the states are drawn. Its model must pick each outage by its probability alone."""

    model: Model
    slopes: Floats  # by node
    forced_share: float  # of the samples
    forced_density: float  # that share over the summed probability of the listed outages
    plain_density: float  # the other share over the probability of the plain draws


class NodeSums(NamedTuple):
    """What some samples add up to."""

    moments: Floats  # by node: the sum of its weighted values, and of their squares
    largest: float  # the largest weight of a sample that cut anything off
    work: int


class _Counters:
    touched: int


class _Scratch(NamedTuple):
    now: _Counters
    failed: Int32s
    down: Int64s  # by element: the last sample in which it was down
    values: Floats  # by node, in the present sample
    touched: Int32s  # the nodes that have a value in it
    last_sample: Int64s  # by node: the last sample that touched it
    last_state: Int64s  # by node: the last state whose islands held it
    queue: Int32s
    ties: Ties


def sample_by_node(stop: Flags, mixture: Mixture, chunk: Chunk) -> NodeSums:
    """The task. The plain draws have at least `chunk.least` failures."""
    system = mixture.model.system
    elements, nodes, damage = len(system.names), len(system.amounts), new_damage(system)
    scratch = _Scratch(
        now=records(_Counters, 1)[0],
        failed=np.empty(elements, np.int32),
        down=np.full(elements, -1, np.int64),
        values=np.zeros(nodes),
        touched=np.empty(nodes, np.int32),
        last_sample=np.full(nodes, -1, np.int64),
        last_state=np.zeros(nodes, np.int64),
        queue=np.empty(nodes, np.int32),
        ties=new_ties(system),
    )
    moments, state = np.zeros((nodes, 2)), np.array([chunk.seed], np.uint64)
    largest = _sample(mixture, chunk.least, chunk.samples, state, scratch, damage, stop, moments)
    check_stop(stop)
    return NodeSums(moments, largest, int(damage.parts.now.work + damage.regions.now.work))


@helper
def _list_islands(system: System, damage: Damage, scratch: _Scratch, searched: bool) -> int:
    """Puts in the queue the nodes that the latest state cuts off, and counts them.

    Every island has an end of a failed edge, so a search from those ends finds them all. Failed
    vertices may be among them. `searched` is as `assess` returns it.
    """
    parts, links = damage.parts, system.links
    state, length, done = parts.now.state, 0, 0
    for at in range(2 * parts.now.edges if parts.now.size else 0):
        edge = parts.edges[at >> 1]
        end = system.heads[edge] if at & 1 else system.tails[edge]
        cut_off = damage.cut_off[end] == state if searched else is_island(parts, parts.part_of[end])
        if cut_off and scratch.last_state[end] != state:
            scratch.last_state[end], scratch.queue[length] = state, end
            length += 1
    while done < length:
        node, done = scratch.queue[done], done + 1
        parts.now.work += links.first[node + 1] - links.first[node]
        for arc in range(links.first[node], links.first[node + 1]):
            other = links.heads[arc]
            if parts.down[links.edges[arc]] != state and scratch.last_state[other] != state:
                scratch.last_state[other], scratch.queue[length] = state, other
                length += 1
    return length


@helper
def _add_values(mixture: Mixture, scratch: _Scratch, length: int, index: int, listed: bool) -> None:
    """Gives each surviving node in the queue its value for a state, or for a `listed` outage."""
    for at in range(length):
        node = scratch.queue[at]
        if scratch.down[element_of(mixture.model.system, node)] == index:
            continue
        if scratch.last_sample[node] != index:
            scratch.last_sample[node], scratch.values[node] = index, 0
            scratch.touched[scratch.now.touched] = node
            scratch.now.touched += 1
        scratch.values[node] += -mixture.slopes[node] if listed else 1.0


@helper
def _subtract_listed(
    mixture: Mixture, scratch: _Scratch, damage: Damage, count: int, index: int
) -> int:
    """Subtracts the listed outages' share from the nodes' values, and returns how many are down.

    Each listed outage that is down in the sample is tried by itself. It counts only for the nodes
    that it cuts off and no part of it does, since a smaller listed outage counts for the others.
    """
    system, outages, listed = mixture.model.system, mixture.model.outages, 0
    for at in range(count):
        first, stop = outages.first[scratch.failed[at]], outages.first[scratch.failed[at] + 1]
        damage.parts.now.work += DRAW_WORK + stop - first
        for outage in range(first, stop):
            if is_down(outages, outage, scratch.down, index):
                elements = outages.elements[outages.offsets[outage] : outages.offsets[outage + 1]]
                take_down(system, damage.parts, elements, len(elements))
                find_islands(system, damage.parts, elements, len(elements))
                keep_new_islands(system, damage.parts, scratch.ties, len(elements))
                length = _list_islands(system, damage, scratch, searched=False)
                _add_values(mixture, scratch, length, index, listed=True)
                listed += 1
    return listed


@kernel
def _sample(
    mixture: Mixture,
    least: int,
    samples: int,
    state: Hashes,
    scratch: _Scratch,
    damage: Damage,
    stop: Flags,
    moments: Floats,
) -> float:
    """Adds up the moments, and returns the largest weight that counted."""
    model, largest = mixture.model, 0.0
    for index in range(samples):
        if stop[0]:
            break
        kind = FORCED if uniform(state) <= mixture.forced_share else least
        count = draw_state(
            model.odds, model.outages, kind, state, scratch.failed, scratch.down, index
        )
        scratch.now.touched = 0
        searched = assess(model.system, damage, scratch.failed, count)
        length = _list_islands(model.system, damage, scratch, searched)
        _add_values(mixture, scratch, length, index, listed=False)
        density = mixture.forced_density * _subtract_listed(mixture, scratch, damage, count, index)
        if count - len(model.odds.certain) >= least:
            density += mixture.plain_density
        for at in range(scratch.now.touched):
            node = scratch.touched[at]
            value, largest = scratch.values[node] / density, max(largest, 1 / density)
            moments[node, 0] += value
            moments[node, 1] += value * value
    return largest
