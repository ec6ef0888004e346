"""The commands that ask "what if", and that compare two stores."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import cutstore
from cutstore.cli.guard import NO, reader_may_leave
from cutstore.cli.output import Format, say, to_json
from cutstore.cli.printing import check_output, json_objects, print_table
from cutstore.cli.progress import progress_display
from cutstore.cli.shared_options import (
    OUTPUT,
    Force,
    Json,
    StorePath,
    argument,
    option,
    reads_new_edges,
    takes_search_options,
)
from cutstore.cli.spelling import EdgeSpellings, pairs_in
from cutstore.cli.summary import print_summary
from cutstore.errors import InputError
from cutstore.export.ranking import Tabular, table_of
from cutstore.failures import changes
from cutstore.model.graph import Edge
from cutstore.model.phrases import brief
from cutstore.model.spellings import Spellings
from cutstore.query.stored_graph import StoredGraph
from cutstore.storage.graph_arrays import load_left_out
from cutstore.store import CutStore, open_store, stored_graph

if TYPE_CHECKING:
    from cutstore.failures.changes.comparison import Difference

_MOST_NAMED = 20
_HEADINGS = {
    "single_failures": "Single failures that cut off more than before",
    "single_shortfalls": "Single failures that leave more unserved than before",
    "new_cuts": "The worst new cuts at different places",
    "cured_cuts": "The worst cured cuts at different places",
    "vertices": "Vertices whose connectivity differs",
}


def _repeated(text: str, metavar: str, flags: Sequence[str] = ()) -> Any:
    return option(f"{text} Repeat it for each.", metavar, flags)


@reads_new_edges
@takes_search_options
def change(
    store: StorePath,
    output: Annotated[str, option("The new store. The old one is not touched.", "NEW", OUTPUT)],
    options: dict[str, Any],
    reading: dict[str, Any],
    down: Annotated[
        list[str] | None, _repeated("An edge that is out of service: an id, or U-V.", "EDGE")
    ] = None,
    vertex: Annotated[list[str] | None, _repeated("A vertex that is down.", "V")] = None,
    group: Annotated[list[str] | None, _repeated("A group that is down.", "G")] = None,
    breaks: Annotated[
        list[str] | None, _repeated("A link whose segment is shut off.", "LINK", ["--break"])
    ] = None,
    add: Annotated[
        list[str] | None,
        option("A table of new edges. Or one new edge, and repeat it.", "FILE|U-V"),
    ] = None,
    close: Annotated[list[str] | None, _repeated("An open edge that is closed.", "ID")] = None,
    stuck: Annotated[
        list[str] | None, _repeated("A valve that cannot be closed.", "ID|LINK,NODE")
    ] = None,
    minimal: Annotated[bool | None, option("As for build-index.")] = None,
    families: Annotated[bool | None, option("As for build-index.")] = None,
    seed: Annotated[int | None, option("As for build-index.", "N")] = None,
    json: Json = False,
) -> None:
    """Make a new store from an old one, with some changes to the network or to the bound.

    The options of the search stay as they were, unless they are given.

    Example: cutstore change net.cutstore -o works.cutstore --down DK-NO --add links.csv
    """
    options |= {"overwrite": options.pop("force"), "minimal": minimal, "families": families}
    with open_store(store) as opened, progress_display() as progress:
        edges, vertices = EdgeSpellings(opened), Spellings(opened.vertices + tuple(opened.stranded))
        outage = opened.outage(
            map(edges.edge, down or ()),
            map(vertices.label, vertex or ()),
            group or (),
            breaks=map(edges.edge, breaks or ()),
        )
        changed = opened.changed(
            output,
            down=outage,
            add=_new_edges(add or [], vertices),
            close=[_open_edge(word, opened, vertices) for word in close or ()],
            stuck=[_valve(word, edges, vertices) for word in stuck or ()],
            seed=seed,
            progress=progress,
            **options,
            **reading,
        )
    with changed:
        print_summary(changed, json, details=False)


def _new_edges(words: list[str], vertices: Spellings) -> Any:
    pairs = [[] if Path(word).is_file() else pairs_in(vertices, word) for word in words]
    if all(len(each) == 1 for each in pairs):
        return [each[0] for each in pairs]
    if len(words) > 1:
        raise InputError("--add takes one table, or else U-V with two vertices for each new edge.")
    return words[0]


def _open_edge(word: str, store: CutStore, vertices: Spellings) -> Any:
    """An id may look like two vertices, and then comes first."""
    ids = {str(name) for *_, name in load_left_out(stored_graph(store).file).edges}
    pairs = [] if word in ids else pairs_in(vertices, word)
    return pairs[0] if len(pairs) == 1 else word if word in ids else word.removeprefix("#")


def _valve(word: str, edges: EdgeSpellings, vertices: Spellings) -> Any:
    link, _, node = map(str.strip, word.rpartition(","))
    return (edges.edge(link), vertices.label(node)) if link and node in vertices else word


def _file(contents: str) -> Any:
    return option(f"Also write all {contents} as a file, as export does.", "FILE")


def diff(
    old: Annotated[str, argument("The store to compare with.", "OLD")],
    new: Annotated[str, argument("A store of the same network, as it is or would be.", "NEW")],
    limit: Annotated[int, option("The length of each list.", "N", min=0)] = 5,
    vertices: Annotated[str | None, _file("the vertices whose connectivity differs")] = None,
    new_cuts: Annotated[str | None, _file("the new cuts")] = None,
    cured_cuts: Annotated[str | None, _file("the cured cuts")] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Say whether a network has become weaker, and where. Exit with status 1 if it has.

    Example: cutstore diff net.cutstore works.cutstore
    """
    files = {"vertices": vertices, "new_cuts": new_cuts, "cured_cuts": cured_cuts}
    with open_store(old) as before, open_store(new) as after:
        for path in files.values():
            check_output(before, path, force)
            check_output(after, path, force)
        with progress_display() as progress:
            difference = cutstore.diff(before, after, progress=progress)
        for name, path in files.items():
            if path is not None:
                getattr(difference, name).export(path, overwrite=force)
        with reader_may_leave():
            show = _print_json if json else _print_words
            show(difference, stored_graph(before), stored_graph(after), limit)
    if difference.weaker:
        raise typer.Exit(NO)


