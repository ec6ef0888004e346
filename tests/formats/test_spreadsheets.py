"""Workbooks: typed cells, merged cells, errors, hidden sheets, and edges on several sheets."""

import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

import cutstore

pytestmark = pytest.mark.filterwarnings("error::cutstore.CutstoreWarning")

LINES = [["name", "from", "to", "duct"], ["L1", 1, 2, "D"], ["L2", 2, 3], ["L3", 3, 4]]
TRANSFORMERS = [["hv_bus", "lv_bus", "Duct"], [4, "X", "D"], ["X", 1]]


@pytest.fixture
def workbook(tmp_path):
    def write(sheets, merged=(), hidden=(), name="book.xlsx"):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for row in rows:
                sheet.append(row)
        for cells in merged:
            book.worksheets[0].merge_cells(cells)
        book.save(tmp_path / name)
        return tmp_path / name

    return write


def rewritten(path, member, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, change(data) if name == member else data)
    return path


def test_a_number_stays_a_number_beside_text(workbook):
    rows = [["from", "to", "weight"], ["A", "B", 1.125], ["B", "C", "2,5"], ["C", "A", 3]]
    sites = [["node", "load"], ["A", 0], ["B", 1.125], ["C", "2,5"]]
    path = workbook({"links": rows, "sites": sites})
    assert [edge.weight for edge in cutstore.read_graph(path).edges] == [1.125, 2.5, 3]
    store = cutstore.build(path, vertices="sites", supply=["A"], demand="load")
    assert store.outage([1, 3]).lost == 3.625
    matrix = [[None, "a", "b", "c"], ["a", 0, 1.125, "2,5"], ["b", 1.125], ["c", "2,5"]]
    assert [edge.weight for edge in cutstore.read_graph(workbook({"m": matrix})).edges] == [
        1.125,
        2.5,
    ]


def test_a_merged_cell_applies_to_each_row(workbook):
    rows = [["Links"], ["from", "to", "duct", "capacity"], [None, None, "code", "MW"]]
    rows += [["A", "B", "D1", 2], [None, "C"], [], ["B", "C", "D2", 3]]
    merged = ["A1:D1", "A2:A3", "B2:B3", "A4:A5", "C4:C6", "D4:D5"]
    store = cutstore.build(workbook({"links": rows}, merged), group="duct")
    assert [edge[:3] for edge in store.outage(groups=["D1"]).edges] == [
        ("A", "B", 2),
        ("A", "C", 2),
    ]
    assert store.min_cut_value == 4


@pytest.mark.heavy
def test_a_merged_cell_in_an_open_document(tmp_path):
    from odf import opendocument, table, text

    def cell(value, **spans):
        made = table.TableCell(valuetype="string", **spans)
        made.addElement(text.P(text=value))
        return made

    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="links")
    for cells in (
        [cell("from"), cell("to"), cell("weight")],
        [cell("A", numberrowsspanned=2), cell("B"), cell("1")],
        [table.CoveredTableCell(), cell("C"), cell("2")],
        [cell("B"), cell("C"), cell("3")],
    ):
        sheet.addElement(row := table.TableRow())
        for each in cells:
            row.addElement(each)
    book.spreadsheet.addElement(sheet)
    book.save(tmp_path / "links.ods")
    edges = cutstore.read_graph(tmp_path / "links.ods").edges
    assert [edge[:3] for edge in edges] == [("A", "B", 1), ("A", "C", 2), ("B", "C", 3)]


@pytest.mark.parametrize(("cell", "said"), [("#N/A", "#N/A"), ("=1+1", "never calculated")])
def test_an_error_or_an_uncalculated_formula_is_no_blank(workbook, cell, said):
    def book(column):
        header = ["from", "to", "weight", "id", "duct", "in_service"]
        row = dict(zip(header, ["B", "C", 1, 2, "D", True], strict=True)) | {column: cell}
        sites = [["node", "source", "load"], ["A", 1, 1], ["B", 0, 1], ["C", 0, 1]]
        if column in sites[0]:
            sites[2][sites[0].index(column)] = cell
        links = [header, ["A", "B", 1, 1, "D", True], [row[name] for name in header]]
        return workbook({"links": links, "sites": sites})

    options = {"group": "duct", "vertices": "sites", "supply": "source", "demand": "load"}
    for column in ("from", "to", "weight", "id", "duct", "source", "load"):
        with pytest.raises(cutstore.InputError, match=said):
            cutstore.build(book(column), **options)
    with pytest.warns(cutstore.CutstoreWarning, match=said):
        cutstore.build(book("in_service"), **options)


