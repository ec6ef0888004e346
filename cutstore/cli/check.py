"""The commands that describe and check a store."""

from typing import Annotated

import typer

from cutstore.cli.output import (
    Json,
    say,
    to_json,
)
from cutstore.cli.shared_options import StorePath
from cutstore.cli.summary import print_summary
from cutstore.model.phrases import plural
from cutstore.store import open_store


def info(store: StorePath, json: Json = False) -> None:
    """Describe a store: its graph, its bound, its cuts and how they were found.

    Example: cutstore info net.cutstore
    """
    with open_store(store) as opened:
        print_summary(opened, json, details=True)


def verify(
    store: StorePath,
    deep: Annotated[
        bool, typer.Option("--deep", help="Also enumerate again, by the other method if in reach.")
    ] = False,
    json: Json = False,
) -> None:
    """Check a store's checksums, the value of each cut, and the hash. Exits 2 if it is damaged.

    Example: cutstore verify net.cutstore --deep
    """
    with open_store(store) as opened:
        opened.verify(deep=deep)
        if json:
            print(to_json({"ok": True, "cuts": len(opened), "deep": deep}))
        else:
            say(f"ok: {plural(len(opened), 'cut')} checked" + ", and a rebuild agrees" * deep)
