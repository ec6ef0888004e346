"""Files under the rules of Windows, which are simulated on Linux."""

import gc
import os
import sqlite3
import stat
import sys
from contextlib import closing, suppress
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest
from oracle import cycle

import cutstore
from cutstore.storage import destination, reader, writer
from cutstore.storage.opening import sqlite_uri

pytestmark = pytest.mark.skipif(sys.platform == "darwin", reason="the simulation needs /proc")


def refuse_if_open(*paths):
    held = set()
    for descriptor in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            held.add(descriptor.readlink())
    if held.intersection(paths):
        raise PermissionError(13, "Access is denied")


def refuse_if_read_only(path):
    if path.exists() and not path.stat().st_mode & stat.S_IWUSR:
        raise PermissionError(13, "Access is denied")


@pytest.fixture(autouse=True)
def rules_of_windows(monkeypatch):
    if sys.platform == "win32":
        return

    def unlink(path):
        refuse_if_open(path)
        refuse_if_read_only(path)
        os.remove(path)  # noqa: PTH107

    def replace(path, target):
        refuse_if_open(path, target)
        refuse_if_read_only(target)
        os.replace(path, target)  # noqa: PTH105

    def rename(path, target):
        refuse_if_open(path)
        if target != path and target.exists():
            raise FileExistsError
        os.rename(path, target)  # noqa: PTH104

    for function in (unlink, replace, rename):
        monkeypatch.setattr(Path, function.__name__, function)
    for module in (destination, writer):
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))


@pytest.fixture
def path(tmp_path):
    """A closed store of 10 cuts."""
    cutstore.build(cycle(5), tmp_path / "net").close()
    return tmp_path / "net"


def assert_alone_with(path, cuts):
    with cutstore.open(path) as store:
        assert (len(store), list(path.parent.iterdir())) == (cuts, [path])


def test_a_build_removes_its_own_draft_and_abandoned_ones_but_no_live_one(path):
    assert_alone_with(path, 10)
    abandoned, live = (path.with_name(f".net.{digit * 16}.partial") for digit in "01")
    abandoned.write_bytes(b"half a store")
    with live.open("wb"):
        cutstore.build(cycle(6), path, overwrite=True).close()
    assert set(path.parent.iterdir()) == {path, live}


def test_stores_that_are_open_here_keep_their_answers_through_rebuilds(path):
    stores = [cutstore.open(path), cutstore.open(path)]
    stores += [cutstore.build(cycle(n, n), path, overwrite=True) for n in (6, 7)]
    assert [store.lookup([0, 1]).value for store in stores] == [2, 2, 12, 14]
    assert [len(list(store.cuts())) for store in stores] == [10, 10, 15, 21]
    for store in stores:
        store.verify()
        store.close()
    assert_alone_with(path, 21)


def test_stores_that_were_dropped_unclosed_do_not_block_a_rebuild(path):
    gc.disable()
    try:
        assert len(cutstore.open(path)) == 10
        assert reader.StoreFile(path).facts["cuts"] == 10
        cutstore.build(cycle(6), path, overwrite=True).close()
    finally:
        gc.enable()
    assert_alone_with(path, 15)


@pytest.mark.parametrize("foreseen", [True, False])
def test_an_open_store_that_does_not_fit_in_memory_must_be_closed(path, monkeypatch, foreseen):
    def exhaust(connection):
        raise MemoryError

    if foreseen:
        monkeypatch.setattr(reader, "usable_bytes", lambda: path.stat().st_size)
    else:
        monkeypatch.setattr(reader, "copy_in_memory", exhaust)
    with cutstore.open(path) as store:
        with pytest.raises(cutstore.StoreError, match=r"call its close\(\)"):
            cutstore.build(cycle(6), path, overwrite=True)
        store.verify()
    assert_alone_with(path, 10)


@pytest.mark.parametrize("name", ["cuts.xlsx", "cuts.csv", "cuts.sqlite"])
def test_a_file_that_is_open_elsewhere_is_named_before_the_work(tmp_path, name):
    target, stages = tmp_path / name, []
    target.write_bytes(b"old")
    with target.open("rb"), pytest.raises(cutstore.StoreError, match=f"{name}: it is open.*Close"):
        cutstore.build(cycle(5)).export(
            target, overwrite=True, progress=lambda *each: stages.append(each)
        )
    assert (stages, target.read_bytes(), list(tmp_path.iterdir())) == ([], b"old", [target])


@pytest.mark.parametrize("opened_meanwhile", [False, True])
def test_a_read_only_file_is_replaced_if_closed_and_stays_read_only(path, opened_meanwhile):
    path.chmod(0o444)
    if opened_meanwhile:
        held = []
        with pytest.raises(cutstore.StoreError, match="it is open"):
            cutstore.build(
                cycle(6), path, overwrite=True, progress=lambda *_: held.append(path.open("rb"))
            )
        for file in held:
            file.close()
    else:
        cutstore.build(cycle(6), path, overwrite=True).close()
    assert stat.S_IMODE(path.stat().st_mode) == 0o444
    assert_alone_with(path, 10 if opened_meanwhile else 15)


@pytest.mark.parametrize("overwrite", [False, True])
def test_a_rival_that_takes_the_name_at_the_last_moment(tmp_path, monkeypatch, overwrite):
    path, rename = tmp_path / "cuts.csv", Path.rename

    def after_a_rival(draft, target):
        target.write_bytes(b"rival")
        rename(draft, target)

    monkeypatch.setattr(Path, "rename", after_a_rival)
    if overwrite:
        cutstore.build(cycle(5)).export(path, overwrite=True)
    else:
        with pytest.raises(cutstore.StoreError, match="already exists"):
            cutstore.build(cycle(5)).export(path)
    assert path.read_bytes().startswith(b"id," if overwrite else b"rival")
    assert list(tmp_path.iterdir()) == [path]


def test_a_build_never_returns_a_rivals_store(path, monkeypatch):
    rival, publish = path.read_bytes(), destination.Destination.publish

    def before_a_rival(self, file):
        publish(self, file)
        path.write_bytes(rival)

    monkeypatch.setattr(destination.Destination, "publish", before_a_rival)
    with pytest.raises(cutstore.StoreError, match="rebuilt"):
        cutstore.build(cycle(6), path, overwrite=True)


@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
@pytest.mark.parametrize(
    "name", [":memory:", "run 12:30", "what?", "all*", pytest.param("x" * 256, id="long")]
)
def test_a_name_that_windows_forbids(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(cutstore.StoreError, match="name cannot contain"):
        cutstore.build(cycle(5), name)
    assert not list(tmp_path.iterdir())


def test_the_uri_of_a_drive_and_of_a_network_share():
    assert sqlite_uri(PureWindowsPath(r"C:\a b\#1"), "x=1") == "file:///C:/a%20b/%231?x=1"
    assert sqlite_uri(PureWindowsPath(r"\\host\share\ł"), "x=1") == "file:////host/share/%C5%82?x=1"


def test_a_path_that_begins_like_a_network_share(path):
    """On Windows this is the extended form of a path, which has the server `?`."""
    shared = PureWindowsPath(rf"\\?\{path}" if sys.platform == "win32" else f"/{path}")
    with closing(sqlite3.connect(sqlite_uri(shared, "mode=ro"), uri=True)) as connection:
        assert connection.execute("SELECT count(*) FROM cuts").fetchall() == [(10,)]
