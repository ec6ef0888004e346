"""The commands that describe and check a store, and the one that compiles ahead of time."""

import logging
from importlib import import_module
from typing import Annotated

from cutstore.cli.output import remark, say, say_or_json
from cutstore.cli.shared_options import Json, StorePath, option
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
        bool,
        option(
            "Also search for the cuts again, by the other method if that is feasible, and compare.",
            flags=["--deep"],
        ),
    ] = False,
    json: Json = False,
) -> None:
    """Check a store's checksums, the value of each cut, and the hash. Exits 2 if it is damaged.

    Example: cutstore verify net.cutstore --deep
    """
    with open_store(store) as opened:
        opened.verify(deep=deep)
        text = f"ok: {plural(len(opened), 'cut')} checked{', and a rebuild agrees' if deep else ''}"
        say_or_json(text, {"ok": True, "cuts": len(opened), "deep": deep}, json)


def compile_kernels() -> None:
    """Compile all of cutstore's numerical code now, so that no later command has to wait for it.

    Run it once after installing, or in the step that builds a container image.

    Example: cutstore compile
    """
    needless = import_module("cutstore.runtime.compiler").COMPILING
    logging.getLogger("cutstore").addFilter(lambda record: record.msg != needless)
    import_module("cutstore.warm_up").compile_everything(lambda job: remark(f"Compiling: {job}"))
    say("Everything is compiled.")
