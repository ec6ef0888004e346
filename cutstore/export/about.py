"""What an exported file says about itself, for a reader who has never seen the store."""

from itertools import groupby

from cutstore.export.table import About, Form, Table
from cutstore.model.graph import demand_units
from cutstore.model.notes import as_lines
from cutstore.model.phrases import amount, plural, stranded_in_words


def about_file(table: Table, form: Form) -> About:
    """What the table says of itself, and what its columns mean."""
    keys = dict.fromkeys([*table.keys_for(Form.SHEET), *table.keys_for(form)])
    about = [("Contents", table.contents()), *about_rows(table)]
    for meaning, columns in groupby(map(table.columns.__getitem__, keys), lambda c: c.meaning):
        names = [column.name for column in columns]
        about.append((f"{'Columns' if names[1:] else 'Column'} {', '.join(names)}", meaning))
    return about


def about_rows(table: Table) -> About:
    """The network, the notes of its build, and the table's remarks."""
    graph, path, notes = table.origin
    size = f"{plural(graph.vertex_count, 'vertex')} and {plural(graph.edge_count, 'edge')}"
    about = [("Network", f"{path.stem}: {size}." if path else f"{size}.")]
    if stranded := stranded_in_words(graph):
        about.append(("Stranded", stranded))
    if graph.supply is not None:
        scale, supply = graph.demand_scale, plural(int(graph.supply.sum()), "vertex")
        demand = amount(scale.amount(int(demand_units(graph).sum())), scale.unit)
        about.append(("Supply", f"{supply}, for a demand of {demand}."))
    return [*about, *(("Note", note) for note in as_lines(notes)), *table.remarks]


def as_text(about: About) -> str:
    """One line for each topic."""
    return "\n".join(f"{topic}: {text}" for topic, text in about)
