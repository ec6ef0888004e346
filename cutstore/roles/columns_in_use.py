"""The columns of the edges that a build uses, and what the reader has noticed about them."""

from dataclasses import replace

from cutstore.build_options import BuildOptions
from cutstore.errors import InputError, flag, quote
from cutstore.formats.options import ReadOptions, declared_options
from cutstore.formats.read import GraphLike, read_quietly
from cutstore.formats.text.column_names import columns_named
from cutstore.model.graph import Graph, with_note
from cutstore.model.notes import warning
from cutstore.model.reading import UnusedNumbers
from cutstore.roles.unavailability import edge_figures


def read_for_build(source: GraphLike, reading: ReadOptions, options: BuildOptions) -> Graph:
    """The graph, whose notes offer no weight that has another role. It issues no warning."""
    graph = read_quietly(source, reading, _possible_columns(options))
    unused = graph.unused_numbers.without(_columns_in_use(graph, options))
    if options.min_probability is not None:  # no column can then be the weight
        unused = UnusedNumbers()
    if columns_named(graph.edge_columns.names, [options.rating]):  # so capacity has its column
        unused = unused._replace(likely_weights=())
    return replace(graph, unused_numbers=unused)


def with_mirrors_checked(graph: Graph, options: BuildOptions) -> Graph:
    """Rows u,v and v,u that differ in their group or probability may well be two links.

    If it was only a guess that they are one, the build is refused. Otherwise it gets a warning.
    """
    for name, edge, guessed in graph.unequal_mirrors:
        if not columns_named([name], _possible_columns(options)):
            continue
        fault = f"Edge {edge} and its mirror in the other direction differ in {quote(name)}"
        if guessed:
            raise InputError(
                f"{fault}, so they may be two links. Say which with {flag('duplicates')}: "
                "parallel if each row is a link of its own, or mirror if they are one."
            )
        text = f"{fault}. They are one edge, and only one row's value is used. Make them agree."
        graph = with_note(graph, warning(text))
    return graph


def _possible_columns(options: BuildOptions) -> list[object]:
    """The values of the options that may name a column of the edges."""
    declared = declared_options(BuildOptions).items()
    values = [getattr(options, name) for name, (_, option, *_) in declared if option.edge_column]
    return [*values, *edge_figures(options)]


def _columns_in_use(graph: Graph, options: BuildOptions) -> list[str]:
    return columns_named(graph.edge_columns.names, _possible_columns(options))
