"""What an exported file says about itself, for a reader who has never seen the store."""

from itertools import groupby

from cutstore.export.table import About, Form, Table
from cutstore.model.graph import Graph
from cutstore.model.phrases import amount, plural
from cutstore.query.stored_graph import Origin


def about_file(table: Table, form: Form) -> About:
    """What the table says of itself, and what its columns mean."""
    keys = dict.fromkeys([*table.keys_for(Form.SHEET), *table.keys_for(form)])
    about = table.about()
    for meaning, columns in groupby(map(table.columns.__getitem__, keys), lambda c: c.meaning):
        names = [column.name for column in columns]
        about.append((f"{'Columns' if names[1:] else 'Column'} {', '.join(names)}", meaning))
    return about


def about_network(origin: Origin) -> About:
    """Its size, its supply, and the notes of the build."""
    path, facts = origin
    size = f"{plural(facts['vertices'], 'vertex')} and {plural(facts['edges'], 'edge')}"
    about = [("Network", f"{path.stem}: {size}." if path else f"{size}.")]
    if facts["supply"]:
        demand = amount(facts["demand"], facts["demand_unit"])
        about.append(("Supply", f"{plural(facts['supply'], 'vertex')}, for a demand of {demand}."))
    return about + [("Note", note) for note in facts["notes"]]


def in_units(graph: Graph) -> str:
    """A phrase on what an amount of demand is."""
    if graph.demand is None:
        return "where every vertex counts 1"
    return f"in {graph.demand_scale.unit or 'the units of the input'}"


def as_text(about: About) -> str:
    """One line for each topic."""
    return "\n".join(f"{topic}: {text}" for topic, text in about)
