"""How tasks, their shared data and the signal to stop get to the workers."""

import pickle
import pkgutil
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from cutstore.errors import CutstoreError
from cutstore.model.arrays import Flags
from cutstore.version import __version__

_SECONDS_TO_REMOVE = 10
POLL_SECONDS = 0.2  # an endless wait cannot be interrupted on every platform
VERSION_PROBE = pkgutil.resolve_name, "cutstore:__version__"  # a call that any version can run

Result = TypeVar("Result")
Task = Callable[[Flags, Any, Any], Any]


def check_version(theirs: str, ours: str = __version__) -> None:
    """Another version's kernels might take our arrays and give other cuts."""
    if theirs != ours:
        raise CutstoreError(
            f"A worker has cutstore {theirs}, but this is cutstore {ours}. Install the same "
            "version on every worker, and restart them."
        )


def result_of(future: Future[Result]) -> Result:
    """Waits for it in a way that Ctrl-C can interrupt."""
    first_done([future])
    return future.result()


def first_done(candidates: list[Future[Any]], watch: Callable[[], None] | None = None) -> int:
    """The place of the first one to be done. It calls `watch` now and then while it waits."""
    while True:
        for at, future in enumerate(candidates):
            if future.done():
                return at
        if not wait(candidates, POLL_SECONDS, FIRST_COMPLETED).done and watch:
            watch()


class Parcel:
    """Shared data that is pickled once, and unpickled once by each process that gets it."""

    def __init__(self, version: str, *pieces: bytes) -> None:
        self._version, self._data = version, b"".join(pieces)

    @cached_property
    def contents(self) -> Any:
        """The data, if this process has the sender's version."""
        check_version(VERSION_PROBE[0](VERSION_PROBE[1]), self._version)
        return pickle.loads(self._data)

    def __reduce__(self) -> tuple[Any, ...]:
        return Parcel, (self._version, self._data)


class Route:
    """The route to threads, which share our memory."""

    def __init__(self, executor: Executor, task: Task, shared: Any) -> None:
        self._executor, self._task, self._shared = executor, task, shared
        self._stop = np.zeros(1, bool)

    def submit(self, job: Any) -> Future[Any]:
        """Starts `task(stop, shared, job)`."""
        return self._executor.submit(self._task, self._stop, self._shared, job)

    def must_repeat(self, finished: Future[Any]) -> bool:
        """Whether the task failed since it could not see the shared data, and must run again."""
        return False

    def watch(self) -> None:
        """Raises if there is no point in waiting any longer."""

    def result(self, finished: Future[Any]) -> Any:
        """What the task returned. It raises what the task raised."""
        return finished.result()

    def close(self, unread: list[Future[Any]]) -> None:
        """Stops the tasks whose results are no longer wanted."""
        for future in unread:
            future.cancel()
        self._stop[0] = True


class FileRoute(Route):
    """The route to other processes, by a private temporary file. Removing it stops the tasks.

    If workers cannot see the file, each task carries the data instead, and runs to its end.
    """

    def __init__(self, executor: Executor, task: Task, shared: Any) -> None:
        super().__init__(executor, task, shared)
        self._folder: Path | None = None
        self._carried: Parcel | None = None
        parcel = Parcel(__version__, pickle.dumps(shared))
        try:
            self._folder = Path(tempfile.mkdtemp(prefix="cutstore-"))
            with (self._folder / "shared").open("wb") as file:
                pickle.dump(parcel, file)
        except OSError:
            self._carried = parcel

    def submit(self, job: Any) -> Future[Any]:
        if self._carried is not None:
            return self._executor.submit(_run_carried, self._task, self._carried, job)
        assert self._folder is not None
        return self._executor.submit(_run_from_file, self._task, self._folder, job)

    def must_repeat(self, finished: Future[Any]) -> bool:
        unseen = isinstance(finished.exception(), _UnseenError)
        if unseen and self._carried is None:
            self._carried = Parcel(__version__, pickle.dumps(self._shared))
        return unseen

    def close(self, unread: list[Future[Any]]) -> None:
        super().close(unread)
        deadline = time.monotonic() + _SECONDS_TO_REMOVE
        while self._folder is not None:
            shutil.rmtree(self._folder, ignore_errors=True)
            if not self._folder.exists() or time.monotonic() > deadline:
                return
            time.sleep(POLL_SECONDS)  # Windows cannot remove the file while a worker reads it


class _UnseenError(Exception):
    """The worker is on another machine, or its stage is over."""


_loaded: dict[Path, tuple[Flags, Parcel]] = {}  # in a worker: the stages that are under way


def _run_from_file(task: Task, folder: Path, job: Any) -> Any:
    entry = _loaded.get(folder)
    if entry is None:
        with suppress(OSError), (folder / "shared").open("rb") as file:
            entry = _loaded[folder] = np.zeros(1, bool), pickle.load(file)
            threading.Thread(target=_stop_once_gone, args=(folder, entry[0]), daemon=True).start()
    if entry is None:
        raise _UnseenError
    return task(entry[0], entry[1].contents, job)


def _stop_once_gone(folder: Path, stop: Flags) -> None:
    while folder.exists():
        time.sleep(POLL_SECONDS)
    stop[0] = True
    _loaded.pop(folder, None)


def _run_carried(task: Task, parcel: Parcel, job: Any) -> Any:
    return task(np.zeros(1, bool), parcel.contents, job)