def test_a_formula_counts_only_if_its_value_was_saved(tmp_path):
    def book(value):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as written:
            sheet = written.add_worksheet()
            for number, row in enumerate([["from", "to", "weight"], ["A", "B", 1], ["B", "C"]]):
                sheet.write_row(number + 1, 1, row)
            sheet.write_formula("D4", "=1+1", None, value)
        return tmp_path / "book.xlsx"

    assert cutstore.read_graph(book(2)).edges[1].weight == 2
    with pytest.raises(cutstore.InputError, match="Line 4 has a formula that was never calculated"):
        cutstore.read_graph(book(0))


def test_a_hidden_sheet_is_read_only_by_name(workbook):
    sheets = {"Netz": [["von", "nach"], [1, 2], [2, 3]], "old": [["from", "to"], [1, 2]]}
    path = workbook(sheets, hidden=["old"])
    graph = cutstore.read_graph(path)
    assert graph.edge_count == 2
    assert "Sheets that were not read: 'old'." in graph.notes
    assert cutstore.read_graph(path, sheet="old").edge_count == 1


def test_a_fault_on_an_unused_sheet_does_not_stop_the_reading(workbook):
    def cut_short(xml):
        return xml[: xml.index(b"<row") + 20] + b"<<"

    def damaged(sheets):
        return rewritten(
            workbook(sheets, name="damaged.xlsx"), "xl/worksheets/sheet2.xml", cut_short
        )

    path = damaged({"lines": LINES, "notes": [["a", "b"]]})
    assert cutstore.read_graph(path, sheet="lines").edge_count == 3
    with pytest.warns(cutstore.CutstoreWarning, match="'notes' is damaged"):
        assert cutstore.read_graph(path).edge_count == 3
    with pytest.raises(cutstore.InputError, match="Sheet 'notes': It is damaged"):
        cutstore.read_graph(path, sheet="notes")
    sites = [["node", "name"], [1, "a"], [2, "b"]]
    for other in (damaged({"sites": sites, "x": [[5]]}), workbook({"sums": [[1]], "sites": sites})):
        assert cutstore.read_graph([(1, 2)], vertices=other, label="name").vertices == ("a", "b")
    with pytest.raises(cutstore.InputError, match="Sheet 'bare': It needs a header"):
        cutstore.read_graph([(1, 2)], vertices=workbook({"bare": [[1], [2]], "few": sites[:2]}))


def test_edges_on_several_sheets_are_joined(workbook):
    path = workbook({"lines": LINES, "trafos": TRANSFORMERS})
    with pytest.raises(cutstore.InputError, match=r"sheet=\['lines', 'trafos'\]"):
        cutstore.read_graph(path)
    assert "--sheet lines --sheet trafos" in cutstore.read_graph(path, sheet="lines").notes[-1]
    store = cutstore.build(path, sheet=["LINES", 2], group="duct")
    assert (set(store.vertices), store.min_cut_value) == (set("1234X"), 2)
    assert [edge.id for edge in store.outage(groups=["D"]).edges] == ["lines 1", "trafos 1"]
    for choice in (["lines", 1], []):
        with pytest.raises(cutstore.InputError, match="each sheet of edges once"):
            cutstore.read_graph(path, sheet=choice)


def test_each_sheet_keeps_its_own_ids_mirrors_and_weights(workbook):
    both_ways = [["from", "to", "weight"], [1, 2, 5], [2, 1, 5]]
    once = [["id", "from", "to", "weight", "from_x", "from_y", "to_x", "to_y"]]
    once += [["T", 2, 3, 0.5, 0, 0, 1, 1]]
    graph = cutstore.read_graph(workbook({"a": both_ways, "b": once}), sheet=["a", "b"])
    assert graph.edges == ((1, 2, 5, 1), (2, 3, 0.5, "T"))
    assert graph.coordinates[1:].tolist() == [[0, 0], [1, 1]]
    with pytest.raises(cutstore.InputError, match="'a' has weights, but 'b' has none"):
        cutstore.read_graph(workbook({"a": both_ways, "b": LINES}), sheet=["a", "b"])
    with pytest.raises(cutstore.InputError, match="Sheet 'b': Line 2: the weight -1"):
        cutstore.read_graph(workbook({"a": once, "b": [both_ways[0], [1, 2, -1]]}), sheet=[1, 2])


