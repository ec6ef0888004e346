"""What the cuts of a store leave out, in sentences for every place that shows them."""

import numpy as np

from cutstore.model.labels import pick
from cutstore.query.stored_graph import StoredGraph

SEPARATE_PLACES = (
    "Failures at separate places add up, and are not listed together. Two of them at once can lose "
    "more than any one entry."
)


def limits_of(stored: StoredGraph) -> list[str]:
    """Nothing about the bound, which each place states in its own way."""
    limits = []
    if (pair := stored.pair_of_store) is not None:
        one, other = pick(stored.labels, np.array(pair))
        limits.append(f"Only the cuts that separate {one} from {other} are stored.")
    elif stored.file.facts["minimal"]:
        limits.append(SEPARATE_PLACES)
    return limits
