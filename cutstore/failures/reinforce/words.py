"""What some links achieve, in plain words."""

from cutstore.failures.reinforce.results import Reinforcement
from cutstore.failures.risk.words import YearlyLoss
from cutstore.model.phrases import amount, plural
from cutstore.runtime.workers import Progress


def outcome(links: Reinforcement, progress: Progress | None = None) -> list[str]:
    """Lines for people: what the links change, and what they cost."""
    within_limits = _change_in_shortfall(links, progress) if links._effect.has_limits else []
    return [*within_limits, _change(links, progress), _verdict(links)]


def gain_in_words(links: Reinforcement, gain: float) -> str:
    """A link's gain with its unit. An expected one is given for a year."""
    effect = links._effect
    if effect.unavoidable is None:
        return amount(gain, effect.demand_unit)
    return effect.yearly.in_words(gain)


def _change_in_shortfall(links: Reinforcement, progress: Progress | None) -> list[str]:
    """The links are chosen by connectivity, which may be the smaller part of the trouble."""
    effect, lines = links._effect, []
    was, now = links._before_and_after("worst_single", progress)
    before, after = was.shortfall, now.shortfall
    if effect.unavoidable is not None:
        before, after = (e.value for e in links._before_and_after("expected_shortfall", progress))
        lines.append(_fall("shortfall", before, after, effect.yearly))
    if now.shortfall:
        unserved, earlier = (amount(each.shortfall, effect.demand_unit) for each in (now, was))
        lines.append(
            f"With the links, the loss of {now.cause or 'nothing'} still leaves {unserved} "
            f"unserved within the limits. Without them, the worst edge leaves {earlier}."
        )
    avoidable = before - (effect.unavoidable or 0)  # no second circuit helps a site that is down
    if before - after < avoidable / 2:
        lines.append(
            "So the links leave most of the shortfall, since they were chosen by connectivity "
            "alone. To try a second circuit, use `change --add` (`changed(add=)`)."
        )
    return lines


def _fall(figure: str, before: float, after: float, yearly: YearlyLoss) -> str:
    unit = f"{yearly.unit} {yearly.whose}".strip()
    if after >= before:
        return f"The expected {figure} stays at {yearly.figure(before)} {unit}."
    return (
        f"The expected {figure} falls by {_percent(1 - after / before)}, from "
        f"{yearly.figure(before)} to {yearly.figure(after)} {unit}."
    )


def _change(links: Reinforcement, progress: Progress | None) -> str:
    """With probabilities it is the change in the whole expected loss, and not in a part of it."""
    target, share, unavoidable, yearly, *_ = links._effect
    if unavoidable is None:
        if share is None:
            return f"Nothing is lost in {target}."
        removed, gain = (
            f"The links remove {_percent(share)} of the loss",
            sum(e.gain for e in links),
        )
        if not share:
            return f"{removed} in {target}."
        before, after = gain / share, 0 if share > 1 - 1e-9 else gain / share - gain
        return (
            f"{removed} in {target}. Added up over those, it falls from {amount(before)} to "
            f"{gain_in_words(links, after)}."
        )
    before, after = (each.value for each in links.expected_loss(progress=progress))
    fall = _fall(
        "loss by connectivity alone" if links._effect.has_limits else "loss", before, after, yearly
    )
    if not unavoidable or after >= before:
        return fall
    return (
        f"{fall} Of what remains, {yearly.figure(min(unavoidable, after))} is at vertices that are "
        "down or shut off themselves, which no link can remove."
    )


def _percent(share: float) -> str:
    """It rounds neither a small share to none, nor a large one to all."""
    if 0 < share < 0.001 or 0.999 < share < 1 - 1e-9:
        return "under 0.1%" if share < 0.5 else "over 99.9%"
    return f"{share:.1%}" if 0 < share < 0.1 or 0.99 < share < 1 - 1e-9 else f"{share:.0%}"


def _verdict(links: Reinforcement) -> str:
    """How many links there are, what they cost, and whether the choice is proved best."""
    effect, ties = links._effect, sum(name is not None for name in links.existing)
    total = plural(len(links) - ties, "new link")
    if ties:
        total += f" and {plural(ties, 'existing one')}"
    measure = f", which is their straight length in {effect.cost_unit}" if effect.cost_unit else ""
    total += f" for a cost of {amount(links.cost)}{measure}."
    if links.optimal:
        return f"{total} No choice among the candidates is better for {effect.target}."
    if links.gap is None:
        return f"{total} It is not known how close this is to the best choice."
    better = "gain up to {:.1%} more" if effect.is_budgeted else "cost up to {:.1%} less"
    share = better.format(max(links.gap, 0.001))  # a smaller gap would print as none
    return f"{total} This is not proved best: another choice may {share}."
