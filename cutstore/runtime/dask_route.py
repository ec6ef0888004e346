"""The route to a Dask cluster. Nothing here imports Dask: the caller has."""

import logging
import pickle
import secrets
import sys
import time
from concurrent.futures import CancelledError, Executor, Future, wait
from contextlib import suppress
from typing import Any

import numpy as np

from cutstore.errors import CutstoreError, TooManyError
from cutstore.model.arrays import Flags
from cutstore.runtime.routes import Parcel, Route, Task
from cutstore.version import __version__

PATIENCE_SECONDS = 60  # with no worker
_WATCH_SECONDS, _SECONDS_TO_STOP = 1, 3
_PIECE_BYTES = 2**22  # Dask warns of a task above 10 MB


def client_of(executor: object) -> Any:
    """The Dask client that this is or belongs to, or None."""
    kind = getattr(sys.modules.get("distributed"), "Client", ())
    candidates = executor, getattr(executor, "_client", None)
    return next((each for each in candidates if isinstance(each, kind)), None)


class DaskRoute(Route):
    """The shared data is a task's result, which Dask copies to each worker that needs it.

    Unlike scattered data, the scheduler can make that again when its workers die.
    """

    def __init__(self, executor: Executor, task: Task, shared: Any) -> None:
        super().__init__(executor, task, shared)
        self._client, self._stage = client_of(executor), secrets.token_hex(16)
        data = pickle.dumps(shared)
        pieces = [
            self._client.submit(bytes, data[start : start + _PIECE_BYTES], pure=False)
            for start in range(0, len(data), _PIECE_BYTES)
        ]
        self._parcel = self._client.submit(Parcel, __version__, *pieces, pure=False)
        self._watched = time.monotonic()
        self._deserted: float | None = None

    def submit(self, job: Any) -> Future[Any]:
        return self._executor.submit(cutstore_task, self._task, self._stage, self._parcel, job)

    def watch(self) -> None:
        now = time.monotonic()
        if now - self._watched < _WATCH_SECONDS:
            return
        self._watched = now
        if self._client.nthreads():
            self._deserted = None
        elif self._deserted is None:
            self._deserted = now
            logging.getLogger("cutstore").warning(
                "The Dask cluster has no workers. Waiting up to %s s for one.", PATIENCE_SECONDS
            )
        elif now - self._deserted > PATIENCE_SECONDS:
            raise CutstoreError(
                f"The Dask cluster has had no workers for {PATIENCE_SECONDS} s. Start one and "
                "build again, or build without the cluster. Nothing was written."
            )

    def result(self, finished: Future[Any]) -> Any:
        if isinstance(result := finished.result(), TooManyError):
            raise result
        return result

    def close(self, unread: list[Future[Any]]) -> None:
        """Tells the tasks to stop, since cancelling does not stop one that runs, and lets them end.

        Dask logs a traceback if a task ends just as it is cancelled, so only stragglers are.
        """
        if unread:
            with suppress(Exception):  # a lost cluster must not hide the first error
                told = self._client.run(
                    _stop, self._stage, on_error="ignore", callback_timeout=_SECONDS_TO_STOP
                )
                wait(unread, _SECONDS_TO_STOP if told else 0)
        super().close(unread)
        self._parcel.release()


_flags: dict[str, Flags] = {}  # in a worker, by stage; kept, as a task may start after its stop


def cutstore_task(task: Task, stage: str, parcel: Parcel, job: Any) -> Any:
    """Runs on a worker. Dask's dashboard shows this name."""
    stop = _flags.setdefault(stage, np.zeros(1, bool))
    try:
        return None if stop[0] else task(stop, parcel.contents, job)
    except TooManyError as error:  # a build may go on after it, so it is no failure to be logged
        return error
    except CancelledError:
        # The flag is set only after the last result has been read. The worker would log the
        # exception as a failure, in a build that merely restarts its search.
        if stop[0]:
            return None
        raise


def _stop(stage: str) -> None:
    _flags.setdefault(stage, np.zeros(1, bool))[0] = True
