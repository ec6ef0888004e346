"""Compiled kernels on disk: damaged, unwritable and out of date."""

import re
import subprocess
import sys

import pytest

PROGRAM = """
from cutstore.runtime.jit import helper, kernel
{}
@helper
def twice(x):
    return 2 * x
@kernel
def double(x):
    return twice(x)
print(double(21))
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a small kernel in a new process after some set-up, and returns standard error."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("CUTSTORE_KERNELS", "compiled")

    def run(set_up=""):
        (tmp_path / "program.py").write_text(PROGRAM.format(set_up))
        done = subprocess.run(
            [sys.executable, tmp_path / "program.py"], capture_output=True, text=True, check=False
        )
        assert done.stdout == "42\n", done.stderr
        return done.stderr

    return run


@pytest.mark.heavy
@pytest.mark.parametrize(("suffix", "content"), [("nbi", b""), ("nbc", b"junk")])
def test_a_damaged_entry_is_compiled_again_and_mended(run, tmp_path, suffix, content):
    assert "Later runs reuse" in run()
    (entry,) = tmp_path.rglob(f"*.{suffix}")
    entry.write_bytes(content)
    assert "compiling" in run()
    assert run() == ""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
@pytest.mark.heavy
def test_a_full_disk_costs_only_time(run):
    assert "NUMBA_CACHE_DIR" in run("from resource import *; setrlimit(RLIMIT_FSIZE, (10, 10))")


@pytest.mark.heavy
@pytest.mark.parametrize(("switch", "running"), [("enable", True), ("disable", False)])
def test_compiling_leaves_the_garbage_collector_as_it_was(run, switch, running):
    at_exit = "atexit.register(lambda: print(gc.isenabled(), file=sys.stderr))"
    assert run(f"import atexit, gc, sys; gc.{switch}(); {at_exit}").endswith(f"{running}\n")


@pytest.mark.heavy
def test_no_reuse_is_promised_without_a_writable_folder(run):
    said = run("import os; os.makedirs = lambda *_, **__: os.mkdir('')")
    assert "NUMBA_CACHE_DIR" in said and "reuse" not in said


@pytest.mark.heavy
@pytest.mark.parametrize(
    "damage",
    [
        "import sys; sys.modules['cutstore.runtime.numba_internals'] = None",
        "from cutstore.runtime import numba_internals as own; own.OPTIONS['withdrawn'] = True",
        "from cutstore.runtime import numba_internals as own; own._ForgivingCache.__init__ = 0",
    ],
)
def test_a_change_in_numbas_private_parts_falls_back_to_its_public_ones(run, tmp_path, damage):
    said = run(damage)
    assert "Later runs reuse" in said and re.search(r"quicker way .* \(\w+Error: ", said)
    assert len(list(tmp_path.rglob("*_public_*.nbc"))) == 1
    assert "NUMBA_CACHE_DIR" in run(
        f"{damage}; import os; os.makedirs = lambda *_, **__: os.mkdir('')"
    )


SOURCE = """
from typing import NamedTuple
from cutstore.runtime.jit import helper, kernel
STEP = 2
class Inner(NamedTuple):
    low: int
    high: int
class Outer(NamedTuple):
    inner: Inner
@helper
def step(x):
    "One step."
    return x + STEP  # forward
@kernel
def walk(outer: Outer):
    return step(outer.inner.low) * 3
"""


def digest_of(source):
    exec(source, names := {})
    return names["walk"].digest


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("STEP = 2", "STEP = 4", True),
        ("x + STEP", "x - STEP", True),
        ("* 3", "* 5", True),
        ("low: int\n    high", "high: int\n    low", True),
        ("One step.", "A single step.", False),
        ("# forward", "", False),
        ("STEP = 2", "STEP = 2\nUNUSED = 1\n", False),
    ],
)
def test_only_what_a_kernel_can_see_changes_its_key(old, new, matters):
    assert (digest_of(SOURCE.replace(old, new)) != digest_of(SOURCE)) == matters
