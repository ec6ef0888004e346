"""The options of a build. Each base class of `BuildOptions` is one panel of --help."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Annotated, Any, Self, TypeAlias

from cutstore.formats.options import Option
from cutstore.model.labels import Label
from cutstore.model.weights import Quantity

Supply: TypeAlias = Iterable[Label] | str
Demand: TypeAlias = Mapping[Label, Any] | str
ByName: TypeAlias = Quantity | Mapping[Label, Quantity]

DEFAULT_MAX_CUTS = 50_000_000
METHODS = ("auto", "treefix", "flow")


@dataclass(frozen=True)
class SearchOptions:
    """Which cuts to store, and how to find them."""

    alpha: Annotated[
        Quantity | None, Option("Keep cuts up to A times the minimum: 1 (default), 1.2, 4/3.", "A")
    ] = None
    max_value: Annotated[
        Quantity | None,
        Option(
            "Instead, keep the cuts of value up to V. With no weights, that is up to V edges.", "V"
        ),
    ] = None
    smallest: Annotated[
        int | None,
        Option(
            "Keep the K smallest cuts and any that tie with the last, up to any --max-value.",
            "K",
            int,
        ),
    ] = None
    min_probability: Annotated[
        Quantity | None,
        Option("Instead, keep the cuts that are down with at least this probability.", "P"),
    ] = None
    separating: Annotated[
        tuple[Label, Label] | None,
        Option("Consider only the cuts that part these two vertices.", "U V", tuple[str, str]),
    ] = None
    minimal: Annotated[
        bool,
        Option(
            "Keep only the cuts that hold no smaller cut. This leaves out combinations of "
            "failures at separate places."
        ),
    ] = False
    families: Annotated[
        bool,
        Option(
            "Store one record for the minimal cuts that differ only by edges of equal weight in "
            "series. It implies --minimal."
        ),
    ] = False
    method: Annotated[
        str, Option("How to search. All methods give the same store.", choices=METHODS)
    ] = "auto"
    failure_probability: Annotated[
        float | None,
        Option(
            "Build faster on dense graphs, with at most this probability of missing a cut.",
            "P",
            float,
        ),
    ] = None
    executor: Annotated[
        Any, Option("Search on the Dask cluster with this scheduler.", "ADDRESS", name="scheduler")
    ] = None
    largest_component: Annotated[
        bool, Option("If the graph is disconnected, keep only its largest component.")
    ] = False
    threads: Annotated[
        int | None, Option("The number of threads. The default is one for each core.", "N", int)
    ] = None
    max_cuts: Annotated[int, Option("Refuse to store more cuts than this.", "N", int)] = (
        DEFAULT_MAX_CUTS
    )
    seed: Annotated[
        int, Option("The seed of the random choices. The cuts do not depend on it.", "N", int)
    ] = 0
    overwrite: Annotated[bool, Option("Replace an existing STORE.", name="force")] = False


@dataclass(frozen=True)
class RoleOptions:
    """The supply, the demand, their limits, and what fails together."""

    supply: Annotated[
        Supply | None,
        Option("A vertex that feeds the others. Repeat it for each.", "VERTEX", list[str]),
        Option(
            "Take the supply from the input's own generators or reservoirs (auto), from its "
            "reference buses (slack), or from a column of the vertex table.",
            "auto|slack|COLUMN",
            name="supply_from",
        ),
    ] = None
    demand: Annotated[
        Demand | None,
        Option(
            "The column of the vertex table that has the demand. The default is what the input "
            "declares, or else 1 for each vertex.",
            "COLUMN",
        ),
    ] = None
    supply_limit: Annotated[
        ByName | None,
        Option(
            "The most that a supply vertex can give, in the unit of the demand. With "
            "--supply-from auto, the default is what the input declares.",
            "AMOUNT|COLUMN",
        ),
    ] = None
    rating: Annotated[
        ByName | None,
        Option("The most that an edge can carry, likewise.", "AMOUNT|COLUMN", edge_column=True),
    ] = None
    group: Annotated[
        str | None,
        Option(
            "The column that names the groups that fail together, such as ducts. If the vertices "
            "have it too, they are in those groups.",
            "COLUMN",
            edge_column=True,
        ),
    ] = None
    valves: Annotated[
        Any,
        Option(
            "A table of isolation valves, with the columns link and node, or auto for the model's "
            "throttle control valves. A break then takes out its whole segment.",
            "FILE|auto",
        ),
    ] = None


@dataclass(frozen=True)
class ProbabilityOptions:
    """How likely each edge, vertex or group is to be down."""

    unavailability: Annotated[
        Quantity | None, Option("The probability that an edge is down.", "P|COLUMN")
    ] = None
    vertex_unavailability: Annotated[
        ByName | None, Option("The probability that a vertex is down.", "P|COLUMN")
    ] = None
    group_unavailability: Annotated[
        ByName | None, Option("The probability that a whole group is down.", "P|COLUMN")
    ] = None
    availability: Annotated[
        Quantity | Mapping[str, Any] | None,
        Option(
            "Instead, the probability of being up, such as 99.9%. It is for edges, unless it "
            "starts with vertex= or group=. Repeat it for each kind.",
            "[KIND=]A|COLUMN",
            list[str],
        ),
    ] = None
    failure_rate: Annotated[
        Quantity | Mapping[str, Quantity] | None,
        Option("Instead, the number of failures a year.", "[KIND=]N|COLUMN", list[str]),
    ] = None
    repair_hours: Annotated[
        Quantity | Mapping[str, Quantity] | None,
        Option("How long each of those failures lasts.", "[KIND=]H|COLUMN", list[str]),
    ] = None
    length: Annotated[
        str | None,
        Option(
            "Multiply each edge's failure rate by this. Edges with no length, such as transformers "
            "and pumps, fail only if you add --failure-rate no_length=N.",
            "COLUMN",
        ),
    ] = None


@dataclass(frozen=True)
class BuildOptions(SearchOptions, RoleOptions, ProbabilityOptions):
    """The keyword arguments of `build`, as they were given."""

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """The options among a function's arguments. Every one must be there."""
        return cls(**{field.name: arguments[field.name] for field in fields(cls)})
