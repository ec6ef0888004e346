"""The command that says which new links to build."""

from importlib import import_module
from typing import Annotated

import cutstore
from cutstore.cli.output import Format, remark, say, to_json
from cutstore.cli.printing import check_output, json_objects, print_or_write
from cutstore.cli.progress import progress_display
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
from cutstore.errors import for_terminal
from cutstore.export.ranking import table_of
from cutstore.failures.reinforce.words import outcome
from cutstore.formats.options import ReadOptions
from cutstore.model.notes import without_warnings
from cutstore.model.places import UNITS
from cutstore.store import notes_of, open_store, stored_graph

_SHOWN_NOTES = 3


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
    coordinate_unit: Annotated[
        str | None, option("With no candidates: the unit of the coordinates.", "|".join(UNITS))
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

    It ends with the three most important notes. --json has all of them.

    Example: cutstore reinforce net.cutstore candidates.csv --budget 50
    """
    with open_store(store) as opened, progress_display() as progress:
        check_output(opened, output, force)
        if report is not None:
            import_module("cutstore.report").destination_for(opened, report, force)
        links = opened.reinforce(
            candidates,
            budget=budget,
            cost=cost,
            time_limit=time_limit,
            coordinate_unit=coordinate_unit,
            progress=progress,
            **reading,
        )
        has_risk = stored_graph(opened).has_probabilities
        losses = links.expected_loss(progress=progress) if has_risk else None
        shortfalls = links.expected_shortfall(progress=progress) if has_risk else None
        first_lines = [] if json else outcome(links, progress)
        if report is not None:
            cutstore.write_report(opened, report, overwrite=force, links=links)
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
        for name, each in zip(
            ("shortfall_before", "shortfall_after"), shortfalls or (), strict=False
        ):
            fields[name] = each._asdict()
        print(to_json(fields))
        return
    tell = say if form is Format.TABLE else remark
    for line in first_lines:
        tell(for_terminal(line))
    print_or_write(table, form, json, output, force)
    for note in without_warnings(notes_of(links))[:_SHOWN_NOTES]:
        tell(for_terminal(note))
