"""Each side of the limits on a ruleset's tables, lists and logo."""

from pathlib import Path

import pytest
import xlsxwriter

from joints import judge, link, ruleset
from read.exports import write
from support import EXAMPLES
from verifier import InputError
from verifier._cells import books, grid
from verifier._rulesets import attachments, formula, tables

JOINT = link({"fx": 10})


def factor(text, capacity="1"):
    rule = f'[[rule]]\nid = "co.rule"\ncapacity = "{capacity}"\ndemand = "1"\n'
    return judge(JOINT, ruleset=ruleset(f"{text}\n{rule}")).result("co.rule").factor


def test_rows_of_a_table(monkeypatch):
    monkeypatch.setattr(tables, "MAX_ROWS", 2)
    assert factor("[table.t]\nrows = [[1, 5], [2, 6]]", "lookup('t', 2)") == 6
    with pytest.raises(InputError, match=r'rules\.toml.*table "t" has more than the limit of 2 rows.*Split'):
        factor("[table.t]\nrows = [[1, 5], [2, 6], [3, 7]]", "lookup('t', 2)")


def test_spellings_of_many_keys_are_refused_before_they_are_made():
    """B7 is the catalogue's A193 B7, or a joint file's own grade. That makes 2 ** 60 rows of one."""
    keys = 60
    with pytest.raises(InputError, match="with each spelling of their keys"):
        factor(f"[table.t]\nrows = [{['B7'] * keys + [2]}]", f"lookup('t'{', grade.name' * keys})")
    assert factor(f"[table.t]\nrows = [{[1] * keys + [2]}]", f"lookup('t'{', 1' * keys})") == 2


@pytest.mark.parametrize("section", ["table.t", "material_list"])
def test_cells_of_a_table_or_list(monkeypatch, section):
    write("t.csv", "Name,Yield strength [MPa]\nS235,235\nS275,275\n")
    monkeypatch.setattr(grid, "MAX_CELLS", 6)
    assert factor(f'[{section}]\nfile = "t.csv"') == 1
    monkeypatch.setattr(grid, "MAX_CELLS", 5)
    with pytest.raises(InputError, match=r"t\.csv: holds more than the limit of 5 cells"):
        factor(f'[{section}]\nfile = "t.csv"')


def test_lookups_in_a_formula():
    table = "[table.t]\nrows = [[1, 1]]"
    assert factor(table, "+".join(["lookup('t', 1)"] * formula.MAX_LOOKUPS)) == formula.MAX_LOOKUPS
    with pytest.raises(InputError, match=r"limit of \d+ lookups"):
        factor(table, "+".join(["lookup('t', 1)"] * (formula.MAX_LOOKUPS + 1)))


def test_size_of_a_logo():
    logo = (EXAMPLES / "acme-rules" / "acme_rules" / "logo.png").read_bytes()
    Path("logo.png").write_bytes(logo.ljust(attachments.MAX_LOGO_BYTES))
    assert factor('logo = "logo.png"') == 1
    Path("logo.png").write_bytes(logo.ljust(attachments.MAX_LOGO_BYTES + 1))
    with pytest.raises(InputError, match=r'"logo\.png" is larger than the limit of 2 MB\. Use a smaller'):
        factor('logo = "logo.png"')


def test_a_workbook_of_several_tables_is_read_once(monkeypatch):
    with xlsxwriter.Workbook("t.xlsx") as book:
        for name, value in (("a", 3), ("b", 4)):
            sheet = book.add_worksheet(name)
            sheet.merge_range("A1:A2", "")
            sheet.write_row("A1", [1, 1, 0])
            sheet.write_row("B2", [2, value])
    reads = []
    read = books.read_sheets
    monkeypatch.setattr(books, "read_sheets", lambda *given: reads.append(given) or read(*given))
    both = '[table.a]\nfile = "t.xlsx"\n[table.b]\nfile = "t.xlsx"'
    assert factor(both, "lookup('a', 1, 2) * lookup('b', 1, 2)") == 12
    assert len(reads) == 1
