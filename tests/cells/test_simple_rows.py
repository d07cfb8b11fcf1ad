"""Runs of simple rows are cut into columns without the XML parser, and must read as they would with it."""

import random

import attrs
import pytest
import xlsxwriter

from read.books import packed, parts
from verifier import InputError
from verifier._cells import package, xlsx
from verifier._cells.books import read_sheets

SHEET = "xl/worksheets/sheet1.xml"
STYLES = [
    {"num_format": "0.00"},
    {"num_format": '0 "kN"'},
    {"num_format": "0%"},
    {"num_format": "yyyy-mm-dd"},
    {"num_format": '[>999]0," kN";0" N"'},
    {"font_strikeout": True},
    {"bold": True},
]
TEXTS = ["a", "b c", "#REF!", " ", "4¹"]
ODD_CELLS = [
    "",
    '<c r="{at}" s="3"/>',
    '<c r="{at}" t="s" />',
    '<c r="{at}"><v></v></c>',
    '<c r="{at}" t="str"><v></v></c>',
    '<c r="{at}" t="str"><v>12</v></c>',
    '<c r="{at}" t="b"><v>1</v></c>',
    '<c r="{at}" t="e"><v>#N/A</v></c>',
    '<c r="{at}" t="e"/>',
    '<c r="{at}" t="s"><v>{text}</v></c>',
    '<c r="{at}" s="{style}" t="s"><v>{text}</v></c>',
    '<c r="{at}" s="{style}"><v>-1.5E-3</v></c>',
    '<c r="{at}" s = "2"><v>1</v></c>',
    "<c r=\"{at}\" s='6'><v>1</v></c>",
    '<c r="{at}" s="&#50;"><v>1</v></c>',
    '<c r="{at}"><v>&#49;2</v></c>',
    '<c r="{at}"><f>1+1</f><v>0</v></c>',
    '<c r="{at}"><f>1+1</f></c>',
    '<c r="{at}" t="inlineStr"><is><t>x</t></is></c>',
    "<c><v>7</v></c>",
]
DAMAGED_CELLS = [
    '<c r="{at}"><v>1e</v></c>',
    '<c r="{at}" t="s"><v>999</v></c>',
    '<c r="{at}" s="1" s="1"><v>1</v></c>',
    '<c r="{at}" r="{at}"><v>1</v></c>',
    '<c r="{at}"/><v>1</v></c>',
    '<c r="{at}">',
    '<c r="{at}"><v>1</v></c><c r="{at}"><v>2</v></c>',
]
ODD_ROWS = [' hidden="1"', ' hidden="false" ht="12.8"', ' ht="0"', ' spans="1:4" x14ac:dyDescent="0.25"']
AROUND = [
    ("<!--", "-->"),
    ("<![CDATA[", "]]>"),
    ("<?skip ", "?>"),
    ("<mc:AlternateContent><mc:Choice>", "</mc:Choice></mc:AlternateContent>"),
    ("<mc:AlternateContent><mc:Fallback>", "</mc:Fallback></mc:AlternateContent>"),
]


def with_rows(rows):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        for column, style in enumerate(STYLES):
            sheet.write(0, column, 1, book.add_format(style))
        sheet.write_row(1, 0, TEXTS)
        sheet.write_rich_string(2, 0, book.add_format({"font_strikeout": True}), "1", "20")
    xml = f"<worksheet><sheetData>{''.join(rows)}</sheetData></worksheet>"
    return packed("in.xlsx", parts("in.xlsx") | {SHEET: xml.encode()}).read_bytes()


def drawn_rows(draw):
    usual = [
        draw.choice(['<c r="{at}"%s><v>{number}</v></c>', '<c r="{at}"%s t="s"><v>%%s</v></c>'])
        % draw.choice(["", f' s="{draw.randint(0, len(STYLES))}"'])
        for _ in "ABCD"
    ]
    usual = [cell.replace("%s", draw.choice(["0", "1", "{text}"])) for cell in usual]
    odd = draw.sample(ODD_CELLS, 3) + draw.sample(DAMAGED_CELLS, draw.random() < 0.2)
    rows = []
    for row in range(1, 61):
        number = row if draw.random() < 0.997 else draw.randint(1, 90)
        xml = f'<row r="{number}"{draw.choice(ODD_ROWS) if draw.random() < 0.1 else ""}>'
        for letter, cell in zip("ABCD", usual, strict=True):
            xml += (draw.choice(odd) if draw.random() < 0.03 else cell).format(
                at=f"{letter}{number}",
                number=round(draw.uniform(-2000, 2000), 2),
                text=draw.randint(0, len(TEXTS)),
                style=draw.randint(0, len(STYLES) + 1),
            )
        rows.append(f"{xml}</row>")
    if draw.random() < 0.3:
        opening, closing = draw.choice(AROUND)
        rows = [*rows[:20], opening, *rows[20:45], closing, *rows[45:]]
    return rows


def outcome(data):
    try:
        return repr(attrs.asdict(in_order(read_sheets(data, "in.xlsx", [], bool)[0])))
    except InputError as error:
        return str(error).split(":")[1]


def in_order(sheet):
    return attrs.evolve(
        sheet,
        hidden_rows=sorted(sheet.hidden_rows),
        struck=sorted((row, sorted(columns)) for row, columns in sheet.struck.items()),
        decimals=sorted((column, sorted(rows.items())) for column, rows in sheet.decimals.items()),
    )


@pytest.fixture
def runs(monkeypatch):
    """Makes the pieces short, and gathers what became of each."""
    runs = []
    cut = xlsx.simple_run
    monkeypatch.setattr(package, "_PIECE", 700)
    monkeypatch.setattr(xlsx, "simple_run", lambda *given: runs.append(cut(*given)) or runs[-1])
    return runs


def test_any_sheet_reads_as_it_does_through_the_parser(runs, monkeypatch):
    for seed in range(150):
        data = with_rows(drawn_rows(random.Random(seed)))
        quick = outcome(data)
        with monkeypatch.context() as patch:
            patch.setattr(xlsx, "simple_run", lambda *_: None)
            assert quick == outcome(data), seed
    assert len(runs) / 3 < sum(map(bool, runs)) < len(runs)


def test_a_long_plain_sheet_is_read_in_runs(runs):
    rows = [f'<row r="{n}"><c r="A{n}" t="s"><v>1</v></c><c r="C{n}"><v>{n}.5</v></c></row>' for n in range(1, 101)]
    [sheet] = read_sheets(with_rows(rows), "in.xlsx", [], bool)
    assert sheet.rows == {n: {1: "b c", 3: n + 0.5} for n in range(1, 101)}
    assert sum(len(run.numbers) for run in runs if run) > 80