def _lists(difference: "Difference", limit: int) -> dict[str, tuple[str, int, Tabular]]:
    """Each list by its name, with its heading, its length and its first rows."""
    lists = {}
    for name, heading in _HEADINGS.items():
        if (rows := getattr(difference, name)) is not None:
            first = changes.cuts.at_different_places(rows, limit) if "cuts" in name else rows
            lists[name] = heading, len(rows), first
    return lists


def _print_words(difference: "Difference", old: StoredGraph, new: StoredGraph, limit: int) -> None:
    say(changes.words.verdict(difference, new))
    named = {
        "Newly without service": (difference.stranded, new),
        "Edges added": (difference.added, new),
        "Edges removed": (difference.removed, old),
    }
    for heading, (items, stored) in named.items():
        if items:
            say(f"{heading}: {brief(items, _MOST_NAMED, stored.graph.own_ids)}")
    for heading, count, rows in _lists(difference, limit).values():
        if count and limit:
            say(f"{heading} ({count:,} in all):")
            print_table(table_of(rows), Format.TABLE, one_array=False, limit=limit)
    for line in changes.words.totals(difference, old, new):
        say(line)


def _print_json(difference: "Difference", old: StoredGraph, new: StoredGraph, limit: int) -> None:
    fields: dict[str, Any] = {
        "weaker": difference.weaker,
        "verdict": changes.words.verdict(difference, new),
        "stranded": difference.stranded,
        "added": list(map(Edge._asdict, difference.added)),
        "removed": list(map(Edge._asdict, difference.removed)),
    }
    for name, (_, count, rows) in _lists(difference, limit).items():
        fields[name] = {"count": count, "first": json_objects(table_of(rows), limit)}
    for name in ("expected_loss", "expected_shortfall"):
        if (both := getattr(difference, name)) is not None:
            fields[name] = {"before": both[0]._asdict(), "after": both[1]._asdict()}
    print(to_json(fields))
