"""A difference in plain words."""

from cutstore.failures.changes.comparison import Difference, harms
from cutstore.failures.risk.words import yearly_loss
from cutstore.model.phrases import amount, plural
from cutstore.query.stored_graph import StoredGraph


def verdict(difference: Difference, new: StoredGraph) -> str:
    """One sentence on whether the network is weaker, with every reason."""
    counts, unit = harms(difference), new.scale.unit
    was, now = (amount(each, unit) for each in difference._intact_shortfalls)
    lost = "" if new.graph.demand is None else f" ({amount(difference._stranded_demand, unit)})"
    reasons = {
        "stranded": f"no service for {plural(counts['stranded'], 'vertex')}{lost}",
        "intact": f"a shortfall of {now} when nothing fails, up from {was}",
        "vertices": f"lower connectivity at {plural(counts['vertices'], 'vertex')}",
        "failures": f"{plural(counts['failures'], 'single failure')} cutting off more",
        "shortfalls": f"{plural(counts['shortfalls'], 'single failure')} leaving more unserved",
        "cuts": plural(counts["cuts"], "new cut"),
        "shortfall": "a higher expected shortfall",
        "loss": "a higher expected loss",
    }
    if found := [text for name, text in reasons.items() if counts[name]]:
        return f"Weaker: the new network has {_in_a_list(found)}."
    gains = {"vertex": len(difference.vertices), "cured cut": len(difference.cured_cuts)}
    better = [
        ("higher connectivity at " if noun == "vertex" else "") + plural(count, noun)
        for noun, count in gains.items()
        if count
    ]
    return (
        "Not weaker: no vertex is easier to cut off, no single failure does more harm, and there "
        f"is no new cut of value up to {new.file.facts['max_value']}."
        + (f" The new network has {_in_a_list(better)}." if better else "")
    )


def totals(difference: Difference, old: StoredGraph, new: StoredGraph) -> list[str]:
    """Sentences on the expected loss before and after, and on what the comparison leaves out."""
    lines = []
    if difference.expected_loss is not None:
        yearly = yearly_loss(old.graph), yearly_loss(new.graph)
        unit = f"{yearly[1].unit} {yearly[1].whose}".strip()
        figures = {"shortfall": difference.expected_shortfall, "loss": difference.expected_loss}
        for name, both in figures.items():
            if both is not None:
                was, now = (y.figure(each.value) for y, each in zip(yearly, both, strict=True))
                lines.append(f"The expected {name} goes from {was} to {now} {unit}.")
        if difference.stranded:
            lines.append(
                "The later figures leave out the vertices that have lost their service, so a fall "
                "is no gain."
            )
        elif old.graph.stranded.labels or new.graph.stranded.labels:
            lines.append("Those figures leave out the vertices that are stranded.")
    elif old.has_probabilities or new.has_probabilities:
        lines.append("Only one store has probabilities, so the risk is not compared.")
    if old.has_limits != new.has_limits:
        lines.append("Only one store has limits, so the shortfalls are not compared.")
    bounds = [each.file.facts["max_value"] for each in (new, old)]
    lines.append(
        f"Connectivity is measured from {difference._source}. New cuts go up to the value "
        f"{bounds[0]}, and cured cuts up to {bounds[1]}."
    )
    return lines


def _in_a_list(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
