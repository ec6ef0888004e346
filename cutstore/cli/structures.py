"""The commands about the structure of a graph's cuts, beyond any bound."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TypeAlias

import numpy as np
import typer

import cutstore
from cutstore import analysis, export
from cutstore.cli.guard import NO, reader_may_leave
from cutstore.cli.output import Format, remark, say, say_or_json
from cutstore.cli.printing import check_output, print_or_write
from cutstore.cli.progress import progress_display
from cutstore.cli.shared_options import (
    OUTPUT,
    Force,
    Json,
    Limit,
    ListFormat,
    OutputFile,
    StorePath,
    argument,
    option,
    reads_graph,
)
from cutstore.export.ranking import table_of
from cutstore.formats.options import ReadOptions
from cutstore.model.labels import pick
from cutstore.model.notes import Note, raise_warnings, without_warnings
from cutstore.model.phrases import brief, plural
from cutstore.model.weights import TOLERANCE, to_fraction
from cutstore.storage.opening import looks_like_a_store
from cutstore.store import CutStore, open_store, stored_graph

GraphOrStore: TypeAlias = Annotated[
    str, argument("A graph file, a store, or - for standard input.", "GRAPH")
]


@reads_graph
def cut_tree(
    graph: GraphOrStore,
    reading: ReadOptions,
    output: OutputFile = None,
    force: Force = False,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Give a minimum cut's value for every pair of vertices, as a Gomory-Hu tree.

    Example: cutstore cut-tree links.csv -o tree.csv
    """
    if output is not None:
        export.files.check_destination(output, force, Path(graph), mappable=True)
    with _graph_or_store(graph) as source, progress_display() as progress:
        table = table_of(cutstore.cut_tree(source, progress=progress, **reading))
    print_or_write(table, form, json, output, force)
    remark(table.contents())
    for note in without_warnings(table.origin.notes):
        remark(note)


@reads_graph
def cactus(
    graph: GraphOrStore,
    reading: ReadOptions,
    output: Annotated[str | None, option("Write the cactus as .graphml.", "FILE", OUTPUT)] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Give all the minimum cuts at once, as a cactus, however many there are.

    Example: cutstore cactus links.csv -o cactus.graphml
    """
    if output is not None:
        export.graphml.check_destination(output, force, Path(graph))
    with _graph_or_store(graph) as source, progress_display() as progress:
        found = cutstore.cactus(source, progress=progress, **reading)
        has_supply = isinstance(source, CutStore) and bool(source.supply)
    if output is not None:
        found.export(output, overwrite=force)
    fields = analysis.cactus.as_fields(found)
    text = (
        f"{plural(found.count, 'minimum cut')} of value {found.value}"
        f"{', with all the supply on one side' if has_supply else ''}. The cactus has "
        f"{plural(len(found.nodes), 'node')}, {plural(len(found.cycles), 'cycle')} and "
        f"{plural(len(found.edges), 'edge')} outside them."
    )
    say_or_json(text, fields, json)
    if not json:
        say("To write it, add -o FILE.graphml." if output is None else f"Wrote {output}.")
        for note in without_warnings(map(Note.from_line, fields["notes"])):
            remark(note)


def connectivity(
    store: StorePath,
    require: Annotated[
        str | None, option("Exit with status 1 if any vertex with demand is below K.", "K")
    ] = None,
    limit: Limit = None,
    output: OutputFile = None,
    force: Force = False,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Say for each vertex how many edges must fail to cut it off, and which, weakest first.

    It works from the stored graph, so the store's bound does not matter.

    Example: cutstore connectivity net.cutstore --require 2
    """
    least = None if require is None else float(to_fraction(require, "require"))
    with open_store(store) as opened, progress_display() as progress:
        check_output(opened, output, force)
        stored = stored_graph(opened)
        found = analysis.connectivity.strengths(stored.graph, progress)
        rows = analysis.connectivity.ranking_of(stored, found)
        left_out = analysis.connectivity.left_out(stored)
    raise_warnings(found.notes)
    tell, below = say if form is Format.TABLE and not json else remark, []
    with reader_may_leave():
        if least is not None:
            margin = 1 if found.graph.whole else 1 - TOLERANCE
            weak = np.flatnonzero((found.values < least * margin) & (found.demands > 0))
            below = pick(found.graph.labels, weak[np.argsort(found.values[weak], kind="stable")])
            tell(_verdict(below, str(require), found.source) + ("" if below else f" {left_out}"))
        del rows[len(rows) if limit is None else limit :]
        print_or_write(table_of(rows), form, json, output, force)
        remark(table_of(rows).contents())
        if least is None or below:
            remark(left_out)
    if below:
        raise typer.Exit(NO)


def _verdict(below: list[object], least: str, source: str) -> str:
    if not below:
        return f"ok: no edges of value under {least} cut a vertex with demand off from {source}."
    return (
        f"no: edges of value under {least} cut {plural(len(below), 'vertex')} with demand off from "
        f"{source}: {brief(below)}."
    )


@contextmanager
def _graph_or_store(path: str) -> Iterator[str | CutStore]:
    if looks_like_a_store(path):
        with open_store(path) as store:
            yield store
    else:
        yield path
