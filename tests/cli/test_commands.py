"""The commands that list, count and rank."""

import csv
import io
import json

import pytest


@pytest.fixture
def network(build, tmp_path):
    rows = "id,from,to\nL1,a,b-1\nL2,a,b-1\nL3,b-1,c\nL4,c,=d\nL5,=d,b-1\nL6,=d,e\n"
    (tmp_path / "links.csv").write_text(rows)
    return build(tmp_path / "links.csv", max_value=2, minimal=True).path


def test_list_and_count_commands(cli, network):
    filters = ["--separating", "a", "e", "--through", "b-1-c", "--min-side", 2, "--max-value", 2]
    (cut,) = json.loads(cli("list", network, *filters, "--order", "balance", "--json").stdout)
    assert cut["side"] == ["a", "b-1"]
    assert json.loads(cli("count", network, *filters, "--json").stdout) == {"count": 1}
    assert cli("count", network).stdout == "5\n"


def test_outage_command(cli, network):
    assert "cuts off nobody" in cli("outage", network, "L1").stdout
    assert json.loads(cli("outage", network, "a-b-1", "L6", "--json").stdout)["islands"] == [
        ["a"],
        ["e"],
    ]
    for sets in ("L1;L2\n#L3;c-=d #L4\nL5\n", '["L1", "L2"]\n[["c", "b-1"], "L4"]\n["L5"]'):
        done = cli("outage", network, "--file", "-", "--json", stdin=sets)
        assert [each["islands"] for each in json.loads(done.stdout)] == [[["a"]], [["c"]], []]
    done = cli("outage", network, "--file", "-", stdin="L1\nL9\n")
    assert done.returncode == 2 and "Line 2: Unknown edge 'L9'" in done.stderr


def test_critical_and_clusters_commands(cli, network):
    top = json.loads(cli("critical", network, "--json").stdout)[0]
    assert (top["id"], top["value"], top["count"]) == ("L6", 1, 1)
    table = list(csv.DictReader(io.StringIO(cli("critical", network, "--format", "csv").stdout)))
    assert table[0]["source"] == "'=d"
    assert [each["size"] for each in json.loads(cli("clusters", network, "--json").stdout)] == [
        1
    ] * 5


@pytest.mark.parametrize(
    "doomed",
    [
        ["outage", "--each", "edge", "--max-outages", 0],
        ["shortfall", "--max-outages", 0],
        ["critical", "--order", "unknown"],
    ],
)
def test_a_file_that_cannot_be_written_is_refused_before_the_work(build, cli, tmp_path, doomed):
    """The work would end in an error of its own, so the message shows which came first."""
    store, (command, *options) = build([(0, 1), (1, 2)], supply=[0], rating=5), doomed
    (tmp_path / "taken.csv").write_text("mine")
    assert "already exists" in cli(command, store.path, *options, "-o", "taken.csv").stderr
    assert cli(command, store.path, *options).returncode == 2
    assert (tmp_path / "taken.csv").read_text() == "mine"
