"""The command that ranks failures by the demand that cannot be served."""

from typing import Annotated

from cutstore.build_options import DEFAULT_MAX_CUTS
from cutstore.cli.output import Format, remark
from cutstore.cli.printing import check_output, print_or_write
from cutstore.cli.progress import progress_display
from cutstore.cli.shared_options import OUTPUT, Force, Json, Limit, ListFormat, StorePath, option
from cutstore.failures.outages.results import outage_table
from cutstore.model.notes import without_warnings
from cutstore.store import notes_of, open_store


def shortfall(
    store: StorePath,
    each: Annotated[
        list[str] | None,
        option("What may fail. The default is edge. Repeat it to mix kinds.", "vertex|group|edge"),
    ] = None,
    up_to: Annotated[int, option("Let 1 or 2 fail together.", "K")] = 1,
    distinct: Annotated[
        bool, option("Skip an outage at the same place as an earlier one.", flags=["--distinct"])
    ] = False,
    output: Annotated[
        str | None,
        option("Write the list as .csv, .xlsx, .parquet, .sqlite or .geojson.", "FILE", OUTPUT),
    ] = None,
    force: Force = False,
    max_outages: Annotated[int, option("Refuse to list more.", "N")] = DEFAULT_MAX_CUTS,
    limit: Limit = None,
    form: ListFormat = Format.TABLE,
    json: Json = False,
) -> None:
    """Rank failures by the demand that supply limits and ratings leave unserved.

    For one given outage, the command `outage` gives the shortfall and explains it.

    Example: cutstore shortfall grid.cutstore --each edge --up-to 2 --distinct --limit 10
    """
    with open_store(store) as opened:
        check_output(opened, output, force)
        with progress_display() as progress:
            found = opened.shortfalls(
                each or "edge",
                up_to=up_to,
                limit=limit,
                distinct=distinct,
                max_outages=max_outages,
                progress=progress,
            )
        print_or_write(outage_table(found), form, json, output, force)
    remark(found.scope if found.total else f"{found.scope} There are none.")
    for note in without_warnings(notes_of(found)):
        remark(note)
