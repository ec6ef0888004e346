"""Options and refusals of the commands. These need no process of their own, so they are quick."""

import json
import sys

import pytest
from oracle import cycle
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    edges = [("a", "b-c", 1), ("a-b", "c", 1), ("a", "c", 1), ("c", "d", float("inf"))]
    cutstore.build(edges, "net").close()
    (tmp_path / "g.csv").write_text("1,2\n2,3\n")
    return lambda line: CliRunner().invoke(app, line.split())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("build-index g.csv --supply 1 --supply-from auto", "only one of them"),
        ("build-index -", "Name it with -o"),
        ("outage net 0 --each edge", "--each fails every one"),
        ("outage net 0 --limit 1", "go with --each"),
        ("outage net a-b-c", "several ways"),
        ("query net", "The set is empty"),
    ],
)
def test_refusals(run, line, message):
    result = run(line)
    assert result.exit_code == 2 and message in result.output


def test_json_results(run):
    assert json.loads(run("verify net --json").stdout) == {"ok": True, "cuts": 3, "deep": False}
    assert json.loads(run("export net -o cuts.csv --json").stdout)["cuts"] == 3
    assert json.loads(run("report net --json").stdout)["bytes"] > 1000
    assert json.loads(run("query net d --json").stdout)["value"] == "inf"
    assert run("--version").stdout == f"cutstore {cutstore.__version__}\n"


def test_lists_as_csv(run):
    cutstore.build([(5, 7)], "numbers").close()
    assert '"[[5, 7, 1, 0]]"' in run("list numbers --format csv").stdout
    assert run("clusters numbers --format csv").stdout == "size,vertices\n1,[5]\n1,[7]\n"


def test_a_summary_and_a_report_of_many_values(run):
    cutstore.build([(u, v, 100 + u * u) for u, v, _ in cycle(14)], "many", alpha=3).close()
    assert "larger values" in run("info many").stdout
    assert run("report many").exit_code == 0


def test_a_missing_dask_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "needs Dask" in run("build-index g.csv --scheduler localhost:1").output


def test_a_fault_of_ours_never_reads_as_no(run, monkeypatch):
    monkeypatch.setattr(cutstore.CutStore, "lookup", None)
    result = run("query net a")
    assert result.exit_code == 2 and "Traceback" in result.output
