"""Running tasks on threads or on the caller's executor, so that Ctrl-C and progress work."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np

from cutstore.errors import CutstoreError
from cutstore.model.arrays import Flags

Result = TypeVar("Result")
Progress: TypeAlias = Callable[[str, int, int | None], None]

_POLL_SECONDS = 0.2  # an endless wait cannot be interrupted on every platform


class TooManyError(Exception):
    """A stage met more cuts than its limit. The builder words the message."""


def check_stop(stop: Flags) -> None:
    """Raises if the task was told to stop, so that a partial result can never pass for whole."""
    if stop[0]:
        raise futures.CancelledError


class Workers:
    """A thread pool, and optionally another executor for the tasks that can travel.

    A task is a module-level function whose first argument is a stop flag, which its kernels poll.
    """

    def __init__(
        self,
        threads: int,
        executor: futures.Executor | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._pool = futures.ThreadPoolExecutor(threads, thread_name_prefix="cutstore")
        self._threads, self._executor = threads, executor
        self._progress = progress
        # An executor does not tell its size, so keep enough tasks in flight for a small cluster.
        self.count = threads if executor is None else max(threads, 16)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    def report(self, stage: str, done: int = 0, total: int | None = None) -> None:
        """Passes progress on to the caller."""
        if self._progress is not None:
            self._progress(stage, done, total)

    def start(self, function: Callable[..., Result], *arguments: Any) -> Callable[[], Result]:
        """Starts a short function on a spare thread, and returns a function that awaits its result.

        With one thread there is none to spare, so the work waits until it is asked for.
        """
        if self._threads == 1:
            return cache(partial(function, *arguments))
        future = self._pool.submit(function, *arguments)
        return lambda: _wait_for_one([future]).result()

    def map(self, function: Callable[[Any], Result], items: Sequence[Any]) -> list[Result]:
        """Runs a short function on each item, on the local threads."""
        return list(self._pool.map(function, items))

    def call(self, stage: str, task: Callable[..., Result], shared: Any, part: Any) -> Result:
        """Runs one task on a local thread."""
        with self.run(stage, task, shared, [part], local=True) as results:
            return next(results)

    @contextmanager
    def run(
        self,
        stage: str,
        task: Callable[..., Result],
        shared: Any,
        jobs: Sequence[Any],
        *,
        ordered: bool = True,
        local: bool = False,
    ) -> Iterator[Iterator[Result]]:
        """Yields each `task(stop, shared, job)`. Leaving the block stops the tasks still out.

        Only a few tasks run ahead of the reader, which bounds the memory that results hold.
        """
        executor = self._pool if local or self._executor is None else self._executor
        stop = np.zeros(1, bool)
        pending: deque[futures.Future[Result]] = deque()

        def results() -> Iterator[Result]:
            for done in range(len(jobs)):
                self.report(stage, done, len(jobs))
                for job in jobs[done + len(pending) : done + 2 * self.count]:
                    with _executor_failures(executor is not self._pool):
                        pending.append(executor.submit(task, stop, shared, job))
                finished = _wait_for_one([pending[0]] if ordered else list(pending))
                pending.remove(finished)
                with _executor_failures(executor is not self._pool):
                    result = finished.result()
                yield result

        try:
            yield results()
        finally:
            stop[0] = True
            for future in pending:
                future.cancel()


def _wait_for_one(candidates: list[futures.Future[Result]]) -> futures.Future[Result]:
    while True:
        futures.wait(candidates, _POLL_SECONDS, futures.FIRST_COMPLETED)
        for future in candidates:
            if future.done():
                return future


@contextmanager
def _executor_failures(foreign: bool) -> Iterator[None]:
    try:
        yield
    except (TooManyError, MemoryError):
        raise
    except Exception as error:
        if not foreign:
            raise
        raise CutstoreError(
            f"The executor failed ({type(error).__name__}: {error}). Check that its workers are "
            "running and have this version of cutstore, or build without it."
        ) from error
