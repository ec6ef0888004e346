"""What some links change in the whole network, which their gains show only in part."""

import numpy as np

from cutstore.failures.changes.editing import Changes, changed_graph
from cutstore.failures.outages.outage import Outage, OutageFinder, causes_in_words
from cutstore.failures.reinforce.results import Reinforcement, WorstSingle
from cutstore.failures.risk.chances import chances_of
from cutstore.failures.risk.results import Estimate
from cutstore.failures.risk.totals import Loss, checked_loss, loss_of, shortfall_of
from cutstore.failures.shortfall.pairs import rising_shortfalls
from cutstore.query.element_finder import ElementFinder
from cutstore.query.elements import Elements
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress, Workers
from cutstore.solver.options import thread_count


class Outcome:
    """The network before and after the links, which are added as `CutStore.changed` adds them."""

    def __init__(self, stored: StoredGraph, known: Loss | None) -> None:
        self._stored, self._losses = stored, [] if known is None else [known]
        self._after: Elements | None = None

    def expected_loss(
        self, links: Reinforcement, progress: Progress | None
    ) -> tuple[Estimate, ...]:
        with Workers(thread_count(None), progress=progress) as workers:
            return tuple(checked_loss(*each) for each in self._with_losses(links, workers))

    def expected_shortfall(
        self, links: Reinforcement, progress: Progress | None
    ) -> tuple[Estimate, ...]:
        with Workers(thread_count(None), progress=progress) as workers:
            return tuple(shortfall_of(*each, workers) for each in self._with_losses(links, workers))

    def worst_single(
        self, links: Reinforcement, progress: Progress | None
    ) -> tuple[WorstSingle, ...]:
        with Workers(thread_count(None), progress=progress) as workers:
            return tuple(_worst_single(each, workers) for each in self._networks(links))

    def _networks(self, links: Reinforcement) -> tuple[Elements, Elements]:
        if self._after is None:
            self._after = Elements(changed_graph(self._stored, Changes(add=links))[0])
        return self._stored.elements, self._after

    def _with_losses(self, links: Reinforcement, workers: Workers) -> list[tuple[Elements, Loss]]:
        chances_of(self._stored, ElementFinder(self._stored))  # raises if it has none
        networks = self._networks(links)
        for network in networks[len(self._losses) :]:
            is_same = self._losses and not links
            self._losses.append(self._losses[0] if is_same else loss_of(network, workers))
        return list(zip(networks, self._losses, strict=True))


def _worst_single(elements: Elements, workers: Workers) -> WorstSingle:
    finder, edges = OutageFinder(elements), np.flatnonzero(elements.of_kinds(["edge"]))
    assert finder.capacity is not None
    causes, rises, _ = rising_shortfalls(finder.capacity.served, edges, 1, len(edges), workers)
    outage = Outage(finder, [int(causes.items[rises.argmax()])] if len(rises) else [])
    return WorstSingle(causes_in_words(outage), outage.shortfall or 0)
