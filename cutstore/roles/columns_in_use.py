"""What the reading of a graph must allow for, once a build says which columns it uses."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from cutstore.errors import InputError, quote
from cutstore.formats.finish.folding import unequal_mirror
from cutstore.formats.options import ReadOptions, flag
from cutstore.formats.read import GraphLike, read_quietly
from cutstore.formats.text.column_names import unweighted_note
from cutstore.model.graph import Graph, with_note
from cutstore.model.notes import Note, warning
from cutstore.model.phrases import brief
from cutstore.roles.cells import columns_named
from cutstore.roles.unavailability import Reliability


def read_for_build(
    source: GraphLike,
    reading: ReadOptions,
    group: str | None,
    reliability: Reliability,
    weighs_by_chance: bool,
) -> Graph:
    """The graph, whose notes offer no weight that has another role. It issues no warning."""
    graph = read_quietly(source, reading)
    used = columns_named(graph.edge_columns, [group, *reliability.edge_columns()])
    notes = (
        _without_offers(note, note.offers if weighs_by_chance else used) for note in graph.history
    )
    return replace(graph, history=tuple(note for note in notes if note is not None))


def _without_offers(note: Note, used: Iterable[str]) -> Note | None:
    if not note.offers:
        return note
    rest = tuple(name for name in note.offers if name not in used)
    text = note.text.replace(unweighted_note(note.offers), unweighted_note(rest))
    return note._replace(text=text, offers=rest) if rest else None


def with_mirrors_checked(graph: Graph, group: str | None, reliability: Reliability) -> Graph:
    """Rows u,v and v,u that differ in their group or probability may well be two links.

    If it was only a guess that they are one, the build is refused. Otherwise it gets a warning.
    """
    options: list[Any] = [group, *reliability.edge_columns()]
    for unfolded, guessed in graph.unfolded:
        for name in columns_named(unfolded.edge_columns, options):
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
