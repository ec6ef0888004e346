"""A Dask cluster on loopback, and a process pool: speed-up and traffic."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import graphs
from ratios import compare, ratios_heading
from timing import best, building, heading, row


def _client(workers):
    from distributed import Client

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "set_as_default": False}
    return Client(n_workers=workers, threads_per_worker=1, **options)


def _loopback_bytes():
    return int(Path("/proc/net/dev").read_text().split(" lo:")[1].split()[0])


def _written_bytes():
    return int(Path("/proc/self/io").read_text().split("wchar:")[1].split()[0])


def cluster():
    """Traffic is counted by Linux, and includes the results or the store."""
    ratios_heading()
    spawn = multiprocessing.get_context("spawn")
    with _client(1) as one, _client(2) as two, ProcessPoolExecutor(2, spawn) as pool:
        for name, edges, options in (
            ("treefix", graphs.clique(120), {"alpha": 2}),
            ("flow", graphs.regular(16, 6000), {"alpha": 2.7, "minimal": True}),
        ):
            runs = (building(edges, method=name, executor=each, **options) for each in (one, two))
            slow, fast = best(*runs, rounds=2)
            compare(f"One Dask worker, {name}", slow, "Two workers", fast)
        heading("250 × 250 torus by flows", "Bytes")
        for name, executor, counter in (
            ("Two Dask workers: all loopback traffic", two, _loopback_bytes),
            ("A pool of two: all that the caller writes", pool, _written_bytes),
        ):
            before = counter()
            building(graphs.torus(250), method="flow", executor=executor)()
            row(name, f"{(counter() - before) / 1e6:.0f} MB")
