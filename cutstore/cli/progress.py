"""Showing a build's progress on standard error, if that is a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from cutstore.runtime.stages import CountedStage
from cutstore.runtime.workers import Progress

_WORTH_SAYING = 2  # seconds


def time_left(elapsed: float, done: int, remaining: int) -> str:
    """An estimate for a stage that goes on at its pace so far; empty for a short one."""
    if elapsed < 1 or done < 1 or (seconds := elapsed * remaining / done) < _WORTH_SAYING:
        return ""
    unit, name = next(
        each for each in ((3600, "h"), (60, "min"), (1, "s")) if seconds >= 2 * each[0]
    )
    return f"about {seconds / unit:.0f} {name} left in this stage"


@contextmanager
def progress_display() -> Iterator[Progress | None]:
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
        progress.TextColumn("{task.fields[found]} {task.fields[left]}"),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as display:

        def show(stage: str, done: int, total: int | None) -> None:
            found = ""
            if isinstance(stage, CountedStage):
                found, stage = stage.found, stage.name
            # A task cannot go back to having no total, so each stage gets its own.
            for task in display.tasks:
                if (task.description, task.total) == (stage, total):
                    left = time_left(
                        task.elapsed or 0, done - task.fields["first"], (total or done) - done
                    )
                    display.update(task.id, completed=done, left=left)
                    if found:
                        display.update(task.id, found=found)
                    return
                display.remove_task(task.id)
            display.add_task(stage, total=total, completed=done, first=done, left="", found=found)

        yield show
