"""The error for a bound that admits too many cuts, with only the remedies that can help."""

from cutstore.algorithms.connectivity.series import find_series
from cutstore.errors import TooManyCutsError, flag
from cutstore.model.graph import Graph
from cutstore.model.phrases import plural
from cutstore.model.weights import Number
from cutstore.solver.options import Options


def too_many(graph: Graph, options: Options, minimum: Number, limit: int) -> TooManyCutsError:
    """For more than `limit` cuts in a graph whose supply is joined and whose λ is `minimum`."""
    remedies, bound = [], options.alpha * minimum if options.alpha else options.max_value
    only_minimum = bound is not None and float(bound) <= float(minimum)
    if only_minimum and options.separating is None:
        remedies.append(
            "get all the minimum cuts in linear space from `cutstore cactus` (`cutstore.cactus`)"
        )
    if not only_minimum and not options.minimal:
        remedies.append(f"keep only cuts with both sides connected with {flag('minimal', True)}")
    if not options.families and options.separating is None and _has_series(graph):
        remedies.append(
            f"store cuts that differ only along a series once, with {flag('families', True)}"
        )
    if options.smallest is not None:
        remedies.append(f"lower {flag('smallest')}")
    elif not only_minimum:
        remedies += [
            f"lower {flag('alpha')} or {flag('max_value')}",
            f"ask for only so many of the smallest with {flag('smallest')}",
        ]
    if limit == options.max_cuts:
        cause = f"{plural(limit, 'cut')}, the limit of {flag('max_cuts')}"
        remedies.append(f"raise {flag('max_cuts')}")
    else:
        cause = (
            f"{limit:,} cuts, the most that this process's memory holds whatever "
            f"{flag('max_cuts')} is"
        )
        remedies.append("allow it more memory")
    return TooManyCutsError(
        f"The bound admits more than {cause}. Nothing was written. To go on, "
        f"{', or '.join(remedies)}."
    )


def _has_series(graph: Graph) -> bool:
    series = find_series(graph.vertex_count, graph.sources, graph.targets, graph.weights)[0]
    return bool((series.firsts != series.lasts).any())
