"""A risk in plain words, for the command line and the report."""

from typing import NamedTuple

from cutstore.failures.risk.results import (
    DOWNTIME_PRECISION,
    MINUTES_PER_YEAR,
    Assumption,
    Estimate,
    ExpectedShortfall,
    Risk,
    VertexRisk,
    caveats,
    shortfall_in,
)
from cutstore.model.graph import Graph, demand_units, has_one_way_supply
from cutstore.model.labels import Label
from cutstore.model.phrases import plural
from cutstore.model.weights import HOURS_PER_YEAR
from cutstore.query.elements import PLURALS
from cutstore.query.scope import stranded_remark
from cutstore.query.stored_graph import StoredGraph


class YearlyLoss(NamedTuple):
    """How to state an expected loss in a unit that people plan in."""

    factor: float
    unit: str
    whose: str = ""  # if it is a time: the words that say whose time it is

    @property
    def is_energy(self) -> bool:
        """Whether the demand is power."""
        return not self.whose

    def figure(self, loss: float) -> str:
        """The loss in this unit."""
        return _figure(loss * self.factor)

    def in_words(self, loss: float) -> str:
        """The `figure` with its unit."""
        return f"{self.figure(loss)} {self.unit}"


def yearly_loss(graph: Graph) -> YearlyLoss:
    """Energy a year if supply serves power. Otherwise it is the average time without service."""
    scale, units = graph.demand_scale, demand_units(graph)
    if graph.supply is not None and scale.unit in ("kW", "MW", "GW"):
        return YearlyLoss(HOURS_PER_YEAR, f"{scale.unit}h a year")
    whose = "for the average " + ("vertex" if graph.demand is None else "unit of demand")
    if graph.pair is not None:
        units, whose = units[list(graph.pair[1:])], "between the two vertices"
    return YearlyLoss(
        MINUTES_PER_YEAR / (scale.amount(int(units.sum())) or 1), "minutes a year", whose
    )


def headline(risk: Risk, stored: StoredGraph, pair: tuple[Label, Label] | None) -> str:
    """The one figure to plan with, in a sentence."""
    if pair is not None:
        time = minutes_a_year(risk.split.value)
        return f"On average {pair[0]} and {pair[1]} cannot reach each other for {time}."
    yearly, shortfall = yearly_loss(stored.graph), risk.shortfall
    figure, estimate = ("loss", risk.lost) if shortfall is None else ("shortfall", shortfall)
    return (
        f"The expected {figure} is {yearly.in_words(estimate.value)} {yearly.whose}".strip() + "."
    )


def in_words(
    risk: Risk, stored: StoredGraph, pair: tuple[Label, Label] | None = None
) -> dict[str, str]:
    """The summary of a risk, as a phrase under each heading."""
    unit = "vertices" if stored.graph.demand is None else stored.scale.unit
    source = "supply" if stored.has_supply else "the largest part"
    event = f"something is cut off from {source}"
    if pair is not None:
        event = f"{pair[0]} and {pair[1]} cannot reach each other"
    words = {"Stranded": stranded} if (stranded := stranded_remark(stored)) else {}
    if pair is None and (shortfall := shortfall_in(risk)) is not None:
        words["Expected shortfall"] = _shortfall(shortfall, stored)
    words |= {
        "Probability": f"{_interval(risk.split, '')} that {event}",
        "Time": f"{event} for {minutes_a_year(risk.split.value)}",
    }
    if pair is None and "vertex" in risk.kinds:
        words["Time"] += ", not counting a vertex that is down itself"
    if pair is None:
        lost = f"{_interval(risk.lost, f' {unit}' if unit else '')} on average"
        if (yearly := yearly_loss(stored.graph)).is_energy:
            lost += f", or {yearly.in_words(risk.lost.value)}"
        lost += ", by connectivity alone" if stored.has_limits else ""
        words["Expected loss" if stored.has_supply else "Cut off"] = lost
        if "vertex" in risk.kinds and risk.lost.value:
            share = risk.lost_at_failed_vertices / risk.lost.value
            words["Of that"] = f"{share:.1%} is at vertices that are down themselves"
    intervals = f"99%, from {plural(risk.samples, 'sample')}"
    precise, (assumption, _) = risk.precise, caveats(risk)
    if pair is None and (shortfall := shortfall_in(risk)) is not None:
        precise &= shortfall.precise
        assumption = max(filter(None, (assumption, shortfall.assumption)), default=None)
    if not precise:
        intervals += "; wider than asked"
    if assumption is Assumption.LIKE_SAMPLES:
        intervals += (
            ". They assume that the states which no sample met lose little more than those that "
            "were sampled or listed"
        )
    elif assumption is Assumption.FEW_UNLISTED:
        intervals += (
            f". They assume that minimal outages of more than {plural(risk.order, 'failure')} are "
            "not vastly more numerous than the listed ones"
        )
    return words | {
        "Counted": _counted(risk, stored),
        "Explained": f"{risk.split.explained:.1%} of the probability, by the minimal outages of "
        f"up to {plural(risk.order, 'failure')}",
        "Intervals": intervals,
    }


