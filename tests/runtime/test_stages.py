import pickle
import threading

import pytest

from cutstore.runtime.memory import out_of_memory
from cutstore.runtime.stages import READING, CutStage
from cutstore.runtime.workers import Workers


def test_a_callback_gets_text_that_keeps_the_name_and_the_count():
    stages, counted = [], threading.Event()

    def progress(stage, done, total):
        stages.append(stage)
        if len(stages) > 1:
            counted.set()

    def task(stop, shared, job):
        return counted.wait(30)

    with (
        Workers(1, progress=progress) as workers,
        workers.run(CutStage.SEARCHING, task, None, [0], found=lambda: 1200) as results,
    ):
        assert list(results) == [True]
    assert (type(stages[0]), stages[0]) == (str, "Searching by flows")
    for stage in (stages[1], pickle.loads(pickle.dumps(stages[1]))):
        assert stage == "Searching by flows (1,200 found)"
        assert (stage.name, stage.found) == ("Searching by flows", "1,200 found")


@pytest.mark.parametrize(
    ("stage", "start"),
    [
        (CutStage.SCANNING, "while scanning trees. Lower --alpha"),
        (READING, "while reading. Check that this is the right file"),
        ("Contracting", "while contracting. The graph itself is too large"),
    ],
)
def test_the_remedy_for_lack_of_memory_fits_the_stage(stage, start):
    assert out_of_memory(stage).startswith(f"Memory ran out {start}")
