"""Showing a build's progress on standard error, if that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_display() -> Iterator[Callable[[str, int, int | None], None] | None]:
    """A `progress` callback for `cutstore.build`."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as display:

        def show(stage: str, done: int, total: int | None) -> None:
            # A task cannot go back to having no total, so each stage gets its own.
            for task in display.tasks:
                if (task.description, task.total) == (stage, total):
                    display.update(task.id, completed=done)
                    return
                display.remove_task(task.id)
            display.add_task(stage, total=total, completed=done)

        yield show
