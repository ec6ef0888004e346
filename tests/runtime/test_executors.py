"""Enumeration on other executors, and on a real Dask cluster on loopback."""

import multiprocessing
import os
import signal
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from oracle import records, torus

import cutstore

EDGES = torus(15, 16)
BY_METHOD = pytest.mark.parametrize("method", ["treefix", "flow"])


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        yield cluster


class Counting(Executor):
    """Passes tasks on, and calls `hook` with the number of each."""

    def __init__(self, inner, hook):
        self.inner, self.hook, self.count = inner, hook, 0

    def submit(self, function, /, *arguments):
        self.count += 1
        future = self.inner.submit(function, *arguments)
        self.hook(self.count)
        return future


@BY_METHOD
def test_process_pool(build, method):
    expected = records(build(EDGES, alpha=1.5))
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert records(build(EDGES, alpha=1.5, method=method, executor=pool)) == expected
        with pytest.raises(cutstore.TooManyCutsError):
            build(EDGES, alpha=1.5, method=method, executor=pool, max_cuts=5)


@BY_METHOD
@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_dask_with_a_worker_killed_mid_build(build, cluster, method):
    expected = records(build(EDGES, alpha=1.5))
    with Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        victim = min(client.run(os.getpid).values())

        def kill(count):
            if count == 7:
                os.kill(victim, signal.SIGKILL)

        executor = Counting(client.get_executor(pure=False), kill)
        assert records(build(EDGES, alpha=1.5, method=method, executor=executor)) == expected
        assert executor.count > 7
        client.wait_for_workers(2)
        assert victim not in client.run(os.getpid).values()


def test_scheduler_option(build, cli, cluster, tmp_path):
    (tmp_path / "torus.txt").write_text("".join(f"{u} {v}\n" for u, v, _ in EDGES))
    before = cluster.scheduler.n_tasks
    done = cli("build-index", "torus.txt", "--alpha", 1.5, "--scheduler", cluster.scheduler_address)
    assert done.returncode == 0, done.stderr
    assert cluster.scheduler.n_tasks > before
    with cutstore.open(tmp_path / "torus.cutstore") as store:
        assert records(store) == records(build(tmp_path / "torus.txt", alpha=1.5))


def test_failed_executor_is_reported_and_writes_nothing(build, tmp_path):
    with ThreadPoolExecutor(1) as closed:
        pass
    with pytest.raises(cutstore.CutstoreError, match="executor failed"):
        build(EDGES, executor=closed)
    assert not list(tmp_path.iterdir())
