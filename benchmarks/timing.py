"""Clocks and tables for the benchmarks."""

import math
import multiprocessing
import tempfile
import time
from pathlib import Path

import cutstore

_FOLDER = tempfile.TemporaryDirectory()
SCRATCH = Path(_FOLDER.name)


def seconds(run):
    began = time.perf_counter()
    run()
    return time.perf_counter() - began


def best(*runs, rounds=3):
    """The least time of each. They take turns, so that a slow spell of the machine hits all."""
    times = [[seconds(run) for run in runs] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def building(edges, name="bench", **options):
    """A function that builds a store and returns its number of cuts."""

    def run():
        with cutstore.build(
            edges, SCRATCH / f"{name}.cutstore", overwrite=True, **options
        ) as store:
            return len(store)

    return run


def in_child(function, *arguments, patience=None):
    """The last value that a generator yields in a new process before `patience` runs out.

    None if a signal ends the process while that value is still infinite.
    """
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_relay, args=(theirs, function, arguments))
    child.start()
    theirs.close()
    result = ours.recv()  # the first value ends the set-up, which is not on the clock
    deadline = None if patience is None else time.monotonic() + patience
    try:
        while ours.poll(deadline and max(0, deadline - time.monotonic())):
            result = ours.recv()
    except EOFError:
        child.join()
        if child.exitcode > 0:
            raise
        if child.exitcode and result == math.inf:  # VieCut's recursion can overflow its stack
            result = None
    child.kill()
    child.join()
    return result


def _relay(pipe, function, arguments):
    for value in function(*arguments):
        pipe.send(value)


def peak_bytes():
    """This process's peak memory, on Linux. Unlike ru_maxrss it is not inherited."""
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.split("VmHWM:")[1].split()[0])


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def shown(time):
    """A duration to about two digits."""
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if time >= size or unit == "µs":
            return f"{time / size:.{0 if time >= 10 * size else 1}f} {unit}"
