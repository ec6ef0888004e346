"""Old SQLite, long paths and files' modes."""

import os
import shutil
import sqlite3
import stat
from pathlib import Path

import pytest
from oracle import cycle

import cutstore

SOUND = Path(__file__).parents[1] / "data" / "format1.cutstore"
POSIX = pytest.mark.skipif(os.name != "posix", reason="needs modes and long paths")


def assert_refused_at_once(store, target, message):
    stages = []
    for attempt in (
        lambda: cutstore.open(store),
        lambda: cutstore.build(cycle(5), target, progress=lambda *each: stages.append(each)),
        lambda: cutstore.build(cycle(5)).save(target),
    ):
        with pytest.raises(cutstore.StoreError, match=message) as raised:
            attempt()
        assert not isinstance(raised.value, cutstore.DamagedStoreError)
    assert not stages and set(target.parent.iterdir()) <= {store}


def test_old_sqlite(monkeypatch, tmp_path):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    assert_refused_at_once(SOUND, tmp_path / "new", r"SQLite 3\.37 or later")


@POSIX
def test_a_path_too_long_for_sqlite(tmp_path):
    deep = tmp_path.joinpath(*["folder" * 30] * 7)
    deep.mkdir(parents=True)
    assert_refused_at_once(shutil.copy(SOUND, deep / "old"), deep / "new", "too long for SQLite")


@POSIX
@pytest.mark.parametrize("mode", [0o600, 0o440, 0o664])
@pytest.mark.parametrize("name", ["a.cutstore", "a.html", "a.csv"])
def test_a_replaced_file_keeps_its_mode(tmp_path, name, mode):
    path = tmp_path / name
    path.write_text("old")
    path.chmod(mode)

    def nobody_else_can_read(*_):
        assert all(each.stat().st_mode & 0o77 == mode & 0o77 for each in tmp_path.iterdir())

    if name == "a.cutstore":
        cutstore.build(cycle(5), path, overwrite=True, progress=nobody_else_can_read).close()
    elif name == "a.html":
        with cutstore.open(SOUND) as store:
            cutstore.write_report(store, path, overwrite=True)
    else:
        cutstore.build(cycle(5)).export(path, overwrite=True)
    assert stat.S_IMODE(path.stat().st_mode) == mode and path.stat().st_size > 3
