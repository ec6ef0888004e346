"""Fixtures that every test may use."""

import itertools
import os
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

import cutstore
from cutstore.runtime import jit

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=12,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("full", settings.get_profile("seeded"), max_examples=120)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=4000)
settings.load_profile("seeded")

# networkx is an oracle here, so it must never pass a call on to cutstore. It reads these at import.
assert "networkx" not in sys.modules
for _name in [name for name in os.environ if name.startswith("NETWORKX_")]:
    del os.environ[_name]

# A shell starts a background job with Ctrl-C ignored, and the tests of Ctrl-C would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption(
        "--kernels",
        choices=("auto", "compiled", "python-first"),
        default="auto",
        help="Their form in this process. With python-first, each test starts them as Python.",
    )


@pytest.fixture(autouse=True)
def _form_of_the_kernels(request, monkeypatch):
    choice = request.config.getoption("kernels")
    if choice == "python-first":  # a long test still changes over, after two seconds
        monkeypatch.setattr(jit._Usage, "seconds", 0.0)
        monkeypatch.setattr(jit.Kernel, "_allowance", lambda _: 2)
        monkeypatch.setattr(jit.Kernel, "_stays_plain", lambda *_: jit._Usage.seconds <= 2)
    with jit.forced_form("compiled" if choice == "compiled" else "auto"):
        yield


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Each start of the program takes a second or more, so only the README's is a quick test."""
    for item in items:
        if "cli" in item.fixturenames and item.name != "test_the_readme_quick_start":
            item.add_marker("heavy")


@pytest.fixture
def build(tmp_path):
    """`cutstore.build` into a fresh file. Only the newest few stores stay open."""
    numbers, stores = itertools.count(), []

    def run(graph, **options):
        stores.append(cutstore.build(graph, tmp_path / f"{next(numbers)}.cutstore", **options))
        if len(stores) > 8:
            stores.pop(0).close()
        return stores[-1]

    yield run
    for store in stores:
        store.close()


@pytest.fixture
def cli(tmp_path):
    """Runs the real program in the test's folder."""

    def run(*arguments, stdin=None):
        command = [sys.executable, "-m", "cutstore", *map(str, arguments)]
        return subprocess.run(
            command, cwd=tmp_path, input=stdin, capture_output=True, encoding="utf-8", check=False
        )

    return run


@pytest.fixture
def read(tmp_path):
    """`cutstore.read_graph` on a file with this content."""

    def run(content, name="graph.csv", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cutstore.read_graph(path, **options)

    return run
