"""One way to cover all the states: exact sums over some, and streams of samples for the rest."""

from typing import NamedTuple

import numpy as np

from cutstore.algorithms.outages.effects import assessed
from cutstore.algorithms.outages.system import System
from cutstore.algorithms.reliability.failures import failure_odds
from cutstore.algorithms.reliability.sampling import Model
from cutstore.analysis.risk.family import Family, empty_family
from cutstore.analysis.risk.interval import Remainder, remainder_of
from cutstore.analysis.risk.states import likeliest_states
from cutstore.analysis.risk.streams import Stream
from cutstore.model.arrays import Floats
from cutstore.runtime.workers import Workers


class Plan(NamedTuple):
    """Column 0 is the probability of a split, and column 1 the expected demand on islands."""

    streams: tuple[Stream, Stream]  # the forced and the plain one
    exact: tuple[float, float]  # by column: the sum over the states that neither stream covers
    remainder: Remainder

    @property
    def work(self) -> int:
        """The work that its samples have taken so far."""
        return sum(stream.work for stream in self.streams)

    def value(self, column: int) -> float:
        """The estimate of one figure."""
        return self.exact[column] + sum(stream.estimate(column)[0] for stream in self.streams)


def plan_by_outages(system: System, chances: Floats, family: Family) -> Plan:
    """The samples correct the sums over the listed outages. This suits rare failures."""
    streams = _streams(system, chances, family)
    return Plan(streams, (0, 0), remainder_of(system, family, chances, streams[1].mass))


def plan_by_states(system: System, chances: Floats, cost: int, workers: Workers) -> Plan:
    """The states with few failures are summed, and the others are sampled plainly.

    This suits a small network, and failures so common that every state has many outages. `cost` is
    about the work that one state takes.
    """
    states = likeliest_states(chances, cost)
    sizes, losses = workers.call("Summing over states", assessed, system, states.failures).T
    streams = _streams(system, chances, empty_family()._replace(order=states.order))
    exact = float(states.chances[sizes > 0].sum()), float(np.sum(states.chances * losses))
    return Plan(streams, exact, Remainder(states.tail, states.tail))


def _streams(system: System, chances: Floats, family: Family) -> tuple[Stream, Stream]:
    model = Model(system, failure_odds(chances, family.order + 1), family.keyed(chances))
    return Stream(model, family, forced=True), Stream(model, family, forced=False)
