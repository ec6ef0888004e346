"""What an exported file says about itself, for a reader who has never seen the store."""

from itertools import groupby

from cutstore.export.table import About, Form, Table
from cutstore.model.phrases import amount, plural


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
    _, path, facts = table.origin
    size = f"{plural(facts['vertices'], 'vertex')} and {plural(facts['edges'], 'edge')}"
    about = [("Network", f"{path.stem}: {size}." if path else f"{size}.")]
    if facts["supply"]:
        demand = amount(facts["demand"], facts["demand_unit"])
        about.append(("Supply", f"{plural(facts['supply'], 'vertex')}, for a demand of {demand}."))
    return [*about, *(("Note", note) for note in facts["notes"]), *table.remarks]


def as_text(about: About) -> str:
    """One line for each topic."""
    return "\n".join(f"{topic}: {text}" for topic, text in about)
