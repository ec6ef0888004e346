"""The commands that read a graph."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import cutstore
from cutstore.build_options import BuildOptions
from cutstore.cli.output import print_pairs, say_notes, to_json
from cutstore.cli.progress import progress_display
from cutstore.cli.shared_options import (
    OUTPUT,
    Json,
    argument,
    option,
    reads_graph,
    takes_build_options,
    takes_min_cut_options,
    takes_reliability,
)
from cutstore.cli.spelling import by_kind, pair_in
from cutstore.cli.summary import graph_pairs, print_summary
from cutstore.errors import InputError, quote
from cutstore.formats.options import ReadOptions
from cutstore.formats.read import read_quietly
from cutstore.model.graph import Graph, warn_of_reading
from cutstore.model.labels import in_order
from cutstore.model.notes import without_warnings
from cutstore.model.phrases import brief
from cutstore.model.spellings import Spellings
from cutstore.roles.columns_in_use import read_for_build

_CONNECT_SECONDS = 10
GraphPath: TypeAlias = Annotated[str, argument("A graph file, or - for standard input.", "GRAPH")]


@reads_graph
@takes_reliability
@takes_build_options
def build_index(
    graph: GraphPath,
    reading: ReadOptions,
    options: dict[str, Any],
    reliability: dict[str, Any],
    output: Annotated[
        str | None,
        option(
            "The file to write. The default is GRAPH's name with the suffix .cutstore.",
            "STORE",
            OUTPUT,
        ),
    ] = None,
    json: Json = False,
) -> None:
    """Find every small cut of a graph and store them.

    Example: cutstore build-index links.csv -o net.cutstore --max-value 3
    """
    source: Graph | str = graph
    supply, supply_from = options.pop("supply"), options.pop("supply_from")
    if supply and supply_from is not None:
        raise InputError("Both --supply and --supply-from are given. Give only one of them.")
    scheduler, options["overwrite"] = options.pop("scheduler"), options.pop("force")
    options |= by_kind(reliability)
    if supply or options["separating"]:  # only the graph knows whether 7 is a number or a word
        source = read_for_build(graph, reading, BuildOptions(**options))
        warn_of_reading(source)
        reading = {}
        supply = list(map(Spellings(source.vertices).label, supply or ()))
        options["separating"] = pair_in(source.vertices, options["separating"])
        for word in {"auto", "slack", *source.vertex_columns.names}.intersection(supply):
            if word not in source.vertices:
                raise InputError(
                    f"--supply takes a vertex, and there is none called {quote(word)}. Did you "
                    f"mean --supply-from {word}?"
                )
    with _dask_client(scheduler) as executor, progress_display() as progress:
        store = cutstore.build(
            source,
            output or _default_output(graph),
            supply=supply or supply_from,
            executor=executor,
            progress=progress,
            **options,
            **reading,
        )
    with store:
        print_summary(store, json, details=False)


@reads_graph
@takes_min_cut_options
def min_cut(
    graph: GraphPath, reading: ReadOptions, options: dict[str, Any], json: Json = False
) -> None:
    """Find one minimum cut, and write nothing.

    Example: cutstore min-cut links.csv
    """
    read = read_quietly(graph, reading, in_use=[])
    warn_of_reading(read)
    pair = pair_in(read.vertices, options["separating"])
    cut = cutstore.min_cut(read, separating=pair, threads=options["threads"])
    side = in_order(cut.side)
    if json:
        edges = [edge._asdict() for edge in cut.edges]
        fields: dict[str, Any] = {
            "value": cut.value,
            "size": len(side),
            "side": side,
            "edges": edges,
        }
        fields |= {"weight": read.weight_name, "end_columns": read.end_columns, "notes": read.notes}
        print(to_json(fields))
        return
    minimum = f"λ = {cut.value}"
    if cut.value == 0:
        cause = ", as edges of weight 0 connect nothing" if cut.edges else ""
        minimum += f" (the graph is disconnected{cause})"
    print_pairs(
        {
            "Minimum cut": minimum,
            "Side": brief(side, 30),
            "Edges": brief(cut.edges, 30, read.own_ids) or "none",
            **graph_pairs(read),
        }
    )
    say_notes(without_warnings(read.all_notes))


def _default_output(graph: str) -> Path:
    name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", Path(graph).name)
    if graph == "-" or name in ("", ".", ".."):
        raise InputError("The store cannot be named after this input. Name it with -o STORE.")
    return Path(graph).with_name(name).with_suffix(".cutstore")


@contextmanager
def _dask_client(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at this address, or None for no address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. In cutstore's folder, install the extra: "
            'pip install ".[dask]"'
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {quote(address)}: {error}. Check the address, and "
            "that the scheduler is running."
        ) from None
    with client:
        yield client