def _shortfall(found: ExpectedShortfall, stored: StoredGraph) -> str:
    unit, yearly = f" {stored.scale.unit}" if stored.scale.unit else "", yearly_loss(stored.graph)
    text = f"{_interval(found.estimate, unit)} on average cannot be served within the limits"
    if yearly.is_energy:
        text = f"{yearly.in_words(found.estimate.value)}: {text}"
    if found.intact:
        text += f", of which {_figure(found.intact)}{unit} even when nothing fails"
    return text


def minutes(probability: float) -> str:
    """A probability as a number of minutes in a year."""
    return _figure(probability * MINUTES_PER_YEAR)


def minutes_a_year(probability: float) -> str:
    """`minutes` with its unit."""
    figure = minutes(probability)
    return f"{figure} {'minute' if figure == '1' else 'minutes'} a year"


def downtime_interval(each: VertexRisk) -> str:
    """Its interval in minutes a year, or nothing if the figure is right to within 5%."""
    reach = max(each.high - each.probability, each.probability - each.low)
    if reach <= DOWNTIME_PRECISION * each.low:
        return ""
    return f" (between {minutes(each.low)} and {minutes(each.high)})"


def share_caveat(risk: Risk, by: str = "lost") -> str:
    """A sentence to go with the ranking of elements, or nothing if none is needed."""
    shortfall = shortfall_in(risk) if by == "shortfall" else None
    if not (caveats(risk)[1] if shortfall is None else shortfall.rough):
        return ""
    return (
        "These shares are rough. They are sums over the listed outages, which here often overlap "
        "or miss part of the loss."
    )


def _counted(risk: Risk, stored: StoredGraph) -> str:
    """Which kinds of failure the figures allow for, and which are taken never to happen."""
    present = [kind for kind in PLURALS if kind != "group" or stored.groups]
    plurals = dict(PLURALS)
    if stored.has_valves:
        plurals["group"] = "groups and segments" if stored.graph.group_rows else "segments"
    counted = " and ".join(plurals[kind] for kind in risk.kinds) or "nothing"
    if stored.has_valves and "group" in risk.kinds:
        present.remove("edge")
        counted += ", where each failing link closes its whole segment"
    others = " and ".join(plurals[kind] for kind in present if kind not in risk.kinds)
    phrases = [f"failures of {counted}"]
    if others:
        phrases.append(f"{others} are taken never to fail")
    if has_one_way_supply(stored.graph):
        phrases.append("one-way links are taken to be two-way")
    return "; ".join(phrases)


def _interval(estimate: Estimate, unit: str) -> str:
    return f"{_figure(estimate.value)}{unit} ({_figure(estimate.low)} to {_figure(estimate.high)})"


def _figure(number: float) -> str:
    return f"{number:,.0f}" if 1000 <= number < 1e12 else f"{number:.4g}"
