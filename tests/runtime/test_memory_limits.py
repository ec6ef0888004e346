"""Staying within the memory that there is, and saying so when it runs out."""

import gzip
import tracemalloc

import pytest
from oracle import cycle

import cutstore
from cutstore.formats.text import limits
from cutstore.runtime.memory import container_bytes, usable_bytes

CLAIMS = {
    "a.graph": "99000000 1\n2\n1\n",
    "a.dimacs": "p edge 99000000 1\ne 1 2\n",
    "a.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n99000000 99000000 1\n2 1\n",
    "out.one": "% sym unweighted\n% 1 99000000 99000000\n1 2\n",
    "out.two": "% bip unweighted\n% 1 49000000 49000000\n1 2\n",
    "a.tntp": "<NUMBER OF NODES> 99000000\n<NUMBER OF LINKS> 2\n1 2 1 ;\n2 1 1 ;\n",
}


@pytest.fixture
def peak():
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()


@pytest.mark.parametrize("name", CLAIMS)
def test_nothing_is_allocated_on_a_headers_word(read, peak, name):
    with pytest.warns(cutstore.CutstoreWarning, match="9,000,000 vertices are declared"):
        graph = read(CLAIMS[name], name)
    assert peak() < 2e7 and graph.edge_count == 1
    tracemalloc.stop()
    with pytest.raises(cutstore.InputError, match="disconnected"):
        cutstore.build(graph)
    assert len(cutstore.build(graph, largest_component=True)) == 1


def test_a_bomb_is_measured_and_not_kept(read, peak, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**27)
    with pytest.raises(cutstore.InputError, match="unpacks to more"):
        read(gzip.compress(b"1 2\n" * 2**18) * 200)
    assert peak() < 2**26


def test_what_swells_greatly_within_the_limit_is_read_whole(read):
    filler = gzip.compress(b"#" + b" " * 2**20 + b"\n") * 20
    assert read(gzip.compress(b"1 2\n") + filler + gzip.compress(b"2 3\n"), "a.txt").edge_count == 2


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": "5000", "memory.max": "9000"}),
        ("0::/", {"memory.max": "5000\n"}),
        ("3:cpu:/b\n2:memory:/a", {"memory/memory.limit_in_bytes": "5000", "b/memory.max": "1"}),
    ],
)
def test_a_containers_limit(tmp_path, membership, files):
    assert container_bytes(membership, tmp_path) > 2**60
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    assert container_bytes(membership, tmp_path) == 5000


def test_a_limit_of_the_process(monkeypatch):
    resource = pytest.importorskip("resource")
    assert usable_bytes() > 10**8
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (10**8, -1))
    assert usable_bytes() < 10**8


@pytest.mark.parametrize("method", ["treefix", "flow"])
def test_wide_records_count_for_more(monkeypatch, method):
    monkeypatch.setattr("cutstore.solver.enumeration.usable_bytes", lambda: 200 * 2047)
    assert len(cutstore.build(cycle(65), method=method)) == 2080
    with pytest.raises(cutstore.TooManyCutsError, match="memory holds"):
        cutstore.build(cycle(12), alpha=6, method=method)  # 2,047 cuts of up to 11 tree edges


@pytest.mark.parametrize(
    ("stage", "bound_helps"), [("Reading", False), ("Packing trees", False), ("Sorting", True)]
)
def test_running_out_names_the_stage(build, stage, bound_helps):
    def exhaust(now, done, total):
        if now == stage:
            raise MemoryError

    with pytest.raises(cutstore.TooManyCutsError, match=f"while {stage.lower()}") as raised:
        build(cycle(30), progress=exhaust)
    assert ("alpha=" in str(raised.value)) == bound_helps
