"""The report's findings and drawing, in a real browser."""

import json
import re
import unicodedata
from io import BytesIO
from pathlib import Path

import networkx as nx
import pytest
from oracle import cycle, torus

import cutstore

pytestmark = pytest.mark.heavy
EXAMPLES = Path(__file__).parents[2] / "examples"
GEANT, GRID, TOWN = (EXAMPLES / name for name in ("geant2012.csv", "case57.m", "town.inp"))
VALVES = EXAMPLES / "town_valves.csv"


def lit(page):
    side = page.locator("#drawing :is(circle, rect).side title").all_text_contents()
    return {each.split(":")[0] for each in side}, page.locator("path.cut").count()


def shapes(page):
    return page.inner_html("#drawing")


def test_a_click_lights_up_the_side_and_its_edges(build, show):
    store = build(GEANT, max_value=2)
    page, cut = show(store), store.lookup(["NO", "SE", "FI"])
    assert lit(page) == (next(store.cuts()).side, 1)
    page.click(f'#cuts [data-finding="cut-{cut.id}"]')
    assert lit(page) == (cut.side, 2)
    assert "cuts off 3 vertices: FI, NO and SE" in page.text_content("#title")
    assert page.locator("#bars td:last-child").all_text_contents() == ["5", "29"]
    page.click("#critical [data-finding]")
    assert lit(page)[0] == store.critical_edges()[0].cut.side
    assert "demand" not in page.inner_text("body")


def test_a_segment_has_its_valves_named_and_drawn(build, show):
    store = build(TOWN, supply="auto", valves=VALVES)
    page, worst = show(store), store.outages("group")[0]
    assert f"{worst.groups[0]}, cuts off {worst.lost:g} LPS" in page.text_content("#lead")
    page.click("#group [data-finding]")
    drawn = page.locator("polygon.valve title").all_text_contents()
    assert len(drawn) == len(worst.valves) > 0
    for link, node in worst.valves:
        assert any(f"{link} at {node}" in name for name in drawn)
        assert f"{link} at {node}" in page.text_content("#action")
    page.click('#group tr:has-text("segment P-5")')
    assert lit(page) == ({"Harbour", "Estate", "South", "Bridge", "Hospital"}, 3)
    page.click('#vertex tr:has-text("vertex Harbour")')
    assert lit(page) == ({"Harbour", "Estate"}, 3) and not page.locator(".valve").count()


def test_the_worst_shortfall_leads_and_its_pocket_lights_up(build, show):
    store = build(GRID, supply="auto", max_value=3, minimal=True)
    page, worst = show(store), store.shortfalls(up_to=2)[0]
    assert f"leaves {worst.shortfall:g} MW unserved" in page.text_content("#lead").split(". ")[0]
    assert f"3 edges cuts off {store.worst().lost:g} MW" in page.text_content("#lead")
    assert not re.search("`|--[a-z]", page.text_content("header"))
    page.click("#cuts [data-finding]")
    page.click("#shortfalls [data-finding]")
    assert lit(page) == (set(map(str, worst.pocket)), 2)
    assert page.locator("path.full").count() == 1


def test_with_supply_the_worst_loss_leads_the_cuts(build, show):
    edges = [("plant", "a", 1), ("plant", "a", 9), ("a", "b", 1), ("a", "town", 2)]
    page = show(
        build(edges, supply=["plant"], demand={"town": 50, "b": 2}, max_value=10, minimal=True)
    )
    assert page.locator("#cuts td").first.text_content() == "52 · value 10"
    page.click("#cuts [data-finding]")
    assert "plant–a\xa0#0 and plant–a\xa0#1" in page.text_content("#title")
    assert page.locator("rect.supply title").all_text_contents() == ["plant: 0"]
    town, b = (page.locator("circle", has_text=name).bounding_box() for name in ("town", "b:"))
    assert town["width"] > 1.5 * b["width"]
    assert len({path.get_attribute("stroke-width") for path in page.locator("path.cut").all()}) == 2


