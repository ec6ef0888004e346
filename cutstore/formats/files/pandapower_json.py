"""The JSON that `pandapower.to_json` writes, in its present layout and its two earlier ones."""

import json
import re
import warnings
from typing import Any

from cutstore.errors import InputError, optional, quote
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.objects.pandapower import TABLES, read_pandapower
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text

# Version 1 wrote the bare tables. Later ones wrap them in an object that names their class.
START = re.compile(
    rb'\s*\{\s*(?:"_module"\s*:\s*"pandapower|"_class"\s*:\s*"pandapowerNet"|"OPF_converged"\s*:'
    rb'|"bus"\s*:\s*\{)'
)


def read_pandapower_json(text: Text, options: ReadOptions) -> Draft:
    """Has pandapower load the tables that are needed."""
    pandapower = optional("pandapower", "This JSON")
    try:
        contents = _contents(json.loads(text.data))
        tables = {name: table for name, table in contents.items() if name in TABLES}
        _refuse_other_classes(tables)
        with warnings.catch_warnings(action="ignore"):  # it advises saving the file again
            net = pandapower.from_json_string(json.dumps(tables))
        _convert_from_kilowatts(net)
        return read_pandapower(net, options)
    except InputError:
        raise
    except Exception as error:  # pandapower passes on whatever pandas raises
        raise InputError(
            f"pandapower cannot load it ({type(error).__name__}: {error}). Save it again with "
            "pandapower.to_json."
        ) from None


def _contents(document: dict[str, Any]) -> dict[str, Any]:
    """Version 2.0 held the net as JSON inside a string."""
    contents = document.get("_object", document)
    return dict(json.loads(contents) if isinstance(contents, str) else contents)


def _convert_from_kilowatts(net: Any) -> None:
    """Version 1 counted in kW, and generation as negative, so its `min_p_kw` is the most output.

    pandapower's own conversion needs tables that are not loaded here.
    """
    for table in ("load", "ward", "xward", "gen"):
        frame, factor = net[table], -1000 if table == "gen" else 1000
        for column in frame.columns.intersection(["p_kw", "ps_kw", "pz_kw", "min_p_kw"]):
            frame[column.replace("_kw", "_mw").replace("min", "max")] = frame[column] / factor


def _refuse_other_classes(tables: dict[str, Any]) -> None:
    """pandapower imports whatever module a file names, and a file must not run code."""
    for name, table in tables.items():
        is_frame = re.fullmatch(r"pandas(\.core\.frame)?", table.get("_module", "pandas"))
        cells = json.loads(table["_object"]) if "_module" in table else table
        if not is_frame or _names_a_module([cells, *table.values()]):
            raise InputError(
                f"Its table {quote(name)} holds Python objects, which cutstore does not load. If "
                "you trust the file, pass cutstore the net from pandapower.from_json."
            )


def _names_a_module(value: Any) -> bool:
    """Whether any nested dict has the key `_module`, which would make pandapower import it."""
    if isinstance(value, dict):
        return "_module" in value or any(map(_names_a_module, value.values()))
    return isinstance(value, list) and any(map(_names_a_module, value))
