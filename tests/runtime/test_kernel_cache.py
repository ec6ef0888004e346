"""Compiled kernels on disk: damaged, unwritable and out of date."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cutstore
from cutstore.runtime.kernel_cache import VISIBLE_FOLDERS, source_digest

PACKAGE = Path(cutstore.__file__).parent
PROGRAM = """
from cutstore.runtime.jit import kernel
{}
@kernel
def double(x):
    return 2 * x
print(double(21))
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a small kernel in a new process after some set-up, and returns standard error."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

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


@pytest.mark.parametrize(
    "file", ["model/records.py", "algorithms/flow/ranking.py", "runtime/jit.py"]
)
def test_any_change_that_a_kernel_could_see_changes_its_key(tmp_path, file):
    shutil.copytree(PACKAGE, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "copy" / file).open("a") as source:
        source.write("CONSTANT = 2\n")
    assert source_digest(tmp_path / "copy") != source_digest(PACKAGE)


def test_kernels_see_nothing_beyond_their_key():
    sources = {path.relative_to(PACKAGE): path.read_text("utf-8") for path in PACKAGE.rglob("*.py")}
    with_kernels = {path.parts[0] for path, text in sources.items() if "runtime.jit import" in text}
    seen = {
        name
        for path, text in sources.items()
        if path.parts[0] in VISIBLE_FOLDERS
        for name in re.findall(r"from cutstore(?:\.| import )(\w+)", text)
    }
    assert with_kernels | seen <= {*VISIBLE_FOLDERS, "errors", "version"}