def test_the_ranking_skips_no_place(build, show):
    """The weakest leaves lose least, and must not follow the worst as if they were next."""
    edges = [("hub", leaf, 1 if leaf < 20 else 2) for leaf in range(200)]
    demand = {leaf: leaf + 1 for leaf in range(200)}
    page = show(build(edges, supply=["hub"], demand=demand, max_value=2, minimal=True))
    costs = page.locator("#cuts td:first-child").all_text_contents()
    assert [int(each.split()[0]) for each in costs] == list(range(200, 140, -1))
    assert "first 60 places among 200 stored cuts" in page.text_content("#cuts .note")


def test_risk_shows_when_the_store_has_probabilities(build, show):
    edges = [("plant", "a"), ("a", "b")]
    assert not show(build(edges)).locator("#risk").count()
    page = show(build(edges, supply=["plant"], unavailability=0.001))
    assert "0.001999" in page.text_content("#risk")
    minutes = float(re.search(r"expected loss is (\S+) minutes", page.text_content("#lead"))[1])
    assert minutes == pytest.approx((0.001 + 0.001999) / 3 * 8766 * 60, rel=0.01)
    assert page.locator("#reinforce td").all_text_contents()[:2] == ["66.7%", "plant–a"]
    page.click("#downtimes [data-finding]")
    assert lit(page) == ({"b"}, 0)


@pytest.mark.parametrize("n", [300, 6000])
def test_links_have_figures_and_come_into_view(build, show, n):
    """The link is a ten-thousandth of the network's width. The larger one is not drawn whole."""
    graph = nx.cycle_graph(n)
    graph.add_edges_from([(0, "a"), ("a", "b")])
    places = {at: (1000 * at, 5000 * (at % 2)) for at in range(n)} | {"a": (0, 20), "b": (20, 0)}
    nx.set_node_attributes(graph, places, "pos")
    store = build(graph, supply=[5], demand={"a": 3, "b": 4}, max_value=1)
    page = show(store, store.reinforce([("b", 0)]))
    assert "it falls from 11 to 0." in page.text_content("#lead")
    length = page.locator("path.link").evaluate("path => path.getTotalLength()")
    assert length > 20 or page.locator("ellipse.link").count() == 1
    page.click("#links [data-finding]")
    assert page.locator("path.link").evaluate("path => path.getTotalLength()") > 50


def test_one_spur_is_listed_once(build, show):
    spur = [(100 + at, 101 + at, 1) for at in range(70)]
    page = show(build([*cycle(100), (0, 100, 1), *spur, (5, -1, 1)]))
    assert page.locator("#cuts [data-finding]").count() == 2


def test_a_pair_store_marks_its_two_vertices(build, show):
    page = show(build(GEANT, separating=("PT", "FI"), max_value=3))
    assert set(page.locator("circle.pair title").all_text_contents()) == {"PT", "FI"}
    assert "the two vertices" in page.inner_text(".legend")


def test_paper_has_every_row_the_legend_and_the_whole_drawing(build, show):
    from pypdf import PdfReader

    graph = nx.relabel_nodes(nx.star_graph(400), "site{}x".format)
    page = show(build(graph, supply=["site0x"]))
    for _ in range(4):
        page.click("#closer")
    assert page.locator("#drawing circle").count() < 400
    page.evaluate("""addEventListener("beforeprint", () => {
        window.printed = document.querySelectorAll("#drawing circle").length; })""")
    text = "".join(each.extract_text() for each in PdfReader(BytesIO(page.pdf(format="A4"))).pages)
    assert page.evaluate("printed") == 400 > page.locator("#drawing circle").count()
    assert text.count("· value 1") == page.locator("td:has-text('· value 1')").count() >= 60
    assert "cut off from supply" in unicodedata.normalize("NFKC", text)  # ff is one glyph
    page.emulate_media(media="print")
    keys = page.locator(".key").evaluate_all(
        "all => all.map(e => getComputedStyle(e).printColorAdjust)"
    )
    assert set(keys) == {"exact"}


