"""Kernels as plain Python and compiled: the same results, and the change from one to the other."""

import json
import os
import random
import signal
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from failing import random_case
from oracle import road_like, torus

import cutstore
from cutstore.runtime import jit
from cutstore.runtime.jit import forced_form, kernel
from cutstore.runtime.plain import count_items

GEANT = Path(__file__).parents[2] / "examples" / "geant2012.csv"


def in_both_forms(work):
    results = []
    for form in ("python", "compiled"):
        with forced_form(form):
            results.append(work())
    return results


@pytest.mark.heavy
@pytest.mark.parametrize("unit", [1, 2**33 + 1, 2**52, 0.1])
@pytest.mark.parametrize(
    "options",
    [
        {"alpha": 1.4, "method": "treefix"},
        {"alpha": 2.1, "method": "treefix", "minimal": True},
        {"alpha": 2.1, "method": "flow"},
        {"alpha": 1.6, "separating": (0, 7)},
    ],
)
def test_both_forms_write_the_same_store(tmp_path, unit, options):
    rng = random.Random(1)
    edges = [(u, v, unit * rng.randint(2, 4)) for u, v, _ in [*torus(3, 4), (0, 12, 1), (12, 5, 1)]]

    def content():
        with cutstore.build(edges, tmp_path / "store", overwrite=True, **options) as store:
            store.verify(deep=True)
            return (tmp_path / "store").read_bytes(), store.critical_edges()

    plain, compiled = in_both_forms(content)
    assert plain == compiled and plain[1]


@pytest.mark.heavy
@pytest.mark.parametrize("seed", range(4))
def test_both_forms_give_the_same_outages_and_risk(monkeypatch, seed):
    monkeypatch.setattr("cutstore.failures.risk.states._MOST_STATES", 1)
    store = random_case(seed, seed % 2, vertices=9, extra=7).store

    def figures():
        outages = store.outages(["edge", "vertex", "group"], up_to=3)
        risk = store.risk(0.2, vertices=0.05, groups=0.1, precision=0.05)
        downtimes = [(*each, each.low, each.high) for each in risk.vertices(3)]
        return [(each.causes, each.lost) for each in outages], risk.lost, risk.split, downtimes

    plain, compiled = in_both_forms(figures)
    assert plain == compiled


@kernel
def add_up(numbers, sums):
    sums[0] = numbers[0] + numbers[1]


def test_the_python_form_widens_as_numba_does_and_refuses_what_does_not_fit():
    numbers, sums = np.full(2, 2**31 - 1, np.int32), np.zeros(1, np.int64)
    with forced_form("python"):
        add_up(numbers, sums)
        assert sums[0] == 2**32 - 2
        with pytest.raises(ValueError, match="invalid value"):
            add_up(numbers, np.zeros(1, np.int32))


def test_the_python_form_takes_the_unaligned_arrays_that_dask_delivers():
    numbers, sums = np.frombuffer(b"?" + np.int32([2, 3]).tobytes(), np.int32, 2, 1), np.int64([0])
    with forced_form("python"):
        add_up(numbers, sums)
    assert sums[0] == 5 and not numbers.flags.aligned


def test_ctrl_c_in_the_python_form():
    """The search would take minutes. Its threads must end too, as they hold the interpreter."""

    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])

    def interrupt_the_search(stage, *_):
        if stage.startswith("Searching") and timer.ident is None:
            timer.start()

    before, options = set(threading.enumerate()), {"alpha": 6, "method": "flow", "minimal": True}
    with forced_form("python"), pytest.raises(KeyboardInterrupt):
        cutstore.build(torus(14, 14), progress=interrupt_the_search, **options)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


