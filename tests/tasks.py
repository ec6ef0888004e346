"""Small tasks for other processes, and checks that any executor must pass."""

import os
import pickle
import time
from concurrent.futures import Executor

import pytest

from cutstore.runtime.workers import Workers

LOADS = []


class Watched(Executor):
    """Passes tasks on, adds up their bytes, and calls `hook` with the number of each."""

    def __init__(self, inner, hook=int):
        self.inner, self.hook, self.count, self.sent = inner, hook, 0, 0

    def submit(self, function, /, *arguments):
        self.count += 1
        self.sent += len(pickle.dumps(arguments))
        future = self.inner.submit(function, *arguments)
        self.hook(self.count)
        return future


class Bulk:
    """Data that notes each time that it is unpickled."""

    def __init__(self, size):
        self.data = os.urandom(size)

    def __setstate__(self, state):
        self.data = state["data"]
        LOADS.append(self.data[:16])


def slowly(stop, shared, job):
    time.sleep(0.03)
    return shared + job


def count_loads(stop, bulk, job):
    time.sleep(0.05)
    return os.getpid(), LOADS.count(bulk.data[:16])


def frequency_of_loads(executor, size):
    """For each process that took part, how often it unpickled the shared data."""
    with (
        Workers(1, executor) as workers,
        workers.run("", count_loads, Bulk(size), range(80)) as results,
    ):
        return list(dict(sorted(results)).values())


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def spin(stop, folder, job):
    if job:
        (folder / "started").touch()
        wait_until(lambda: stop[0])
        (folder / "stopped").touch()


def assert_workers_stop(executor, folder):
    """A task that ends only when it is told to is under way as Ctrl-C comes."""
    with (
        pytest.raises(KeyboardInterrupt),
        Workers(1, executor) as workers,
        workers.run("", spin, folder, [0, 1], ordered=False) as results,
    ):
        next(results)
        wait_until((folder / "started").exists)
        raise KeyboardInterrupt
    wait_until((folder / "stopped").exists)
