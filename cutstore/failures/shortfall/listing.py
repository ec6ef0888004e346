"""Listing the failures that leave demand unserved, given supply limits and ratings."""

import numpy as np

from cutstore.errors import TooManyError
from cutstore.failures.outages.listing import Place, Question, effects, fitting, shown, too_many
from cutstore.failures.outages.results import ListedOutages
from cutstore.failures.shortfall.capacity import Capacity
from cutstore.failures.shortfall.pairs import rising_shortfalls
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import amount
from cutstore.query.elements import PLURALS
from cutstore.query.scope import LOWER_BOUND
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Workers

_SKIPPED = "Outages at the same place as an earlier one with no more failures were skipped."
_PAIRS = (
    "A pair is listed if it adds more than its two members do separately. Any other pair adds at "
    "most their sum, which can still be more than a listed pair."
)


def list_shortfalls(
    stored: StoredGraph, capacity: Capacity, question: Question, workers: Workers
) -> ListedOutages:
    """By falling shortfall, and then by fewer causes."""
    elements, served, limit = stored.elements, capacity.served, fitting(question)
    failing = np.flatnonzero(elements.of_kinds(question.kinds))
    try:
        causes, rises, _ = rising_shortfalls(served, failing, question.up_to, limit, workers)
    except TooManyError:
        raise too_many(question, limit) from None

    none = np.zeros_like(rises)
    order, causes = shown(stored, question, causes, (rises, none), Place(capacity.place, none))
    sizes, lost = effects(elements, causes, workers).T
    what = " or ".join(PLURALS[kind] for kind in question.kinds)
    scope = f"The failures of {what}, up to {question.up_to} at a time, that add to the shortfall."
    notes = [Note(LOWER_BOUND)]
    notes += [Note(_PAIRS)] if question.up_to > 1 else []
    notes += [Note(_SKIPPED)] if question.distinct else []
    if capacity.intact:
        intact = amount(capacity.scale.amount(capacity.intact), capacity.scale.unit)
        notes.append(
            warning(f"Each shortfall includes the {intact} that the intact network lacks.")
        )
    totals = sizes, lost + causes.sums(elements.demands)
    shortfalls = capacity.scale.amounts(rises[order] + capacity.intact)
    return ListedOutages(
        stored.origin, causes, *totals, len(rises), scope, tuple(notes), shortfalls
    )