def run(program, folder, **environment):
    """The program's last line, and whether it imported Numba."""
    start = "import sys, cutstore; from cutstore.runtime import jit; from oracle import *\n"
    paths = os.pathsep.join(sys.path)
    own = {name: value for name, value in os.environ.items() if name != "CUTSTORE_KERNELS"}
    done = subprocess.run(
        [sys.executable, "-c", f"{start}{program}\nprint('numba' in sys.modules)"],
        env=own | {"NUMBA_CACHE_DIR": str(folder), "PYTHONPATH": paths} | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()[-2], done.stdout.endswith("True\n")


def test_a_small_job_never_imports_numba_or_alembic(tmp_path):
    program = (
        f"store = cutstore.build({str(GEANT)!r}, {str(tmp_path / 'net')!r}, max_value=2)\n"
        "store.outages(['edge', 'vertex'], up_to=2), store.critical_edges()\n"
        "print(len(store), 'alembic' in sys.modules)"
    )
    assert run(program, tmp_path) == (f"{len(cutstore.build(GEANT, max_value=2))} False", False)


@pytest.mark.heavy
def test_the_environment_forces_either_form(tmp_path):
    large, small = (f"print(cutstore.min_cut(cycle({n})).value)" for n in (150_000, 5))
    assert run(large, tmp_path, CUTSTORE_KERNELS="python") == ("2", False)
    assert run(large, tmp_path, NUMBA_DISABLE_JIT="1", CUTSTORE_KERNELS="compiled") == ("2", False)
    assert run(small, tmp_path, CUTSTORE_KERNELS="compiled") == ("2", True)
    assert run(small, tmp_path) == ("2", False)
    assert run(large, tmp_path) == ("2", True)
    # The kernels are now in the cache, so a short loop of small jobs loads them.
    loop = "for _ in range(3000): cut = cutstore.min_cut(cycle(50))\nprint(cut.value)"
    assert run(f"jit._BEFORE_COMPILING = 1e9\n{loop}", tmp_path) == ("2", True)


def test_an_unknown_form_is_refused(monkeypatch):
    monkeypatch.setenv("CUTSTORE_KERNELS", "fast")
    with pytest.raises(cutstore.InputError, match="auto, python, compiled"):
        jit._chosen_form.__wrapped__()


@pytest.mark.heavy
def test_a_kernel_that_turns_out_long_changes_over_and_loses_no_cut(tmp_path):
    """As Python this would take minutes, and nearly all of that in single calls."""
    program = (
        "jit._BEFORE_COMPILING = 0.5\n"
        "store = cutstore.build(torus(7, 7), max_value=11, method='treefix', minimal=True)\n"
        "import json; print(json.dumps([store.counts(), jit._Usage.seconds]))"
    )
    counts, seconds = json.loads(run(program, tmp_path)[0])
    expected = cutstore.build(torus(7, 7), max_value=11, method="flow", minimal=True).counts()
    assert counts == {str(value): count for value, count in expected.items()} and seconds > 0.5


@pytest.mark.heavy
@pytest.mark.parametrize("form", ["python", "compiled"])
@pytest.mark.parametrize(
    "pool",
    [
        "from concurrent.futures import ProcessPoolExecutor; pool = ProcessPoolExecutor(2)",
        "from distributed import Client; pool = Client(processes=False, dashboard_address=None)",
    ],
)
def test_executors_and_progress_in_either_form(tmp_path, form, pool):
    if "distributed" in pool:
        pytest.importorskip("distributed")
    program = (
        f"{pool}; stages = []\n"
        "with pool: store = cutstore.build(road_like(1), max_value=3, method='flow', minimal=True, "
        "executor=pool, progress=lambda *each: stages.append(each))\n"
        "print(len(store), len(stages) > 2)"
    )
    expected = len(cutstore.build(road_like(1), max_value=3, minimal=True))
    shared = os.environ.get("NUMBA_CACHE_DIR", "")  # so that the kernels need no compiling
    assert run(program, shared, CUTSTORE_KERNELS=form)[0] == f"{expected} True"


def test_a_kernel_that_polls_is_judged_by_its_network_and_not_by_its_buffers():
    small, large, stop = np.zeros(5), np.zeros(10**6), np.zeros(1, bool)
    names = "network", "buffer", "stop"
    assert count_items(names, ((small, small), large, stop)) == 10
    assert count_items(names, ((small, large), small, stop)) == 10**6 + 5
    assert count_items(names[:2], (small, large)) == 10**6 + 5


def test_a_kernel_that_seldom_polls_changes_over_at_its_first_poll_past_the_allowance(monkeypatch):
    monkeypatch.setattr(jit._Usage, "seconds", 1.0)
    with pytest.raises(jit._ChangeOverError):
        jit._Watch(SimpleNamespace(seconds=0), lambda: 0.5).of(np.zeros(1, bool))[0]
