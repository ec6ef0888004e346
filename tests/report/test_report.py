"""The HTML report, in a real browser."""

import json
import os
import shutil
from pathlib import Path

import networkx as nx
import pytest
from oracle import cycle, torus

import cutstore

pytestmark = pytest.mark.heavy
GEANT = Path(__file__).parents[2] / "examples" / "geant2012.csv"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a store's report offline, and fails on any script error or further request."""
    page, faults, path = browser.new_page(offline=True), [], tmp_path / "report.html"
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))

    def run(store):
        cutstore.write_report(store, path)
        page.goto(path.as_uri())
        return page

    yield run
    page.close()
    assert not faults


def lit(page):
    return set(page.locator("circle.side title").all_text_contents()), page.locator(
        "path.cut"
    ).count()


def test_a_click_lights_up_the_side_and_its_edges(build, show):
    store = build(GEANT, max_value=2)
    page, cut = show(store), store.lookup(["NO", "SE", "FI"])
    assert lit(page) == (next(store.cuts()).side, 1)
    page.click(f'#cuts [data-cut="{cut.id}"]')
    assert lit(page) == (cut.side, 2)
    assert "cuts off 3 vertices: FI, NO and SE" in page.text_content("#title")
    assert page.locator("#bars td:last-child").all_text_contents() == ["5", "29"]
    page.click("#critical tbody tr")
    assert lit(page)[0] == store.critical_edges()[0].cut.side


def test_a_click_lights_up_a_failing_segment_or_vertex(build, show):
    valves = GEANT.with_name("town_valves.csv")
    page = show(build(GEANT.with_name("town.inp"), supply="auto", valves=valves))
    page.click('#group-outages tr:has-text("segment P-5")')
    behind = {"Harbour: 18 LPS", "Estate: 11 LPS"}
    assert lit(page) == (behind | {"South: 14 LPS", "Bridge: 4 LPS", "Hospital: 9 LPS"}, 3)
    assert "segment P-5" in page.text_content("#title")
    page.click('#vertex-outages tr:has(td:first-child:text-is("Harbour"))')
    assert lit(page) == (behind, 3)


def test_with_supply_the_worst_loss_leads(build, show):
    edges = [("plant", "a", 1), ("plant", "a", 9), ("a", "b", 1), ("a", "town", 2)]
    page = show(
        build(edges, supply=["plant"], demand={"town": 50, "b": 2}, max_value=10, minimal=True)
    )
    assert page.locator("#points b").first.text_content() == "52 lost · value 10"
    assert "plant–a\xa0#0 and plant–a\xa0#1" in page.text_content("#title")
    assert page.locator("rect.supply title").all_text_contents() == ["plant: 0"]
    town, b = (page.locator("circle", has_text=name).bounding_box() for name in ("town", "b:"))
    assert town["width"] > 1.5 * b["width"]
    assert len({path.get_attribute("stroke-width") for path in page.locator("path.cut").all()}) == 2


def test_risk_shows_when_the_store_has_probabilities(build, show):
    edges = [("plant", "a"), ("a", "b")]
    assert not show(build(edges)).locator("#risk").count()
    page = show(build(edges, supply=["plant"], unavailability=0.001))
    assert "0.001999" in page.text_content("#risk") and "minutes a year" in page.text_content(
        "#risk"
    )
    assert page.locator("#reinforce td").all_text_contents()[:2] == ["edge plant–a", "66.7%"]


def test_search_and_the_whole_side(build, show):
    page = show(build(cycle(30), supply=[0]))
    for text, count in (("7", 7 * 23), ("8-7", 29), ("#7", 29), ("Atlantis", 0)):
        page.fill("#search", text)
        assert page.locator("#cuts tbody tr:visible").count() == count
    page.fill("#search", "7")
    page.click("summary")
    assert page.inner_text("#whole p").endswith(", ".join(map(str, range(1, 30))))


def test_one_spur_is_listed_once(build, show):
    spur = [(100 + at, 101 + at, 1) for at in range(70)]
    page = show(build([*cycle(100), (0, 100, 1), *spur, (5, -1, 1)]))
    assert page.locator("#cuts tbody tr:visible").count() == 2


def test_a_phone_needs_no_sideways_scrolling(build, show):
    page = show(build([(f"Substation-{u}", f"Substation-{v}") for u, v, _ in cycle(9)]))
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert max(word.bounding_box()["height"] for word in page.locator("#points .word").all()) < 30


def test_coordinates_are_used(build, show):
    graph = nx.path_graph(["west", "south", "east"])
    nx.set_node_attributes(graph, {"west": (0, 50), "south": (5, 40), "east": (9, 50)}, "pos")
    page = show(build(graph))
    west, south, east = (page.locator("circle", has_text=name).bounding_box() for name in graph)
    assert west["x"] < south["x"] < east["x"]
    assert south["y"] > west["y"] + 100


def test_a_large_graph_shows_surroundings_and_says_so(build, show):
    store = build([*torus(60, 60), (0, -1, 1), (-1, -2, 9), (-2, 1, 1)], max_value=4)
    page = show(store)
    assert lit(page) == ({"-1", "-2"}, 2)
    assert f"Left out: {3602 - page.locator('circle').count():,} vertices" in page.text_content(
        "#caption"
    )
    assert " of its " not in page.text_content("#caption")
    page.locator("#cuts tbody tr:visible").last.click()
    assert lit(page)[1] == 4


def test_labels_stay_text(build, show):
    labels = ["</script><script>document.title='x'</script>", "<img src=x>", "<!--", "$data &amp;"]
    page = show(build([(labels[u], labels[v]) for u, v, _ in cycle(4)]))
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    assert set(labels[1:]) < set(page.locator("circle title").all_text_contents())
    assert labels[1] in page.text_content("#cuts")


@pytest.mark.parametrize("n", [2, 1000])
def test_an_empty_store(build, show, n):
    assert "No cut lies within" in show(build(cycle(n), max_value=1)).text_content("header")


def test_command_replaces_only_an_earlier_report(build, cli, tmp_path):
    store = build(cycle(5)).path
    (tmp_path / "notes.txt").write_text("mine")
    outputs = (["report.html"], ["report.html"], ["notes.txt"], [store, "--force"])
    assert [cli("report", store, "-o", *each).returncode for each in outputs] == [0, 0, 2, 2]
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.filterwarnings("ignore::cutstore.CutstoreWarning")
@pytest.mark.parametrize("paired", [True, False])
def test_no_sentence_keeps_an_escape_or_direction_character(tmp_path, paired):
    a, b, c, d = (f"{letter}\x1b[31m\u202e" for letter in "abcd")
    graph = nx.Graph()
    graph.add_edges_from([(a, b), (b, c), (c, d)], duct=d)
    nx.set_node_attributes(graph, 2, load := f"load ({d})")
    roles = {"separating": (a, d)} if paired else {"supply": [a]}
    store = cutstore.build(graph, demand=load, group="duct", unavailability=0.01, **roles)
    cutstore.write_report(store, file := tmp_path / "r.html", links=store.reinforce([(a, b)]))
    page = file.read_text(encoding="utf-8")
    data = json.loads(page.split('type="application/json">')[1].split("</script>")[0])
    assert "\\u202e" in page
    assert not {"\x1b", "\u202e"} & set(page + json.dumps(data, ensure_ascii=False))
