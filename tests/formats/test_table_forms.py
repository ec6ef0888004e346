"""One random network in every form of table gives the same graph, or a CutstoreError."""

import csv
import random
import warnings
from importlib.util import find_spec

import openpyxl
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

import cutstore

NAMES = ["Kiel", "New York", "Köln", "O'Hare", "a,b", 'the "hub"', "x;y", "007", "1.5", "NA", "p|q"]
HEADERS = [("from", "to"), ("Source", "Target"), ("start_node", "end_node"), ("bus0", "bus1")]
REMARKS = [None, "", "spare, 2 of 3", 'a "b"', "two\nlines", 12, 0.5, "#N/A"]
AWKWARD = [None, "#N/A", "n/a", "-1", "1,5,", "?", float("nan")]


def network(rng):
    """The header, the rows, and the edges that are in service. No row mirrors another."""
    count = rng.randint(3, 8)
    names = rng.sample(NAMES, count) if rng.random() < 0.6 else rng.sample(range(1, 99), count)
    pairs = [(rng.randrange(at), at) for at in range(1, count) for _ in range(rng.randint(1, 2))]
    columns = dict.fromkeys([*rng.choice(HEADERS), "weight", "id", "in_service", "remark"])
    rows, edges = [], []
    for number, (one, other) in enumerate(pairs):
        weight, on = rng.choice([1, 7, 1200, 0.25, 1.125]), number < 2 or rng.random() < 0.8
        edge = names[one], names[other], weight, f"L{number}"
        blank = not on and rng.random() < 0.5
        rows.append([*edge[:2], None if blank else weight, edge[3], on, rng.choice(REMARKS)])
        edges += [edge] * on
    order = rng.sample(range(6), 6)
    return [[*columns][at] for at in order], [[row[at] for at in order] for row in rows], edges


def forms(header, rows, rng, folder):
    """Yields each form's name and what `read_graph` takes."""
    titles = rng.choice([[], [["Links of the north"], []]])
    for separator in ",;\t|":
        european = separator == ";"
        spelt = [
            [
                str(cell).replace(".", ",") if european and type(cell) is float else cell
                for cell in row
            ]
            for row in rows
        ]
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16"])
        with (folder / "links.csv").open("w", encoding=encoding, newline="") as file:
            quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
            csv.writer(file, delimiter=separator, quoting=quoting).writerows(
                [*titles, header, *spelt]
            )
        yield separator, folder / "links.csv"
    book, indent = openpyxl.Workbook(), [None] * rng.randrange(2)
    for row in (*titles, header, *rows):
        book.active.append(indent + row)
    book.save(folder / "links.xlsx")
    yield "xlsx", folder / "links.xlsx"
    frame = pd.DataFrame(rows, columns=header)
    yield "DataFrame", frame
    yield "indexed DataFrame", frame.set_index("id")
    if find_spec("pyarrow") and frame["weight"].dtype != object:
        frame.astype({"remark": str}).set_index("id").to_parquet(folder / "links.parquet")
        yield "Parquet", folder / "links.parquet"


def outcome(table):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cutstore.CutstoreWarning)
        try:
            return [
                (str(u), str(v), weight, id)
                for u, v, weight, id in cutstore.read_graph(table).edges
            ]
        except cutstore.CutstoreError as error:
            return str(error)


@given(seed=st.integers(0, 2**32))
def test_every_form_gives_the_same_graph(tmp_path, seed):
    rng = random.Random(seed)
    header, rows, edges = network(rng)
    expected = [(str(u), str(v), weight, id) for u, v, weight, id in edges]
    for name, table in forms(header, rows, rng, tmp_path):
        result = outcome(table)
        assert result == expected or (name == ";" and "could be 1125 or 1.125" in result), name


@given(seed=st.integers(0, 2**32))
def test_an_awkward_weight_or_a_blank_end_is_refused_in_every_form(tmp_path, seed):
    rng = random.Random(seed)
    header, rows, _ = network(rng)
    if rng.random() < 0.7:
        rows[rng.randrange(2)][header.index("weight")] = rng.choice(AWKWARD)
    else:
        end = next(name for name in header if any(name in pair for pair in HEADERS))
        rows[rng.randrange(2)][header.index(end)] = None
    for name, table in forms(header, rows, rng, tmp_path):
        assert isinstance(outcome(table), str), name
