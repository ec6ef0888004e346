"""Opening, sharing, damaging and verifying stores, and reading old ones."""

import multiprocessing
import os
import pickle
import random
import sqlite3
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import migrating
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import ALPHAS, METHODS, all_cuts, cycle, graphs, records, small_cuts, stored_cuts, torus

import cutstore
from cutstore.index import hash_builder
from cutstore.solver import solve
from cutstore.storage import facts, schema

FORMAT_1 = Path(__file__).parents[1] / "data" / "format1.cutstore"
FORMAT_1_EDGES = [*cycle(7, 1.5), (0, 1, 0.25), (2, 5, 0.5)]  # built with alpha=2.2


def execute(path, statement):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(statement)


def test_format_1_still_opens():
    expected = small_cuts(FORMAT_1_EDGES, "2.2")
    with cutstore.open(FORMAT_1) as store:
        assert stored_cuts(store) == expected
        for side in all_cuts(FORMAT_1_EDGES):
            cut = store.lookup(side)
            assert (cut and cut.value) == expected.get(side)
        assert store.lookup([6]).edges == ((5, 6, 1.5, 5), (6, 0, 1.5, 6))
        assert store.info()["record_width"] > 2
        store.verify(deep=True)


def test_format_2_still_opens():
    """It is a 7-cycle fed at 0 and 3, with a demand of v / 10 at v and its edges in two ducts."""
    with cutstore.open(FORMAT_1.with_name("format2.cutstore")) as store:
        arcs = [{1}, {2}, {1, 2}, {4}, {5}, {6}, {4, 5}, {5, 6}, {4, 5, 6}]
        assert {cut.side: cut.lost for cut in store} == {
            frozenset(arc): sum(arc) / 10 for arc in arcs
        }
        assert store.outage(groups=["even"]).islands == ({1, 2}, {5, 6})
        store.verify(deep=True)


def test_format_3_still_opens():
    """It has the cuts of a 5-cycle that part 3 from 0, up to the value 2."""
    with cutstore.open(FORMAT_1.with_name("format3.cutstore")) as store:
        sides = [{4, 0, 1, 2}, {4, 0, 1}, {4, 0}, {0, 1, 2}, {0, 1}, {0}]
        assert (store.separating, {cut.side for cut in store}) == (
            (3, 0),
            set(map(frozenset, sides)),
        )
        store.verify(deep=True)


def test_format_4_still_opens():
    """It has the families of three paths from 0 to 1, with 2, 3 and 4 edges, fed at 0."""
    with cutstore.open(FORMAT_1.with_name("format4.cutstore")) as store:
        assert store.counts() == {2: 1 + 3 + 6, 3: 2 * 3 * 4}
        assert [(cut.size, cut.members) for cut in store] == [(3, 6), (2, 3), (1, 1), (7, 24)]
        assert (store.lookup([1, 2, 7]).id, store.lookup([5, 7])) == (4, None)
        store.verify(deep=True)


def test_a_store_has_the_oldest_format_that_serves(build):
    """A release that reads up to format 1 would take its sides for the smaller ones."""
    for options, version in (
        ({"demand": {1: 5}}, 1),
        ({"supply": [0]}, 2),
        ({"separating": (0, 1)}, 3),
        ({"families": True}, 4),
    ):
        with closing(sqlite3.connect(build(cycle(5), **options).path)) as connection:
            assert connection.execute("PRAGMA user_version").fetchone() == (version,)


@pytest.mark.parametrize("version", range(1, facts.FORMAT + 1))
def test_migrations_make_the_declared_schema(version):
    with (
        closing(sqlite3.connect(":memory:")) as migrated,
        closing(sqlite3.connect(":memory:")) as declared,
    ):
        migrating.upgrade(migrated, version)
        declared.deserialize(schema.empty_store(version))
        assert list(migrated.iterdump()) == list(declared.iterdump())
        for database in (migrated, declared):
            assert database.execute("PRAGMA user_version").fetchone() == (version,)
            assert database.execute("PRAGMA application_id").fetchone() == (facts.APPLICATION_ID,)


