"""The command that says which new links to build."""

from typing import Annotated

import cutstore
from cutstore import export
from cutstore.analysis.reinforce.results import Reinforcement
from cutstore.cli.output import Format, remark, say, to_json
from cutstore.cli.printing import json_objects, print_or_write
from cutstore.cli.shared_options import (
    Force,
    Json,
    ListFormat,
    OutputFile,
    StorePath,
    argument,
    option,
    reads_candidates,
)
from cutstore.export.ranking import table_of
from cutstore.formats.options import ReadOptions
from cutstore.model.notes import without_warnings
from cutstore.model.phrases import amount, plural
from cutstore.store import notes_of, open_store, stored_graph


@reads_candidates
def reinforce(
    store: StorePath,
    reading: ReadOptions,
    candidates: Annotated[
        str | None,
        argument(
            "A table of possible links, with from, to and cost. Default: links between "
            "vertices that lie close together.",
            "[CANDIDATES]",
        ),
    ] = None,
    budget: Annotated[str | None, option("Gain the most for at most this cost.", "B")] = None,
    cost: Annotated[
        str | None, option("The column of costs, if not called cost.", "COLUMN")
    ] = None,
    time_limit: Annotated[float, option("How long to look for the best choice.", "SECONDS")] = 20,
    report: Annotated[
        str | None, option("Also write a report that draws the links.", "PAGE")
    ] = None,
    output: OutputFile = None,
    force: Force = False,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Choose the cheapest new links that cross every stored cut, or the best within a budget.

    Example: cutstore reinforce net.cutstore candidates.csv --budget 50
    """
    with open_store(store) as opened:
        if output is not None:
            export.files.check_destination(output, force, opened.path, mappable=True)
        links = opened.reinforce(
            candidates, budget=budget, cost=cost, time_limit=time_limit, **reading
        )
        stored = stored_graph(opened)
        losses = links.expected_loss() if stored.has_probabilities else None
        if report is not None:
            cutstore.write_report(opened, report, links=links)
    table = table_of(links)
    if json:
        if output is not None:
            links.export(output, overwrite=force)
        rows = json_objects(table)
        fields: dict[str, object] = {"links": rows, "cost": links.cost, "optimal": links.optimal}
        uncrossed = [cut.id for cut in links.uncrossed]
        fields |= {"gap": links.gap, "uncrossed": uncrossed, "notes": links.notes}
        if losses is not None:
            fields |= {"lost_before": losses[0]._asdict(), "lost_after": losses[1]._asdict()}
        print(to_json(fields))
        return
    print_or_write(table, form, json, output, force)
    tell = say if form is Format.TABLE else remark
    tell(_verdict(links, budget is not None))
    if losses is not None:
        before, after = (amount(each.value, table.columns["gain"].unit) for each in losses)
        tell(f"The expected loss goes from {before} to {after}.")
    for note in without_warnings(notes_of(links)):
        tell(note)


def _verdict(links: Reinforcement, budgeted: bool) -> str:
    total = f"{plural(len(links), 'new link')} for a cost of {amount(links.cost)}."
    if links.optimal:
        return f"{total} For the stored cuts, no choice among the candidates is better."
    if links.gap is None:
        return f"{total} It is not known how close this is to the best choice."
    better = "gain up to {:.1%} more" if budgeted else "cost up to {:.1%} less"
    return f"{total} This is not proved best: another choice may {better.format(links.gap)}."
