"""The real program, run as a user would."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
import time

import pytest
from oracle import clique, cycle

pytestmark = pytest.mark.heavy

LINKS = "id,from,to,capacity\nL1,a,b,2\nL2,b,c,3\nL3,c,a,4\nL4,c,New York,2\nL5,c,New York,3\n"
POSIX = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals or terminals")


@pytest.fixture
def links(tmp_path):
    (tmp_path / "links.csv").write_text(LINKS)
    return tmp_path / "links.csv"


@pytest.fixture
def store(build, links):
    return build(links, max_value=6).path


def write_rows(path, rows):
    path.write_text("".join(f"{u} {v} {w}\n" for u, v, w in rows))
    return path


def test_build_says_what_it_read_and_found(cli, links):
    done = cli("build-index", links.name, "--alpha", "6/5")
    assert done.returncode == 0
    for fact in (
        "4 vertices, 5 edges",
        "capacity",
        "Parallel edges",
        "λ = 5",
        "3 cuts",
        "certified",
    ):
        assert fact in done.stdout
    assert "\x1b" not in done.stdout + done.stderr
    assert json.loads(cli("info", "links.cutstore", "--json").stdout)["counts"] == {"5": 2, "6": 1}
    assert cli("build-index", links.name).returncode == 2
    assert json.loads(cli("build-index", links.name, "--force", "--json").stdout)["cuts"] == 2


def test_query_exit_status(cli, store):
    yes, no, error = (cli("query", store, vertex) for vertex in ("New York", "c", "Paris"))
    assert (yes.returncode, no.returncode, error.returncode) == (0, 1, 2)
    assert "value 5" in yes.stdout and "L4" in yes.stdout
    assert "value is 12" in no.stdout
    assert "Unknown vertex 'Paris'" in error.stderr


def test_query_file(cli, store):
    done = cli("query", store, "--file", "-", "--json", stdin="a\n\nNew York,c\nb,New York\n")
    answers = [(each["found"], each["value"]) for each in json.loads(done.stdout)]
    assert (done.returncode, answers) == (1, [(True, 6), (False, 7), (False, 10)])


def test_query_spells_negative_and_tuple_labels(cli, build):
    path = build([(-3, (0, 1)), ((0, 1), "7"), ("7", -3)]).path
    for word, label in (("-3", -3), ("(0,1)", [0, 1]), ("7", "7")):
        assert json.loads(cli("query", path, word, "--json").stdout)["side"] == [label]


def test_list_formats_agree(cli, store):
    array = json.loads(cli("list", store, "--json").stdout)
    lines = list(map(json.loads, cli("list", store, "--format", "jsonl").stdout.splitlines()))
    table = list(csv.DictReader(io.StringIO(cli("list", store, "--format", "csv").stdout)))
    assert array == lines
    assert [cut["value"] for cut in array] == [int(row["value"]) for row in table] == [5, 5, 6]
    assert [cut["side"] for cut in array] == [json.loads(row["side"]) for row in table]
    assert array[2]["edges"][0] == {"source": "a", "target": "b", "weight": 2, "id": "L1"}
    assert len(cli("list", store, "--limit", 2).stdout.splitlines()) == 3


def test_min_cut(cli):
    cut = json.loads(cli("min-cut", "-", "--json", stdin="1 2 0.5\n2 3 0.25\n").stdout)
    assert (cut["value"], cut["side"]) == (0.25, [3])
    assert "disconnected" in cli("min-cut", "-", stdin="1 2\n3 4\n").stdout


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("# note\n1 2 1\n2 3 -4\n", [], "Line 3"),
        ("1 2 1\n2 3 nan\n", [], "Line 2"),
        ("", [], "at least two"),
        ("1 2\n3 4\n", [], "2 components"),
        ("1 2\n", ["--alpha", "0.5"], "1 or more"),
        ("1 2\n2 3\n", ["--max-cuts", "1"], "--max-cuts"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, tmp_path, content, options, message):
    done = cli("build-index", "-", "-o", "out.cutstore", *options, stdin=content)
    lines = [line for line in done.stderr.splitlines() if "compiling" not in line]
    assert (done.returncode, done.stdout, len(lines)) == (2, "", 1)
    assert message in lines[0]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "arguments", [["query", "a"], ["query", "c"], ["info"], ["list", "--through", "L1"]]
)
def test_reading_commands_import_neither_numba_nor_alembic(store, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "cutstore", arguments[0], store]
    done = subprocess.run([*command, *arguments[1:]], capture_output=True, text=True, check=False)
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert done.stdout and "numpy" in imported
    assert not imported & {"numba", "alembic"}


def test_compiling_is_announced_once(cli, links, monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("CUTSTORE_KERNELS", "compiled")  # so small a job would run as Python
    first, second = cli("min-cut", links), cli("min-cut", links)
    assert first.stderr.count("compiling") == 1
    assert (second.stderr, second.stdout) == ("", first.stdout)


@POSIX
def test_progress_shows_on_a_terminal_and_ctrl_c_stops_the_build(tmp_path):
    graph = write_rows(tmp_path / "dense.txt", clique(250))
    terminal, its_end = os.openpty()
    command = [sys.executable, "-m", "cutstore", "build-index", graph, "--alpha", "2.4"]
    command += ["--method", "treefix"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stderr=its_end, env=environment) as process:
        os.close(its_end)
        shown = b""
        while b"Scanning trees" not in shown or b"left in this stage" not in shown:
            shown += os.read(terminal, 4096)
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    os.close(terminal)
    assert list(tmp_path.iterdir()) == [graph]


def test_closed_pipe_ends_quietly(build):
    command = [sys.executable, "-m", "cutstore", "list", build(cycle(200)).path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"id")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_labels_stay_text(cli, build):
    labels = ["[red]x[/blue]", "\x1b[2J\x9b\u202e", "=1+1", "@SUM(A1)", 'a"\n,b']
    path = build([(labels[u], labels[v]) for u, v, _ in cycle(5)]).path
    commands = [["list"], ["list", "--format", "csv"], ["list", "--json"], ["query", labels[1]]]
    outputs = [cli(command[0], path, *command[1:]).stdout for command in commands]
    outputs.append(cli("query", path, "\x1b[31m[/b]").stderr)
    for output in outputs:
        assert output.replace("\n", "").isprintable()
    assert labels[0] in outputs[0] and "[/b]" in outputs[-1]
    table = list(csv.reader(io.StringIO(outputs[1])))
    assert not any(cell.startswith(tuple("=+-@")) for row in table for cell in row)
    assert {label for row in table[1:] for label in json.loads(row[4])} == set(labels)


def test_reading_options_and_warnings(cli):
    rows = "1;1;2\n2;1;3\n3;2;3\n"
    assert "Warning: The first column counts" in cli("min-cut", "-", stdin=rows).stderr
    named = cli("min-cut", "-", "--id", 1, "--source", 2, "--target", 3, "--json", stdin=rows)
    assert (json.loads(named.stdout)["value"], "Warning" in named.stderr) == (2, False)


def test_a_build_with_few_cuts_says_how_to_get_more(cli, links):
    empty = cli("build-index", links, "--max-value", 2).stdout
    assert "No cut has a value of 2 or less" in empty and "again" not in empty
    assert "--smallest" in cli("build-index", links, "--force").stdout
    assert "3 cuts" in cli("build-index", links, "--smallest", 3, "--force").stdout


def test_a_misspelt_vertex_gets_a_suggestion(cli, store):
    assert "such as 'New York'" in cli("query", store, "NewYork").stderr


def test_a_missing_argument_is_no_traceback(cli):
    for command in ("build-index", "query"):
        done = cli(command)
        assert done.returncode == 2 and "Missing argument" in done.stderr
