"""The signature and the docstring of `build` agree with the declaration of its options."""

import dataclasses
import inspect
import re

import cutstore
from cutstore.build_options import BuildOptions


def test_the_signature_of_build_has_the_declared_keywords_and_defaults():
    parameters = inspect.signature(cutstore.build).parameters.values()
    keywords = {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}
    assert keywords == dataclasses.asdict(BuildOptions()) | {"progress": None}


def test_the_docstring_of_build_describes_every_option():
    headings = re.findall(r"(?m)^    ([a-z_, ]+):", inspect.getdoc(cutstore.build))
    described = {name for heading in headings for name in heading.split(", ")}
    assert described == {*dataclasses.asdict(BuildOptions()), "graph", "path", "progress"}
