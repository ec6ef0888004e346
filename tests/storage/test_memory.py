"""A store in memory answers as one in a file does."""

import pickle
import sys

import pytest
from hypothesis import given
from oracle import ALPHAS, all_cuts, cycle, graphs, records

import cutstore


def answers(store, edges):
    return (
        [(cut.id, cut.value, cut.side, cut.lost, cut.edges) for cut in store.cuts(order="balance")],
        [(cut := store.lookup(side)) and cut.id for side in all_cuts(edges)],
        [(each.edge, each.count) for each in store.critical_edges()],
        (store.info(), store.counts(), store.clusters(), store.outage([0]).islands),
    )


@given(edges=graphs(most=6), alpha=ALPHAS)
def test_same_answers_also_once_saved_or_pickled(build, tmp_path, edges, alpha):
    options = {"alpha": alpha, "demand": {0: 2.5, 1: 4}}
    on_disk, store = build(edges, **options), cutstore.build(edges, **options)
    copy = pickle.loads(pickle.dumps(store))
    store.save(tmp_path / "saved", overwrite=True)
    on_disk.save(tmp_path / "copied", overwrite=True)
    with cutstore.open(tmp_path / "saved") as saved, cutstore.open(tmp_path / "copied") as copied:
        assert records(saved) == records(copied) == records(on_disk)
        for each in (store, copy, saved, copied):
            assert answers(each, edges) == answers(on_disk, edges)
            each.verify()


def test_no_file_is_touched_unless_asked_for(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with cutstore.build(cycle(5)) as store:
        cut = store.lookup([1])
        assert (store.path, list(tmp_path.iterdir())) == (None, [])
        cutstore.write_report(store, "page.html")
        with pytest.raises(cutstore.StoreError, match="already exists"):
            store.save("page.html")
    assert cut.side == {1}
    with pytest.raises(cutstore.StoreError, match="closed"):
        store.lookup([1])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such file name")
def test_sqlites_name_for_memory_is_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.warns(cutstore.CutstoreWarning, match="leave the path out"):
        cutstore.build(cycle(5), ":memory:").close()
    assert (tmp_path / ":memory:").exists()