def test_the_command_line_repeats_only_what_may_be_repeated(cli, workbook):
    path = workbook({"lines": LINES, "trafos": TRANSFORMERS})
    sheets = "--sheet", "lines", "--sheet", "trafos"
    assert '"value": 2' in cli("min-cut", path, *sheets, "--json", "--json").stdout
    for twice in (["--source", "a", "--source=b"], ["--header", "--no-header"]):
        result = cli("min-cut", path, *sheets, *twice)
        assert (result.returncode, "given twice" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("value", "calculated", "refused"),
    [(b"", True, True), (b"<v></v>", False, True), (b"<v></v>", True, False)],
)
def test_a_text_formula_is_blank_only_if_it_was_calculated(workbook, value, calculated, refused):
    path = workbook({"links": [["from", "to", "duct"], ["A", "B", "D"], ["B", "C", "=Z9"]]})
    cell = b'<c r="C3" t="str"><f>Z9</f>' + value + b"</c>"
    rewritten(path, "xl/worksheets/sheet1.xml", lambda xml: re.sub(b'<c r="C3".*?</c>', cell, xml))
    if calculated:
        rewritten(path, "xl/workbook.xml", lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))
    if refused:
        with pytest.raises(cutstore.InputError, match="never calculated"):
            cutstore.build(path, group="duct")
    else:
        assert len(cutstore.build(path, group="duct").outage(groups=["D"]).edges) == 1


def open_document(path, cell, repeats=1):
    """A sheet of edges, in whose last row the weight is a formula with these further contents."""

    def row(*texts, more="", repeats=1):
        cells = "".join(
            f'<table:table-cell office:value-type="string"><text:p>{text}</text:p>'
            "</table:table-cell>"
            for text in texts
        )
        return (
            f'<table:table-row table:number-rows-repeated="{repeats}">'
            f'<table:table-cell table:number-columns-repeated="2"/>{cells}{more}</table:table-row>'
        )

    formula = f'<table:table-cell table:formula="of:=1/[.A1]" {cell}</table:table-cell>'
    rows = row("from", "to", "weight") + row("A", "B", "1", repeats=2)
    rows += row("B", "C", more=formula, repeats=repeats)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces} xmlns:calcext="urn:calcext"><office:body>'
            f'<office:spreadsheet><table:table table:name="links">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ('office:value="0" calcext:value-type="error"><text:p>#DIV/0!</text:p>', "#DIV/0!"),
        ('office:string-value="" calcext:value-type="error"><text:p>Err:502</text:p>', "Err:502"),
        ('office:value-type="float" office:value="0"><text:p>#N/A</text:p>', "#N/A"),
        (">", "never calculated"),
    ],
)
def test_an_error_in_an_open_document_is_no_blank_and_no_zero(tmp_path, cell, said):
    with pytest.raises(cutstore.InputError, match=f"Line 4.*{said}"):
        cutstore.read_graph(open_document(tmp_path / "links.ods", cell))


def test_formulas_of_an_open_document_that_repeat(tmp_path, monkeypatch):
    path = open_document(tmp_path / "links.ods", 'office:value-type="float" office:value="7">', 2)
    assert [edge.weight for edge in cutstore.read_graph(path).edges] == [1, 1, 7, 7]
    monkeypatch.setattr("cutstore.formats.table.cells.sheet_marks._MOST_UNREADABLE", 2)
    with pytest.raises(cutstore.InputError, match="damaged"):
        cutstore.read_graph(open_document(path, ">", 3))


def test_a_far_cell_on_another_sheet_does_not_end_the_process(workbook):
    book = openpyxl.load_workbook(path := workbook({"lines": LINES, "budget": [["total"]]}))
    book["budget"]["XFD1048576"] = 1
    book.save(path)
    with pytest.warns(cutstore.CutstoreWarning, match="'budget'"):
        assert cutstore.read_graph(path).edge_count == 3
