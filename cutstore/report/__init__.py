"""One self-contained HTML page about a store."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from cutstore.errors import InputError, quote
from cutstore.failures.reinforce.results import Link, Reinforcement
from cutstore.report.page import GENERATOR, render
from cutstore.storage.destination import Destination
from cutstore.store import CutStore

_NOT_HTML = (".pdf", ".png", ".jpg", ".svg", ".docx", ".pptx", ".xlsx")


def write_report(
    store: CutStore,
    path: str | os.PathLike[str],
    *,
    overwrite: bool = False,
    links: Iterable[Link] = (),
) -> None:
    """Writes a page that works offline: the worst findings, a drawing and a search.

    An earlier report at `path` is replaced. Any other file is replaced only with `overwrite`.
    `links` are new ones to list and draw, as `CutStore.reinforce` returns them.
    """
    if not isinstance(store, CutStore):
        raise InputError(f"store is {quote(store)}. Give an open store: cutstore.open(PATH).")
    destination = destination_for(store, path, overwrite)
    links = links if isinstance(links, Reinforcement) else list(links)
    if not all(isinstance(link, Link) for link in links):
        raise InputError(
            "Every item of links must be a Link. Pass what store.reinforce(candidates) returns, "
            "and not the candidates themselves."
        )
    page = render(store, links).encode(errors="backslashreplace")
    with destination.draft() as file:
        file.write(page)
        destination.publish(file)


def destination_for(store: CutStore, path: str | os.PathLike[str], overwrite: bool) -> Destination:
    """Raises if a report cannot be written there. It is not public."""
    if (suffix := Path(path).suffix.lower()) in _NOT_HTML:
        raise InputError(
            f"The report is an HTML page, so it cannot be written as {suffix}. End its name in "
            ".html. For a PDF, open it in a browser and print it."
        )
    return Destination(path, overwrite or _is_expendable(Path(path)), store.path)


def _is_expendable(path: Path) -> bool:
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(1000)
            return not head or GENERATOR.encode() in head
    return False
