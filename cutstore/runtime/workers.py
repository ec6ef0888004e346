"""Running tasks on threads or on the caller's executor, so that Ctrl-C and progress work."""

from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, Self, TypeAlias, TypeVar, cast

from cutstore.errors import CutstoreError, InputError, TooManyError, flag, quote
from cutstore.model.arrays import Flags
from cutstore.runtime.dask_route import DaskRoute, client_of
from cutstore.runtime.jit import run_task
from cutstore.runtime.routes import (
    VERSION_PROBE,
    FileRoute,
    Route,
    check_version,
    first_done,
    result_of,
)
from cutstore.runtime.stages import CountedStage

Result = TypeVar("Result")
Progress: TypeAlias = Callable[[str, int, int | None], None]


def check_stop(stop: Flags) -> None:
    """Raises if the task was told to stop, so that a partial result is never taken as complete."""
    if stop[0]:
        raise futures.CancelledError


class Workers:
    """A thread pool, and optionally another executor for the tasks that can be pickled.

    A task is a module-level function whose first argument is a stop flag, which its kernels poll.
    """

    def __init__(
        self,
        threads: int,
        executor: futures.Executor | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._pool = futures.ThreadPoolExecutor(threads, thread_name_prefix="cutstore")
        self.threads, self._executor = threads, None if executor is None else _checked(executor)
        self.stage = "Starting"
        self._progress = progress
        # An executor does not tell its size, so keep enough tasks in flight for a small cluster.
        self.count = threads if executor is None else max(threads, 16)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    def report(self, stage: str, done: int = 0, total: int | None = None) -> None:
        """Passes progress on to the caller."""
        self.stage = stage
        if self._progress is not None:
            self._progress(str(stage), done, total)

    def start(self, function: Callable[..., Result], *arguments: Any) -> Callable[[], Result]:
        """Starts a short function on a spare thread, and returns a function that awaits its result.

        With one thread there is none to spare, so the work waits until it is asked for.
        """
        if self.threads == 1:
            return cache(partial(function, *arguments))
        future = self._pool.submit(function, *arguments)
        return partial(result_of, future)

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
        found: Callable[[], int] | None = None,
    ) -> Iterator[Iterator[Result]]:
        """Yields each `task(stop, shared, job)`. Leaving the block stops the tasks still out.

        Only a few tasks run ahead of the reader, which bounds the memory that results hold.
        If `found` counts the results so far, a long stage reports that after its name.
        """
        executor = self._pool if local or self._executor is None else self._executor
        failures = partial(_executor_failures, executor is not self._pool)
        with failures():
            route = _route_to(executor)(executor, partial(run_task, task), shared)
        pending: list[tuple[futures.Future[Result], Any]] = []

        def watch(done: int) -> None:
            route.watch()
            if found is not None and self._progress is not None and (count := found()):
                self._progress(CountedStage.of(str(stage), count), done, len(jobs))

        def next_result(done: int) -> Result:
            for job in jobs[done + len(pending) : done + 2 * self.count]:
                pending.append((route.submit(job), job))
            while True:
                awaited = [each for each, _ in pending[: 1 if ordered else None]]
                at = first_done(awaited, partial(watch, done))
                if not route.must_repeat(pending[at][0]):
                    return cast(Result, route.result(pending.pop(at)[0]))
                for at, (future, job) in enumerate(pending):
                    future.cancel()
                    pending[at] = route.submit(job), job

        def results() -> Iterator[Result]:
            for done in range(len(jobs)):
                self.report(stage, done, len(jobs))
                with failures():
                    result = next_result(done)
                yield result

        try:
            yield results()
        finally:
            route.close([future for future, _ in pending])


def _checked(executor: Any) -> futures.Executor:
    """Checks the workers' version. That also makes a pool fork before our threads hold locks."""
    client = client_of(executor)
    if client is None and not hasattr(executor, "submit"):
        raise InputError(
            f"{flag('executor')} is {quote(executor)}. Give a concurrent.futures.Executor or a "
            "Dask Client."
        )
    with _executor_failures(foreign=True):
        if client is None:
            versions = [result_of(executor.submit(*VERSION_PROBE))]
        else:
            versions = client.run(*VERSION_PROBE).values()
    for version in versions:
        check_version(version)
    # pure=True would hash every array of every task.
    return cast(
        futures.Executor, client.get_executor(pure=False) if executor is client else executor
    )


def _route_to(executor: futures.Executor) -> type[Route]:
    if isinstance(executor, futures.ThreadPoolExecutor):
        return Route
    return FileRoute if client_of(executor) is None else DaskRoute


@contextmanager
def _executor_failures(foreign: bool) -> Iterator[None]:
    try:
        yield
    except (TooManyError, MemoryError, CutstoreError):
        raise
    except Exception as error:
        if not foreign:
            raise
        raise CutstoreError(
            f"The executor failed ({type(error).__name__}: {error}). Check that its workers are "
            "running and have this version of cutstore, or build without it."
        ) from error
