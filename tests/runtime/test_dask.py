"""Enumeration on a real Dask cluster on loopback."""

import os
import signal
import warnings
from concurrent.futures import CancelledError
from types import SimpleNamespace

import pytest
from oracle import records, torus
from tasks import Watched, assert_workers_stop, frequency_of_loads, slowly

import cutstore
from cutstore.runtime import dask_route
from cutstore.runtime.workers import Workers

pytestmark = pytest.mark.heavy
EDGES = torus(15, 16)
BY_METHOD = pytest.mark.parametrize("method", ["treefix", "flow"])


def connected(workers):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=workers, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def client():
    yield from connected(2)


@pytest.fixture
def lone_client():
    yield from connected(1)


@BY_METHOD
def test_a_client_is_an_executor(build, client, method):
    found = build(EDGES, alpha=1.5, method=method, executor=client)
    assert records(found) == records(build(EDGES, alpha=1.5))


@BY_METHOD
@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_worker_killed_mid_build(build, client, method):
    victim = min(client.run(os.getpid).values())

    def kill(count):
        if count == 7:
            os.kill(victim, signal.SIGKILL)

    executor = Watched(client.get_executor(pure=False), kill)
    found = build(EDGES, alpha=1.5, method=method, executor=executor)
    assert records(found) == records(build(EDGES, alpha=1.5))
    assert executor.count > 7
    client.wait_for_workers(2)
    assert victim not in client.run(os.getpid).values()


def test_scheduler_option(build, cli, client, tmp_path):
    (tmp_path / "torus.txt").write_text("".join(f"{u} {v}\n" for u, v, _ in EDGES))
    scheduler = client.cluster.scheduler
    before = scheduler.n_tasks
    done = cli("build-index", "torus.txt", "--alpha", 1.5, "--scheduler", scheduler.address)
    assert done.returncode == 0, done.stderr
    assert scheduler.n_tasks > before
    with cutstore.open(tmp_path / "torus.cutstore") as store:
        assert records(store) == records(build(tmp_path / "torus.txt", alpha=1.5))


def test_data_reaches_each_worker_once(client):
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Sending large graph")
        assert frequency_of_loads(client.get_executor(pure=False), 20_000_000) == [1, 1]


def test_tasks_stop(client, tmp_path):
    assert_workers_stop(client, tmp_path)


def test_a_cancelled_task_fails_unless_it_was_told_to_stop():
    def cancelled(stop, shared, job):
        raise CancelledError

    call = cancelled, "a stage", SimpleNamespace(contents=None), 0
    with pytest.raises(CancelledError):
        dask_route.cutstore_task(*call)
    dask_route._stop("a stage")
    assert dask_route.cutstore_task(*call) is None


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_data_outlives_the_only_worker(lone_client):
    (victim,) = lone_client.run(os.getpid).values()
    with Workers(1, lone_client) as workers, workers.run("", slowly, 100, range(40)) as results:
        first = next(results)
        os.kill(victim, signal.SIGKILL)
        assert [first, *results] == list(range(100, 140))


def test_cluster_loses_its_last_worker(lone_client, monkeypatch, caplog):
    monkeypatch.setattr("cutstore.runtime.dask_route.PATIENCE_SECONDS", 1)
    with Workers(1, lone_client) as workers, workers.run("", slowly, 0, range(400)) as results:
        next(results)
        lone_client.cluster.scale(0)
        with pytest.raises(cutstore.CutstoreError, match="no workers for 1 s"):
            list(results)
    assert "Waiting up to 1 s" in caplog.text


def test_worker_has_another_version(build, client):
    one = [min(client.nthreads())]
    client.run(exec, "import cutstore; cutstore.__version__ += '.1'", {}, workers=one)
    try:
        with pytest.raises(cutstore.CutstoreError, match=r"worker has cutstore .*same version"):
            build(EDGES, executor=client)
    finally:
        client.run(exec, f"import cutstore; cutstore.__version__ = {cutstore.__version__!r}", {})


def test_giving_up_a_search_logs_no_failure(client, monkeypatch):
    """Cancelling a task as it ends makes Dask log a traceback, and so does a task that raises."""
    monkeypatch.setattr("cutstore.runtime.dask_route._SECONDS_TO_STOP", 300)  # a worker may compile
    executor, futures = client.get_executor(pure=False), []
    submit = executor.submit
    monkeypatch.setattr(executor, "submit", lambda *a: futures.append(submit(*a)) or futures[-1])
    with pytest.raises(cutstore.TooManyCutsError):
        cutstore.build(EDGES, alpha=1.5, max_cuts=3, executor=executor)
    assert futures and all(each.done() and not each.cancelled() for each in futures)
    assert not any(each.exception() for each in futures)
