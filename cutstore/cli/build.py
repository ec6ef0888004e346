"""The commands that read a graph."""

import re
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

import cutstore
from cutstore.cli.cluster import dask_client
from cutstore.cli.output import Json, as_json, print_pairs, say, to_json
from cutstore.cli.progress import progress_display
from cutstore.cli.shared_options import reads_graph, takes_reliability
from cutstore.cli.spelling import pair_in
from cutstore.cli.summary import graph_pairs, print_summary
from cutstore.errors import InputError, quote
from cutstore.formats.options import ReadOptions, flag
from cutstore.model.graph import Graph
from cutstore.model.labels import in_order
from cutstore.model.notes import raise_warnings, without_warnings
from cutstore.model.phrases import brief
from cutstore.model.spellings import Spellings
from cutstore.query.elements import KINDS
from cutstore.roles.columns_in_use import read_for_build
from cutstore.roles.unavailability import NO_LENGTH, Reliability
from cutstore.solver.options import DEFAULT_MAX_CUTS

_SUPPLY = "Supply and demand"

GraphPath: TypeAlias = Annotated[
    str, typer.Argument(metavar="GRAPH", help="A graph file, or - for standard input.")
]
Separating: TypeAlias = Annotated[
    tuple[str, str] | None,
    typer.Option(metavar="U V", help="Consider only the cuts that part these two vertices."),
]
Threads: TypeAlias = Annotated[
    int | None,
    typer.Option(metavar="N", help="The number of threads. The default is one for each core."),
]


@reads_graph
@takes_reliability
def build_index(
    graph: GraphPath,
    reading: ReadOptions,
    reliability: dict[str, Any],
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="STORE",
            help="The file to write. The default is GRAPH's name with the suffix .cutstore.",
        ),
    ] = None,
    alpha: Annotated[
        str | None,
        typer.Option(
            metavar="A", help="Keep cuts up to A times the minimum: 1 (default), 1.2, 4/3."
        ),
    ] = None,
    max_value: Annotated[
        str | None,
        typer.Option(
            metavar="V",
            help="Instead, keep the cuts of value up to V. With no weights, that is up to V edges.",
        ),
    ] = None,
    smallest: Annotated[
        int | None,
        typer.Option(
            metavar="K", help="Instead, keep the K smallest cuts, and any that tie with the last."
        ),
    ] = None,
    min_probability: Annotated[
        str | None,
        typer.Option(
            metavar="P", help="Instead, keep the cuts that are down with at least this probability."
        ),
    ] = None,
    separating: Separating = None,
    minimal: Annotated[
        bool,
        typer.Option(
            "--minimal",
            help="Keep only the cuts that hold no smaller cut. This leaves out combinations of "
            "failures at separate places.",
        ),
    ] = False,
    supply: Annotated[
        list[str] | None,
        typer.Option(
            metavar="VERTEX",
            help="A vertex that feeds the others. Repeat it for each.",
            rich_help_panel=_SUPPLY,
        ),
    ] = None,
    supply_from: Annotated[
        str | None,
        typer.Option(
            metavar="auto|slack|COLUMN",
            help="Take the supply from the input's own generators or reservoirs (auto), from its "
            "reference buses (slack), or from a column of the vertex table.",
            rich_help_panel=_SUPPLY,
        ),
    ] = None,
    demand: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN",
            help="The column of the vertex table that has the demand. The default is what the "
            "input declares, or else 1 for each vertex.",
            rich_help_panel=_SUPPLY,
        ),
    ] = None,
    group: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN",
            help="The column that names the groups whose edges fail together, such as ducts.",
            rich_help_panel=_SUPPLY,
        ),
    ] = None,
    method: Annotated[
        str,
        typer.Option(
            metavar="auto|treefix|flow", help="How to search. All methods give the same store."
        ),
    ] = "auto",
    failure_probability: Annotated[
        float | None,
        typer.Option(
            metavar="P",
            help="Build faster on dense graphs, with at most this probability of missing a cut.",
        ),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Search on the Dask cluster with this scheduler."),
    ] = None,
    largest_component: Annotated[
        bool,
        typer.Option(
            "--largest-component",
            help="If the graph is disconnected, keep only its largest component.",
        ),
    ] = False,
    threads: Threads = None,
    max_cuts: Annotated[
        int, typer.Option(metavar="N", help="Refuse to store more cuts than this.")
    ] = DEFAULT_MAX_CUTS,
    seed: Annotated[
        int,
        typer.Option(
            metavar="N", help="The seed of the random choices. The cuts do not depend on it."
        ),
    ] = 0,
    force: Annotated[bool, typer.Option("--force", help="Replace an existing STORE.")] = False,
    json: Json = False,
) -> None:
    """Find every small cut of a graph and store them.

    Example: cutstore build-index links.csv -o net.cutstore --max-value 3
    """
    source: Graph | str = graph
    if supply and supply_from is not None:
        raise InputError("Both --supply and --supply-from are given. Give only one of them.")
    pair = None
    by_kind = {name: _by_kind(name, value) for name, value in reliability.items()}
    if supply or separating:  # only the graph knows whether 7 is a number or a word
        by_chance = min_probability is not None
        source = read_for_build(graph, reading, group, Reliability(**by_kind), by_chance)
        raise_warnings(source.history)
        reading = {}
        supply = list(map(Spellings(source.vertices).label, supply or ()))
        pair = pair_in(source.vertices, separating)
        for word in {"auto", "slack", *source.vertex_columns.names}.intersection(supply):
            if word not in source.vertices:
                raise InputError(
                    f"--supply takes a vertex, and there is none called {quote(word)}. Did you "
                    f"mean --supply-from {word}?"
                )
    with dask_client(scheduler) as executor, progress_display() as progress:
        store = cutstore.build(
            source,
            output or _default_output(graph),
            alpha=alpha,
            max_value=max_value,
            smallest=smallest,
            min_probability=min_probability,
            supply=supply or supply_from,
            separating=pair,
            demand=demand,
            group=group,
            largest_component=largest_component,
            minimal=minimal,
            method=method,
            failure_probability=failure_probability,
            executor=executor,
            threads=threads,
            max_cuts=max_cuts,
            seed=seed,
            overwrite=force,
            progress=progress,
            **by_kind,
            **reading,
        )
    with store:
        print_summary(store, json, details=False)