def test_open_tells_faults_apart(build, tmp_path):
    good = build(cycle(60)).path.read_bytes()
    path = tmp_path / "suspect"
    for content, statement, error in (
        (None, "", cutstore.StoreNotFoundError),
        (b"", "", cutstore.NotAStoreError),
        (b"1 2\n2 3\n", "", cutstore.NotAStoreError),
        (b"", "CREATE TABLE other (x)", cutstore.NotAStoreError),
        (good[:50], "", cutstore.DamagedStoreError),
        (good[:-1], "", cutstore.DamagedStoreError),
        (good, "DROP TABLE meta", cutstore.DamagedStoreError),
        (good, "UPDATE meta SET value = '1' WHERE key = 'cuts'", cutstore.DamagedStoreError),
        (good, "PRAGMA user_version = 5", cutstore.NewerStoreError),
    ):
        if content is not None:
            path.write_bytes(content)
        if statement:
            execute(path, statement)
        before = {file: file.read_bytes() for file in tmp_path.iterdir()}
        with pytest.raises(error):
            cutstore.open(path)
        assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
    with pytest.raises(cutstore.NotAStoreError):
        cutstore.open(tmp_path)


@pytest.mark.parametrize("name", ["a b", "what?mode=rwc", "#1", "100%41", "Zlín 東京", "[x]*"])
def test_odd_paths_in_a_read_only_folder(tmp_path, name):
    if os.name == "nt":
        name = name.replace("?", "&").replace("*", "")  # Windows allows neither in a name
    folder = tmp_path / name
    folder.mkdir()
    cutstore.build(cycle(5), folder / name).close()
    folder.chmod(0o555)
    changed = folder.stat().st_mtime_ns  # shows a passing file too, also to root, who may write
    with cutstore.open(folder / name) as store:
        assert store.lookup([1]).value == 2
    assert (list(folder.iterdir()), folder.stat().st_mtime_ns) == ([folder / name], changed)
    folder.chmod(0o755)


def arc_size(store, length):
    return store.lookup(range(length)).size


def test_threads_share_a_store(build):
    store = build(cycle(200))
    with ThreadPoolExecutor(8) as pool:
        sizes = list(pool.map(arc_size, [store] * 2000, list(range(1, 101)) * 20))
    assert sizes == list(range(1, 101)) * 20


@pytest.mark.heavy
def test_worker_processes_get_the_same_store(build):
    store = build(cycle(20))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(arc_size, store, 4).result() == 4
    pickled = pickle.dumps(store)
    cutstore.build(cycle(21), store.path, overwrite=True).close()
    with pytest.raises(cutstore.StoreError, match="rebuilt"):
        pickle.loads(pickled)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_reconnects(build):
    store = build(cycle(20))
    context = multiprocessing.get_context("fork")
    child = context.Process(target=lambda: os._exit(arc_size(store, 7)))
    child.start()
    child.join()
    assert (child.exitcode, arc_size(store, 3)) == (7, 3)


