"""Arguments, output and quoting on Windows, which is simulated on other systems."""

import errno
import io
import os
import shlex
import subprocess
import sys
from types import SimpleNamespace

import pytest
import typer.core

import cutstore
from cutstore import errors
from cutstore.cli import main, streams
from cutstore.cli.guard import reader_may_leave

WINDOWS = SimpleNamespace(platform="win32")


class Like:
    """A module with some of its attributes replaced. Assignments go to the module."""

    def __init__(self, module, **replaced):
        vars(self).update(replaced, module=module)

    def __getattr__(self, name):
        return getattr(self.module, name)

    def __setattr__(self, name, value):
        setattr(self.module, name, value)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the program with its output redirected, and returns the bytes of both streams."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(streams, "sys", Like(sys, platform="win32"))
    monkeypatch.setattr(typer.core, "os", Like(os, name="nt"))

    def run(*arguments):
        outputs = [io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True) for _ in range(2)]
        with monkeypatch.context() as patch, pytest.raises(SystemExit):
            patch.setattr(sys, "argv", ["cutstore", *arguments])
            patch.setattr(sys, "stdout", outputs[0])
            patch.setattr(sys, "stderr", outputs[1])
            main()
        return [output.buffer.getvalue() for output in outputs]

    return run


def test_redirected_output_is_utf8_unless_the_user_says_otherwise(run, monkeypatch):
    cutstore.build([("Łódź", "a", 1), ("a", "b", 5)], "net").close()
    assert "λ" in run("info", "net")[0].decode()
    assert "Łódź" in run("list", "net", "--format", "csv")[0].decode()
    assert "東京" in run("query", "net", "東京")[1].decode()
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert rb"\u03bb" in run("info", "net")[0]


@pytest.mark.parametrize("label", ["n*", "ne?", "[n]et", "~", "$PLACE"])
def test_a_label_is_never_expanded(run, monkeypatch, label):
    monkeypatch.setenv("PLACE", "net")
    cutstore.build([(label, "a", 1), ("a", "net", 5)], "net").close()
    assert run("query", "net", label)[0].startswith(b"yes")


@pytest.mark.parametrize("number", [errno.EINVAL, errno.ENOSPC])
def test_a_closed_pipe_ends_a_command_quietly_and_no_other_error_does(monkeypatch, number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    reading, writing = os.pipe()
    with os.fdopen(reading, "rb", 0) as source, os.fdopen(writing, "w") as pipe:
        monkeypatch.setattr(streams, "sys", Like(sys, platform="win32"))
        monkeypatch.setattr(sys, "stdout", pipe)
        monkeypatch.setattr(sys, "stderr", None)
        streams.prepare_streams()
        print("first", end="", flush=True)
        assert source.read(5) == b"first"
        with pytest.raises(OSError), reader_may_leave():
            fail()  # it does not come from the pipe
        with monkeypatch.context() as patch:
            patch.setattr(streams, "os", Like(os, write=fail))
            if number == errno.EINVAL:
                with reader_may_leave():
                    print("second")
            else:
                with pytest.raises(OSError, match="space"), reader_may_leave():
                    print("second")
        sys.stdout.close()


WORDS = ["Łódź", "HV lines", "#", "%", "a&b", "a,b", "it's", '12" main', "a b\\", 'a\\"b', "$x", ""]


def test_suggested_arguments_reach_the_program_unchanged():
    words = " ".join(map(errors.shell_word, WORDS))
    command = f'"{sys.executable}" -c "import sys; print(ascii(sys.argv[1:]))" {words}'
    assert subprocess.check_output(command, shell=True, text=True).strip() == ascii(WORDS)


def test_ordinary_words_are_quoted_alike_for_both_shells(monkeypatch):
    here = list(map(errors.shell_word, WORDS[:7]))
    monkeypatch.setattr(errors, "sys", WINDOWS)
    assert list(map(errors.shell_word, WORDS)) == [
        *here,
        *['"12"" main"', r'"a b\\"', r'"a\\""b"', '"$x"', '""'],
    ]
    assert shlex.split(" ".join(here)) == WORDS[:7]


def test_messages_quote_the_arguments_that_they_suggest(run, tmp_path):
    (tmp_path / "graph.csv").write_text("from,to\nx,y\n#z,x\n")
    assert b'--comments "#" or' in run("min-cut", "graph.csv")[1]
    cutstore.build([("a", "New York", 1), ("New York", "St Ives", 5)], "net").close()
    remark = run("list", "net", "--separating", "New York", "St Ives")[1]
    assert b'--separating "New York" "St Ives"' in remark
