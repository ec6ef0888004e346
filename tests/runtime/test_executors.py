"""Enumeration on executors other than Dask's."""

import multiprocessing
import tempfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from oracle import records, torus
from tasks import Watched, assert_workers_stop, frequency_of_loads, slowly

import cutstore
from cutstore.runtime.routes import Parcel
from cutstore.runtime.workers import Workers

pytestmark = pytest.mark.heavy

EDGES = torus(15, 16)


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.mark.parametrize("method", ["treefix", "flow"])
def test_process_pool(build, pool, method):
    expected = records(build(EDGES, alpha=1.5))
    assert records(build(EDGES, alpha=1.5, method=method, executor=pool)) == expected
    with pytest.raises(cutstore.TooManyCutsError):
        build(EDGES, alpha=1.5, method=method, executor=pool, max_cuts=5)


def test_tasks_do_not_carry_the_graph(build, pool):
    small, large = Watched(pool), Watched(pool)
    build(EDGES, method="flow", executor=small)
    build(torus(60, 60), method="flow", executor=large)
    assert large.sent / large.count < 1.5 * small.sent / small.count


def test_data_is_loaded_once_and_leaves_no_file(pool, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert set(frequency_of_loads(pool, 10**6)) == {1}
    assert not list(tmp_path.iterdir())


def test_tasks_stop(pool, tmp_path):
    assert_workers_stop(pool, tmp_path)


@pytest.mark.parametrize("fault", ["unseen", "unwritable"])
def test_tasks_carry_the_data_if_a_file_cannot(pool, monkeypatch, tmp_path, fault):
    class Elsewhere(Watched):
        def submit(self, function, /, *arguments):
            for file in tmp_path.glob("*/shared"):
                file.unlink()
            return super().submit(function, *arguments)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / ("absent" * (fault == "unwritable"))))
    with Workers(1, Elsewhere(pool)) as workers, workers.run("", slowly, 7, range(5)) as results:
        assert list(results) == [7, 8, 9, 10, 11]


def test_workers_of_another_version_are_refused(monkeypatch):
    with pytest.raises(cutstore.CutstoreError, match="same version"):
        _ = Parcel("0.0.1").contents  # as on a worker that joins late
    monkeypatch.setattr(cutstore, "__version__", "0.0.1")
    with ThreadPoolExecutor(1) as other, pytest.raises(cutstore.CutstoreError, match=r"0\.0\.1"):
        cutstore.build(EDGES, executor=other)


def test_failed_executor_is_reported_and_writes_nothing(build, tmp_path):
    with ThreadPoolExecutor(1) as closed:
        pass
    with pytest.raises(cutstore.CutstoreError, match="executor failed"):
        build(EDGES, executor=closed)
    with pytest.raises(cutstore.InputError, match="Dask Client"):
        build(EDGES, executor="tcp://somewhere")
    assert not list(tmp_path.iterdir())
