"""The JSON that `wntr.network.write_json` writes."""

import json
import re
import warnings

from cutstore.errors import InputError, optional
from cutstore.formats.drafts.draft import Draft
from cutstore.formats.objects.wntr import read_wntr
from cutstore.formats.options import ReadOptions
from cutstore.formats.text.loading import Text

START = re.compile(rb'(?s)\s*\{.*?(?:"version"\s*:\s*"wntr-|"comment"\s*:\s*"WaterNetworkModel - )')


def read_wntr_json(text: Text, options: ReadOptions) -> Draft:
    """Has WNTR load the model."""
    wntr = optional("wntr", "WNTR's JSON")
    try:
        with warnings.catch_warnings(action="ignore"):  # they are about simulating it
            model = wntr.network.from_dict(json.loads(text.data))
    except Exception as error:  # WNTR does not check a document before it uses it
        raise InputError(
            f"WNTR cannot load it ({type(error).__name__}: {error}). Save the model as an EPANET "
            "file with wntr.network.write_inpfile."
        ) from None
    return read_wntr(model, options)
