"""The examples in the README and the docs run, and print what they show."""

import doctest
import re
import shlex
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import typer.main

import cutstore
from cutstore.cli import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def test_the_readme_quick_start(cli):
    steps = blocks(PAGES[0], "sh")[0].split("&&")
    commands = [shlex.split(step)[1:] for step in steps if ".venv/bin/cutstore" in step]
    results = [cli(*command) for command in commands]
    assert [result.returncode for result in results] == [0, 0]
    assert results[-1].stdout.startswith("yes")


def test_the_readme_gives_windows_the_same_commands():
    posix = "".join(blocks(PAGES[0], "sh")).replace("python3", "python").replace("/bin", "/Scripts")
    assert blocks(PAGES[0], "bat") == [posix.replace("/", "\\")]


def test_no_command_has_single_quotes_which_cmd_would_keep():
    for page in PAGES:
        commands = re.findall(
            r"(?:pip install|pytest|\$ cutstore) [^`\n]*", page.read_text("utf-8")
        )
        assert [command for command in commands if "'" in command] == []


@pages_with("console")
def test_console_examples(cli, page):
    for command, shown in re.findall(
        r"\$ cutstore (.*)\n([^$]*)", "".join(blocks(page, "console"))
    ):
        done = cli(*shlex.split(command))
        assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), done


@pages_with("pycon")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        "".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pages_with("sql")
def test_sql_examples(build, page):
    store = build("examples/case57.m", supply="auto", max_value=3, minimal=True)
    store.export("cuts.sqlite")
    path = "cuts.sqlite" if page.name == "export.md" else store.path
    with closing(sqlite3.connect(path)) as connection:
        for statement in blocks(page, "sql"):
            assert connection.execute(statement).fetchall()


def test_no_page_builds_a_store_that_another_has_built():
    text = "".join(
        block for page in PAGES for kind in ("sh", "console") for block in blocks(page, kind)
    )
    names = re.findall(r"build-index .*?-o (\S+)", text)
    assert len(names) == len(set(names)) > 10


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page, target)


def test_every_command_has_a_section():
    manual = (ROOT / "docs" / "cli.md").read_text("utf-8").splitlines()
    assert [
        name for name in typer.main.get_command(app).commands if f"### {name}" not in manual
    ] == []


@pytest.mark.parametrize(
    ("kind", "page", "start", "end"),
    [
        (cutstore.CutStore, "api.md", "## The store", "## Errors"),
        (cutstore.Cut, "api.md", "A `Cut` has", "Each `Edge`"),
        (cutstore.Outage, "api.md", "| `store.outage(", "\n"),
        (cutstore.Risk, "risk.md", "## In Python", "allow for every state"),
        (cutstore.Reinforcement, "reinforce.md", "## In Python", "draws them"),
    ],
)
def test_every_member_is_documented_where_its_class_is(kind, page, start, end):
    section = (ROOT / "docs" / page).read_text("utf-8").split(start)[1].split(end)[0]
    documented = set(re.findall(r"`(?:store\.)?(\w+)[`(]", section))
    members = {
        name for name in (*vars(kind), *vars(kind).get("__annotations__", ())) if name[0] != "_"
    }
    assert members - documented == set()


def test_every_public_name_is_documented():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    documented = set(re.findall(r"`(?:cutstore\.)?(\w+)[`(]", manual))
    assert set(cutstore.__all__) - documented == {"__version__"}
