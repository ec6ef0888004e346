"""Memory, the cache of kernels and temporary files on Windows and macOS, as Linux can show them."""

import ctypes
import shutil
import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest

from cutstore.runtime import kernel_source, memory, routes
from cutstore.runtime.jit import forced_form, kernel


@pytest.mark.parametrize(
    ("succeeds", "commit_left", "usable"), [(1, 3e9, 3e9), (1, 9e9, 8e9), (0, 0, 2**62)]
)
def test_the_memory_of_windows(monkeypatch, succeeds, commit_left, usable):
    def status(pointer):
        assert bytes(pointer.contents)[:4] == struct.pack("I", 64)
        figures = map(int, (64, 50, 8e9, 1e9, 12e9, commit_left, 2**47, 2**46, 0))
        ctypes.memmove(pointer, struct.pack("2I7Q", *figures), 64)
        return succeeds

    libraries = SimpleNamespace(kernel32=SimpleNamespace(GlobalMemoryStatusEx=status))
    monkeypatch.setattr(ctypes, "windll", libraries, raising=False)
    monkeypatch.setattr(memory, "sys", SimpleNamespace(platform="win32"))
    assert memory.usable_bytes() == usable
    assert "ulimit" not in memory.out_of_memory("Sorting")


def test_this_machine_has_a_limit_of_memory():
    assert 10**8 < memory.usable_bytes() < 2**46


@kernel
def copy_first(source, target):
    target[0] = source[0]


@pytest.mark.parametrize("form", ["python", "compiled"])
@pytest.mark.parametrize("code", "ilqILQ")
def test_every_name_that_c_has_for_an_integer(form, code):
    """A long has 32 bits on Windows and 64 elsewhere, so int32 and int64 have other formats."""
    limits = np.iinfo(code)
    for number in (limits.min, limits.max):
        target = np.ones(1, f"{limits.kind}{limits.bits // 8}")
        with forced_form(form):
            copy_first(np.full(1, number, code), target)
        assert target.item() == number


@pytest.mark.parametrize("platform", ["linux", "win32", "darwin"])
def test_the_users_cache_is_sought_where_numba_keeps_it(tmp_path, monkeypatch, platform):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "xdg"))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "local"))
    system = SimpleNamespace(platform=platform, version_info=sys.version_info)
    monkeypatch.setattr(kernel_source, "sys", system)
    code = kernel_source.KernelCode(lambda: 1)
    assert not kernel_source.is_cached(code)
    own = {"linux": "xdg/numba", "win32": "local/numba/Cache", "darwin": "Library/Caches/numba"}
    folder = tmp_path / own[platform] / "runtime_0123"
    folder.mkdir(parents=True)
    (folder / f"module.name_{code.digest}-1.py3{sys.version_info.minor}.nbi").touch()
    assert kernel_source.is_cached(code)


def test_workers_are_stopped_even_if_one_is_reading_their_file(monkeypatch):
    """Windows refuses to remove an open file, and its removal is the signal to stop."""
    with ThreadPoolExecutor(1) as executor:
        route = routes.FileRoute(executor, print, None)
    attempts = iter([lambda *_, **__: None, shutil.rmtree])
    refusing_once = SimpleNamespace(rmtree=lambda *some, **more: next(attempts)(*some, **more))
    monkeypatch.setattr(routes, "shutil", refusing_once)
    route.close([])
    assert not route._folder.exists()
