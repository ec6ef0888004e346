"""A build leaves the old store whole, or the new one, whatever happens to it."""

import os
import signal
import subprocess
import sys
import threading
from math import comb
from pathlib import Path

import pytest
from oracle import cycle

import cutstore
from cutstore.storage.destination import Destination

pytestmark = pytest.mark.heavy

POSIX = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")

# Builds a 400-cycle, and stands still at the given point until it is killed or told to go on.
PAUSING_BUILD = """if True:
    import os, sys, cutstore
    path, point = sys.argv[1:]
    def pause():
        print("paused", flush=True)
        sys.stdin.readline()
    def progress(stage, done, total):
        if stage == "Writing" and point == "rows" and 60_000 < done < 70_000:
            pause()
    if hasattr(os, point):
        real = getattr(os, point)
        setattr(os, point, lambda *arguments: (real(*arguments), pause()))
    edges = [(v, (v + 1) % 400) for v in range(400)]
    cutstore.build(edges, path, overwrite=True, progress=progress)
"""


def paused_build(path, point):
    command = [sys.executable, "-c", PAUSING_BUILD, path, point]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    assert process.stdout.readline() == "paused\n"
    return process


def verified_size(path):
    with cutstore.open(path) as store:
        store.verify()
        return len(store)


@pytest.fixture
def old(build):
    cutstore.build(cycle(400))  # compiles the kernels, so that the children find them cached
    with build(cycle(5)) as store:
        return store.path


@pytest.mark.parametrize(
    ("point", "cuts"), [("rows", 10), ("fsync", 10), ("replace", comb(400, 2))]
)
def test_sigkill_while_writing(old, tmp_path, point, cuts):
    with paused_build(old, point) as process:
        process.kill()
    assert verified_size(old) == cuts
    cutstore.build(cycle(6), old, overwrite=True).close()
    assert list(tmp_path.iterdir()) == [old], "the next build clears the abandoned draft"


def test_sigkill_with_no_old_store_leaves_none(old):
    old.unlink()
    with paused_build(old, "rows") as process:
        process.kill()
    assert not old.exists()


@POSIX
def test_interrupt_while_writing(old, tmp_path):
    with paused_build(old, "rows") as process:
        process.send_signal(signal.SIGINT)
        process.wait()
    assert (verified_size(old), list(tmp_path.iterdir())) == (10, [old])


@POSIX
def test_out_of_disk(old, tmp_path):
    program = """if True:
        import resource, sys, cutstore
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))
        try:
            cutstore.build([(v, (v + 1) % 400) for v in range(400)], sys.argv[1], overwrite=True)
        except cutstore.StoreError as error:
            print(error)
    """
    assert "has room" in subprocess.check_output([sys.executable, "-c", program, old], text=True)
    assert (verified_size(old), list(tmp_path.iterdir())) == (10, [old])


@POSIX
def test_two_builds_to_one_path(old):
    with paused_build(old, "rows") as slow, cutstore.build(cycle(7), old, overwrite=True) as quick:
        assert verified_size(old) == 21
        slow.communicate("go on\n")
        assert (slow.returncode, verified_size(old)) == (0, comb(400, 2))
        assert len(list(quick.cuts())) == 21


def test_a_rival_that_finishes_first_is_not_overwritten(tmp_path):
    path = tmp_path / "contested"

    def rival(stage, *_):
        if stage == "Writing":
            cutstore.build(cycle(5), path).close()

    with pytest.raises(cutstore.StoreError, match="already exists"):
        cutstore.build(cycle(9), path, progress=rival)
    assert verified_size(path) == 10


def test_an_open_reader_keeps_its_store_through_a_rebuild(old):
    with cutstore.open(old) as reader:
        cutstore.build(cycle(30, 7), old, overwrite=True).close()
        answers = []
        thread = threading.Thread(target=lambda: answers.append(reader.lookup([0, 1]).value))
        thread.start()
        thread.join()
        assert (answers, len(list(reader.cuts()))) == ([2], 10)
        reader.verify()


@pytest.mark.parametrize("output", ["links.txt", "alias"])
@pytest.mark.parametrize("prepare", [str, cutstore.read_graph])
def test_a_build_never_overwrites_its_input(tmp_path, output, prepare):
    links = tmp_path / "links.txt"
    links.write_text("1 2\n")
    os.link(links, tmp_path / "alias")
    with pytest.raises(cutstore.StoreError, match="input itself"):
        cutstore.build(prepare(links), tmp_path / output, overwrite=True)
    assert links.read_text() == "1 2\n"


@pytest.mark.parametrize("output", ["no/such/folder", ".", "x" * 300])
def test_an_unwritable_destination_is_reported_before_the_work(tmp_path, output):
    edges = iter(cycle(5))
    with pytest.raises(cutstore.StoreError):
        cutstore.build(edges, tmp_path / output, overwrite=True)
    assert len(list(edges)) == 5


def test_an_empty_draft_is_cleared_unless_its_writer_lives(tmp_path):
    path, abandoned = tmp_path / "a.cutstore", tmp_path / f".a.cutstore.{'0' * 16}.partial"
    abandoned.touch()
    with Destination(path, True, None).draft() as live:
        cutstore.build([(0, 1)], path).close()
        assert not abandoned.exists() and Path(live.name).exists()