@reads_graph
def min_cut(
    graph: GraphPath,
    reading: ReadOptions,
    separating: Separating = None,
    threads: Threads = None,
    json: Json = False,
) -> None:
    """Find one minimum cut, and write nothing.

    Example: cutstore min-cut links.csv
    """
    read = cutstore.read_graph(graph, **reading)
    cut = cutstore.min_cut(read, separating=pair_in(read.vertices, separating), threads=threads)
    side = in_order(cut.side)
    if json:
        fields = {"value": cut.value, "size": len(side), "side": side, "edges": list(cut.edges)}
        print(
            to_json(
                as_json(fields)
                | {"weight": read.weight_name, "end_columns": read.end_columns, "notes": read.notes}
            )
        )
        return
    cause = ", as edges of weight 0 connect nothing" * bool(cut.edges)
    print_pairs(
        {
            "Minimum cut": f"λ = {cut.value}"
            + f" (the graph is disconnected{cause})" * (cut.value == 0),
            "Side": brief(side, 30),
            "Edges": brief(cut.edges, 30, read.own_ids) or "none",
            **graph_pairs(read),
        }
    )
    for line in without_warnings(read.all_notes):
        say(line)


def _by_kind(option: str, words: list[str] | str | None) -> Any:
    """The values of an option that may be repeated as vertex=... and group=..."""
    if not isinstance(words, list):
        return words
    values: dict[str, str] = {}
    for word in words:
        kind, _, rest = word.partition("=")
        kind, value = (kind, rest) if kind in (*KINDS, NO_LENGTH) and rest else ("edge", word)
        if values.setdefault(kind, value) != value:
            raise InputError(f"{flag(option)} is given twice for the same kind. Give it once.")
    return values


def _default_output(graph: str) -> Path:
    name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", Path(graph).name)
    if graph == "-" or name in ("", ".", ".."):
        raise InputError("The store cannot be named after this input. Name it with -o STORE.")
    return Path(graph).with_name(name).with_suffix(".cutstore")
