"""The rules for a water network, whether it comes from an EPANET file or from WNTR."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from cutstore.formats.networks.elements import NetworkParts
from cutstore.formats.networks.injections import ISOLATES, STEPS, Injections, Source
from cutstore.model.graph import FORWARD, TWO_WAY

_US_FLOW_UNITS = "CFS", "GPM", "MGD", "IMGD", "AFD"  # with these, EPANET's lengths are in feet
_PRESSURE_VALVES = ("PRV", "PSV")  # EPANET shuts these against reverse flow, and no other kind


@dataclass
class WaterLink:
    """A pipe, pump or valve as it stands at the start of a simulation."""

    kind: str  # Pipe, Pump or Valve
    ends: tuple[str, str]
    attributes: dict[str, Any] = field(default_factory=dict)
    device: str = ""  # CV for a pipe with a check valve, or the type of a valve
    status: str | float | None = None  # OPEN, CLOSED, or a setting such as a pump's speed
    speeds: Sequence[float] = ()  # a pump's pattern, which overrides its status
    actions: list[str | float] = field(default_factory=list)  # the statuses that controls give it

    @property
    def can_carry(self) -> bool:
        """Whether it is ever open."""
        statuses = [*self.speeds, *self.actions] if self.speeds else [self.status, *self.actions]
        return any(each != "CLOSED" and (each != 0 or self.kind == "Valve") for each in statuses)

    @property
    def is_one_way(self) -> bool:
        """Whether water passes one way only. A pressure valve that never regulates is two-way."""
        if self.device in _PRESSURE_VALVES:
            return not {self.status, *self.actions} <= {"OPEN", "CLOSED"}
        return self.kind == "Pump" or self.device == "CV"

    def add_to(self, elements: NetworkParts, name: str) -> None:
        """Adds it as an edge."""
        is_step = self.kind == "Pump" or self.device in (*_PRESSURE_VALVES, "PBV")
        link = (
            *self.ends,
            self.attributes | {"type": self.kind, STEPS: is_step, ISOLATES: self.device == "TCV"},
        )
        elements.add_branch(name, link, self.can_carry, FORWARD if self.is_one_way else TWO_WAY)


def water_injections(
    unit: str,
    stores: Iterable[str],
    demands: Iterable[tuple[str, float]],
    emitters: int,
    leaks: int,
) -> Injections:
    """Reservoirs and tanks (the `stores`) are supply, and so is a junction of negative demand."""
    totals: dict[Hashable, float] = defaultdict(float)
    for junction, demand in demands:
        totals[junction] += demand
    inflows = [Source(junction, -demand) for junction, demand in totals.items() if demand < 0]
    return Injections(
        unit,
        sources=[*(Source(name, math.inf) for name in stores), *inflows],
        loads=[(junction, max(demand, 0)) for junction, demand in totals.items()],
        local=True,
        length_unit="ft" if unit in _US_FLOW_UNITS else "m",
        remarks={
            "Junctions of negative demand, which are supply": len(inflows),
            "Emitters, whose flow depends on pressure and is left out of the demand": emitters,
            "Leaks, whose flow depends on pressure and is left out of the demand": leaks,
        },
    )