def test_every_table_fits_a_phone(build, show):
    graph = nx.relabel_nodes(nx.cycle_graph(9), "Substation-{}-of-the-northern-ring".format)
    nx.set_edge_attributes(
        graph, {edge: f"duct {at % 4}" for at, edge in enumerate(graph.edges)}, "duct"
    )
    first, *_, far, _ = graph
    store = build(graph, supply=[first], supply_limit=20, group="duct", unavailability=0.01)
    page = show(store, store.reinforce([(first, far)]))
    page.set_viewport_size({"width": 390, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("table").count() == 3
    cells = page.locator("tbody :is(td, th)").evaluate_all(
        """all => all.map(cell => [cell.getBoundingClientRect().right, cell.clientWidth,
            cell.scrollWidth, cell.textContent.length])"""
    )
    assert len(cells) > 100
    for right, width, needed, letters in cells:
        assert right <= 390 and needed <= width + 1 and width >= min(5 * letters, 150)


def test_the_keyboard_the_details_and_dark_mode(build, show):
    store = build(GEANT, max_value=2)
    page, cut = show(store), store.lookup(["NO", "SE", "FI"])
    page.press(f'#cuts [data-finding="cut-{cut.id}"]', "Space")
    assert lit(page) == (cut.side, 2)
    left = float(page.locator("circle.side").first.get_attribute("cx"))
    page.press("#drawing", "ArrowRight")
    assert float(page.locator("circle.side").first.get_attribute("cx")) == pytest.approx(left - 40)
    page.press("#drawing", "+")
    zoomed = shapes(page)
    page.click("summary")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert shapes(page) == zoomed and page.inner_text("#whole p").endswith("FI, NO, SE")
    page.emulate_media(color_scheme="dark")
    colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
    assert max(map(int, re.findall(r"\d+", colour))) < 40


@pytest.mark.parametrize("column", ["geometry", "Geometry"])
def test_an_edge_follows_its_geometry(build, show, column):
    graph = nx.cycle_graph(3)
    nx.set_node_attributes(graph, {0: (0, 0), 1: (10, 0), 2: (5, 5)}, "pos")
    graph.edges[0, 1][column] = "LINESTRING (10 0, 8 -3, 2 -3, 0 0)"
    routes = (
        show(build(graph)).locator("path").evaluate_all("all => all.map(e => e.getAttribute('d'))")
    )
    assert sorted(each.count("L") for each in routes) == [1, 1, 3]


def test_a_large_graph_shows_surroundings_and_says_so(build, show):
    store = build([*torus(60, 60), (0, -1, 1), (-1, -2, 9), (-2, 1, 1)], max_value=4)
    page = show(store)
    assert lit(page) == ({"-1", "-2"}, 2)
    left_out = 3602 - page.locator("circle").count()
    assert f"Left out: {left_out:,} vertices" in page.text_content("#caption")
    assert " of its " not in page.text_content("#caption")
    page.locator("#cuts [data-finding]").last.click()
    assert lit(page)[1] == 4


def test_labels_stay_text(build, show):
    labels = ["</script><script>document.title='x'</script>", "<img src=x>", "<!--", "$data &amp;"]
    page = show(build([(labels[u], labels[v]) for u, v, _ in cycle(4)]))
    assert set(labels) == set(page.locator("circle title").all_text_contents())
    assert labels[1] in page.text_content("#cuts")
    page.fill("#search", labels[1])
    assert labels[1] in page.text_content("#answer") and labels[1] in page.text_content("#results")
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)


@pytest.mark.parametrize("n", [2, 1000])
def test_an_empty_store_says_why(build, show, n):
    page = show(build(cycle(n), max_value=1))
    assert "No cut lies within" in page.text_content("#lead")
    assert page.is_visible("#undrawn") == (n == 1000) != page.is_visible("#drawing")


def test_coordinates_are_used(build, show):
    graph = nx.path_graph(["west", "south", "east"])
    nx.set_node_attributes(graph, {"west": (0, 50), "south": (5, 40), "east": (9, 50)}, "pos")
    page = show(build(graph))
    west, south, east = (page.locator("circle", has_text=name).bounding_box() for name in graph)
    assert west["x"] < south["x"] < east["x"]
    assert south["y"] > west["y"] + 100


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