@pytest.mark.heavy
def test_bit_flips_give_an_error_or_the_right_answer(tmp_path):
    good, path = FORMAT_1.read_bytes(), tmp_path / "flipped"
    sides = list(all_cuts(FORMAT_1_EDGES))

    def questions(store):
        yield lambda: (store.info(), store.counts())
        yield lambda: [(cut.id, cut.value, cut.side, cut.edges) for cut in store.cuts()]
        for side in sides:
            yield lambda side=side: (cut := store.lookup(side)) and (cut.id, cut.value, cut.size)

    with cutstore.open(FORMAT_1) as store:
        truth, rows = [ask() for ask in questions(store)], records(store)
    rng, caught = random.Random(0), 0
    in_use = [at for at in range(len(good)) if any(good[max(0, at - 3) : at + 1])]
    for at in [*range(112), *rng.sample(in_use, 1200)]:
        path.write_bytes(good[:at] + bytes([good[at] ^ 1 << rng.randrange(8)]) + good[at + 1 :])
        try:
            with cutstore.open(path) as store:
                refused = 0
                for ask, answer in zip(questions(store), truth, strict=True):
                    try:
                        assert ask() == answer
                    except cutstore.DamagedStoreError:
                        refused += 1
                store.verify()
                assert (refused, records(store)) == (0, rows), f"verify misses byte {at}"
        except cutstore.StoreError:
            caught += 1
    assert caught > 1000


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE cuts SET value = 3 WHERE id = 9",
        "UPDATE cuts SET size = size + 1 WHERE id = 9",
        "UPDATE cuts SET edge1 = 1000 WHERE id = 9",
        "UPDATE cuts SET more_edges = '[3]' WHERE id = 9",
        "DELETE FROM cuts WHERE id = 9",
        "INSERT INTO cuts VALUES (99, 2, 1, 0, 1, 2, NULL, 0)",
        "DELETE FROM arrays WHERE name = 'hash_slots'",
        "UPDATE arrays SET data = zeroblob(length(data)) WHERE name = 'weights'",
        "ALTER TABLE cuts ADD COLUMN note TEXT",
    ],
)
def test_verify_catches_edits(build, statement):
    path = build(cycle(8)).path
    execute(path, statement)
    with cutstore.open(path) as store, pytest.raises(cutstore.DamagedStoreError):
        store.verify()


def test_verify_catches_an_unused_entry_of_the_hash_that_leads_nowhere(build, monkeypatch):
    """Only the look-up of a set that is not stored would meet it."""
    real = hash_builder.build_hash

    def build_hash(keys):
        index = real(keys)
        # Entries in use rise, so a 0 after a larger one is unused.
        unused = (index.remap == 0) & (np.maximum.accumulate(index.remap) > 0)
        index.remap[unused] = len(keys)
        return index

    monkeypatch.setattr(hash_builder, "build_hash", build_hash)
    with pytest.raises(cutstore.DamagedStoreError):
        build(cycle(30)).verify()


def faulty_build(build, monkeypatch, spoil):
    """A store whose checksums are right, but whose records were wrong when it was written."""
    real = solve.enumerate_cuts

    def enumerate_cuts(*arguments):
        found = real(*arguments)
        return found._replace(records=spoil(found.records))

    monkeypatch.setattr(solve, "enumerate_cuts", enumerate_cuts)
    return build(cycle(8))


def test_verify_holds_values_against_the_graph(build, monkeypatch):
    store = faulty_build(build, monkeypatch, lambda found: found._replace(values=found.values + 1))
    with pytest.raises(cutstore.DamagedStoreError, match="weight of its edges"):
        store.verify()


def test_only_a_deep_check_sees_a_cut_that_was_never_written(build, cli, monkeypatch):
    path = faulty_build(build, monkeypatch, lambda found: found.take(slice(1, None))).path
    shallow, deep = cli("verify", path), cli("verify", path, "--deep")
    assert (shallow.returncode, deep.returncode) == (0, 2)
    assert "more cuts" in deep.stderr


@given(
    edges=graphs(weights=(1, 2, 0.1, 1 / 3, 10**18)) | graphs(),
    bound=st.fixed_dictionaries({"alpha": ALPHAS}) | st.just({"max_value": 0.5}),
    method=METHODS,
    minimal=st.booleans(),
)
def test_sound_stores_verify(build, edges, bound, method, minimal):
    assert build(edges, method=method, minimal=minimal, **bound).verify(deep=True) is None


def test_deep_check_where_trees_are_out_of_reach(build):
    assert build(torus(50, 50), max_value=8, minimal=True).verify(deep=True) is None
