"""What the reading of a graph must allow for, once a build says which columns it uses."""

from collections.abc import Iterable
from dataclasses import replace

from cutstore.build_options import BuildOptions
from cutstore.errors import InputError, quote
from cutstore.formats.finish.folding import unequal_mirror
from cutstore.formats.options import ReadOptions, declared_options, flag
from cutstore.formats.read import GraphLike, read_quietly
from cutstore.formats.text.column_names import unweighted_note
from cutstore.model.graph import Graph, with_note
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import brief
from cutstore.roles.cells import columns_named
from cutstore.roles.unavailability import edge_figures


def read_for_build(source: GraphLike, reading: ReadOptions, options: BuildOptions) -> Graph:
    """The graph, whose notes offer no weight that has another role. It issues no warning."""
    graph = read_quietly(source, reading)
    used = _edge_columns_in_use(graph, options)
    by_chance = options.min_probability is not None  # no column can then be the weight
    notes = (_without_offers(note, note.offers if by_chance else used) for note in graph.history)
    return replace(graph, history=tuple(note for note in notes if note is not None))


def _edge_columns_in_use(graph: Graph, options: BuildOptions) -> list[str]:
    values = [
        getattr(options, name)
        for name, (_, option, *_) in declared_options(BuildOptions).items()
        if option.edge_column
    ]
    return columns_named(graph.edge_columns, [*values, *edge_figures(options)])


def _without_offers(note: Note, used: Iterable[str]) -> Note | None:
    if not note.offers:
        return note
    rest = tuple(name for name in note.offers if name not in used)
    text = note.text.replace(unweighted_note(note.offers), unweighted_note(rest))
    return note._replace(text=text, offers=rest) if rest else None


def with_mirrors_checked(graph: Graph, options: BuildOptions) -> Graph:
    """Rows u,v and v,u that differ in their group or probability may well be two links.

    If it was only a guess that they are one, the build is refused. Otherwise it gets a warning.
    """
    for unfolded, guessed in graph.unfolded:
        for name in _edge_columns_in_use(unfolded, options):
            if (edge := unequal_mirror(unfolded, name)) is None:
                continue
            fault = (
                f"Edge {brief([edge])} and its mirror in the other direction differ in "
                f"{quote(name)}"
            )
            if guessed:
                raise InputError(
                    f"{fault}, so they may be two links. Say which with {flag('duplicates')}: "
                    "parallel if each row is a link of its own, or mirror if they are one."
                )
            text = f"{fault}. They are one edge, and only one row's value is used. Make them agree."
            graph = with_note(graph, warning(text))
    return graph
