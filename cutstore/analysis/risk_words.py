"""A risk in plain words, for the command line and the report."""

from cutstore.analysis.risk import Estimate, Risk
from cutstore.storage.facts import Facts

_MINUTES_A_YEAR = 365.25 * 24 * 60


def in_words(risk: Risk, facts: Facts, counted: bool) -> dict[str, str]:
    """Headings and phrases. If demand is merely `counted`, it is in vertices."""
    unit = "vertices" if counted else facts["demand_unit"]
    source = "supply" if facts["supply"] else "the largest part"
    lost = f"{_interval(risk.lost, f' {unit}' if unit else '')} on average"
    if unit == "MW" and facts["supply"]:
        lost += f", or {_figure(risk.lost.value * _MINUTES_A_YEAR / 60)} MWh a year"
    return {
        "Probability": f"{_interval(risk.split, '')} that something is cut off from {source}",
        "Time": f"{_figure(risk.split.value * _MINUTES_A_YEAR)} minutes a year",
        "Expected loss" if facts["supply"] else "Cut off": lost,
        "Stored cuts": f"explain {risk.split.explained:.1%} of the probability and "
        f"{risk.lost.explained:.1%} of the demand cut off",
        "Intervals": f"99%, from {risk.samples:,} samples"
        + "; wider than asked" * (not risk.precise),
    }


def _interval(estimate: Estimate, unit: str) -> str:
    return f"{_figure(estimate.value)}{unit} ({_figure(estimate.low)} to {_figure(estimate.high)})"


def _figure(number: float) -> str:
    return f"{number:,.0f}" if 1000 <= number < 1e12 else f"{number:.4g}"
