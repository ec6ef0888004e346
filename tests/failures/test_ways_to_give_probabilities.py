"""`risk` takes probabilities in the ways that `build` does."""

import json

import pandas as pd
import pytest

import cutstore

LINKS = pd.DataFrame(
    {
        "from": list("sabcs"),
        "to": list("abcdc"),
        "id": ["e1", "e2", "e3", "e4", "e5"],
        "duct": ["x", None, None, None, "x"],
    }
)
ROLES = {"supply": ["s"], "group": "duct", "rating": 3}
NO_DUCTS = {"group_unavailability": 0}


def figures(risk):
    return risk.split, risk.lost, risk.shortfall, risk.kinds


@pytest.mark.parametrize(
    "ways",
    [
        {"availability": "99%", **NO_DUCTS},
        {"availability": {"edge": 0.99, "vertex": {"b": "99.9%"}, "group": 0.995}},
        {"failure_rate": 2, "repair_hours": 30, **NO_DUCTS},
        {
            "unavailability": 0.01,
            "availability": {"group": {"x": 0.98}},
            "failure_rate": {"vertex": 0.5},
            "repair_hours": {"vertex": 8},
        },
    ],
)
def test_the_risk_is_that_of_a_build_with_the_same_options(ways):
    built = cutstore.build(LINKS, **ROLES, **ways)
    assert figures(cutstore.build(LINKS, **ROLES).risk(**ways)) == figures(built.risk())


def test_a_rate_gives_the_closed_form():
    risk = cutstore.build([("s", "a")], supply=["s"]).risk(failure_rate=3, repair_hours=10)
    assert risk.split.value == pytest.approx(30 / (8766 + 30))


def test_availabilities_by_name_override_only_those_of_the_store():
    store = cutstore.build(LINKS, **ROLES, **NO_DUCTS, unavailability=0.01)
    expected = figures(store.risk({"e4": 0.25}))
    assert figures(store.risk(availability={"edge": {"e4": "75%"}})) == expected
    column = LINKS.assign(up=[0.99, 0.99, 0.99, 0.75, 0.99])["up"]
    assert figures(store.risk(availability=column[::-1])) == expected


@pytest.mark.parametrize(
    ("ways", "message"),
    [
        ({"availability": "uptime"}, "availability is 'uptime', .* keeps no columns"),
        ({"failure_rate": {"edge": 1, "no_length": 1}, "repair_hours": 1}, "column of lengths"),
        ({"failure_rate": 1}, "failure_rate= together with repair_hours="),
        ({"unavailability": 0.1, "availability": 0.9}, "have unavailability= and availability="),
        ({"availability": {"e1": 0.9}}, "has the kind 'e1'"),
        ({"failure_rate": {"edge": {"e1": 1}}, "repair_hours": 1}, "takes no dict. Give one"),
    ],
)
def test_what_it_cannot_take_is_refused(ways, message):
    with pytest.raises(cutstore.InputError, match=message):
        cutstore.build(LINKS, **ROLES).risk(**ways)


def test_the_command_takes_them_too(cli, tmp_path):
    with cutstore.build(LINKS, tmp_path / "links.cutstore", supply=["s"]) as store:
        expected = store.risk(failure_rate=2, repair_hours=30, vertices=0.001).lost.value
    flags = "--failure-rate 2 --repair-hours 30 --availability vertex=99.9% --threads 1 --json"
    done = cli("risk", store.path, *flags.split())
    assert json.loads(done.stdout)["lost"]["value"] == expected
