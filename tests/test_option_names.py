"""A message names an option by its keyword in Python, and by its flag in the terminal."""

import ast
import pickle
import re
from pathlib import Path

import pytest
import typer.main
from typer.testing import CliRunner

import cutstore
from cutstore.cli import app
from cutstore.errors import flag, for_python, for_terminal

PACKAGE = Path(cutstore.__file__).parent
FLAG = re.compile(r"(?<![\w-])--[a-z]+(?:-[a-z]+)*")
RING = "from,to\na,b\nb,c\nc,d\nd,a\n"


@pytest.fixture
def ring(tmp_path):
    (tmp_path / "ring.csv").write_text(RING)
    return tmp_path / "ring.csv"


@pytest.mark.parametrize(
    ("keywords", "flags", "in_python", "in_terminal"),
    [
        ({"max_value": -1}, "--max-value -1", "max_value is -1", "--max-value is -1"),
        ({"threads": 0}, "--threads 0", "threads is 0", "--threads is 0"),
        ({"max_cuts": 2}, "--max-cuts 2", "raise max_cuts=", "raise --max-cuts."),
        ({"weight": "w"}, "--weight w", "weight is 'w'", "--weight is 'w'"),
        ({"rating": 5}, "--rating 5", "supply=[...] or", "--supply or --supply-from"),
        (
            {"alpha": 2, "smallest": 3},
            "--alpha 2 --smallest 3",
            "Both alpha= and smallest= are",
            "Both --alpha and --smallest are",
        ),
    ],
)
def test_an_error_of_a_build(cli, ring, keywords, flags, in_python, in_terminal):
    with pytest.raises(cutstore.CutstoreError) as raised:
        cutstore.build(ring, **keywords)
    message = str(pickle.loads(pickle.dumps(raised.value)))
    assert in_python in message and not FLAG.search(message)
    printed = cli("build-index", ring, *flags.split()).stderr
    assert in_terminal in printed and "=" not in printed


def test_a_warning_and_the_note_that_keeps_it(cli, tmp_path):
    (path := tmp_path / "km.csv").write_text("from,to,km\na,b,3\nb,c,4\n")
    with pytest.warns(cutstore.CutstoreWarning, match=r"pass weight=\. .* unweighted=True conf"):
        store = cutstore.build(path, tmp_path / "km.cutstore")
    with store:
        assert "--weight (weight=)" in store.info()["notes"][0]  # it is read in both places
    for printed in cli("min-cut", path).stderr, cli("info", store.path).stdout:
        assert "pass --weight. " in printed and "weight=" not in printed


@pytest.mark.parametrize(
    ("option", "in_terminal", "in_python"),
    [
        (flag("label", "site name"), '--label "site name"', "label='site name'"),
        (flag("header", False), "--no-header", "header=False"),
        (flag("overwrite", True), "--force", "overwrite=True"),
        (flag("supply_from", "auto"), "--supply-from auto", "supply='auto'"),
        ("`change --add` (`changed(add=)`)", "`change --add`", "`changed(add=)`"),
    ],
)
def test_the_two_spellings_leave_the_users_text_alone(option, in_terminal, in_python):
    sentence = "There is no vertex '--minimal (a)'. Pass {}."
    assert for_terminal(sentence.format(option)) == sentence.format(in_terminal)
    assert for_python(sentence.format(option)) == sentence.format(in_python)


def nodes_below_the_command_line():
    for path in PACKAGE.rglob("*.py"):
        if "cli" not in path.relative_to(PACKAGE).parts:
            yield from ((path.name, node) for node in ast.walk(ast.parse(path.read_text("utf-8"))))


def test_every_flag_that_a_message_names_exists():
    commands = typer.main.get_command(app).commands.values()
    known = {name for command in commands for each in command.params for name in each.opts}
    named = {
        FLAG.match(flag(node.args[0].value))[0]
        for _, node in nodes_below_the_command_line()
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "flag"
        if isinstance(node.args[0], ast.Constant) and node.args[0].value != "sides"  # --no-sides
    }
    assert len(named) > 40 and named - known == set()


def test_no_message_has_a_flag_without_its_keyword():
    nodes = list(nodes_below_the_command_line())
    helps = [node for _, node in nodes if getattr(getattr(node, "func", 0), "id", "") == "Option"]
    docstrings = [node for _, node in nodes if isinstance(node, ast.Expr)]
    skipped = {id(each) for node in helps for each in ast.walk(node)}
    skipped |= {id(node.value) for node in docstrings}
    alone = set()
    for name, node in nodes:
        if isinstance(node, ast.JoinedStr):
            skipped |= set(map(id, node.values))
            text = "".join(
                each.value if isinstance(each, ast.Constant) else "X" for each in node.values
            )
        elif isinstance(node, ast.Constant) and id(node) not in skipped:
            text = str(node.value)
        else:
            continue
        alone |= {(name, found) for found in FLAG.findall(for_python(text))}
    # One is an option of psql, and the other gets its keyword once it is repeated for each sheet.
    assert alone == {("refusals.py", "--csv"), ("sheets.py", "--sheet")}


@pytest.mark.parametrize(
    ("words", "in_terminal"),
    [
        ("change ring.cutstore -o new --close a-z", "In --close: Unknown edge"),
        ("build-index ring.csv -o new --supply z", "In --supply: Unknown vertex"),
        ("build-index ring.csv -o new --supply-from auto", "--supply-from is 'auto'"),
        ("reinforce ring.cutstore --budget -1", "--budget is negative"),
        ("reinforce ring.cutstore", "build again with --vertices"),
        ("risk ring.cutstore --failure-rate 1", "--failure-rate together with --repair-hours"),
        ("risk ring.cutstore --availability 99.9", "such as 0.999 or 99.9%"),
    ],
)
def test_an_error_of_a_question(ring, monkeypatch, words, in_terminal):
    monkeypatch.chdir(ring.parent)
    cutstore.build(ring, "ring.cutstore").close()
    assert in_terminal in CliRunner().invoke(app, words.split()).stderr


def test_a_path_in_place_of_a_store_is_refused_with_the_remedy(ring):
    cutstore.build(ring, path := ring.with_suffix(".cutstore")).close()
    for call in cutstore.cactus, lambda store: cutstore.write_report(store, ring.parent / "a.html"):
        with pytest.raises(cutstore.InputError, match=r"cutstore\.open\("):
            call(path)
