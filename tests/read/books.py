"""Small workbooks around one joint whose separation factor is easy to work out.

Four bolts, each preloaded to 20 kN, with C = 0.2: n = 20 / (0.8 · Fz / 4) = 100 / Fz, with Fz in kN.
"""

import re
import struct
import zipfile
from pathlib import Path

import openpyxl
import pytest

from libreoffice import converted
from support import cli
from verifier._cells.books import read_sheets
from verifier._cells.grid import address

HEAD = ["ID", "Fastener", "Grade", "Count", "Preload [kN]", "Joint constant"]
LID = ["lid", "M12", "8.8", 4, 20, 0.2]
LOAD_HEAD = ["Joint", "Name", "Fz [kN]"]


def book(edit=None, name="in.xlsx", **sheets):
    """`edit` is given the workbook before it is saved."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(workbook)
    workbook.save(name)
    return Path(name)


def with_loads(*rows, edit=None, head=LOAD_HEAD, **sheets):
    return book(edit, Joints=[HEAD, LID], Loads=[head, *rows], **sheets)


def styled(sheet, cell, **attributes):
    def edit(workbook):
        for name, value in attributes.items():
            setattr(workbook[sheet][cell], name, value)

    return edit


def text_file(text, encoding="utf-8", name="in.csv"):
    Path(name).write_bytes(text.encode(encoding))
    return Path(name)


def checked(path, *options, command="check"):
    ran = cli(command, path, "--no-workbook", "--json", "-", *options)
    assert ran.code != 2, ran.err
    return ran.json


def load_read(path, *options):
    """The largest Fz in kN, worked back from the separation factor of the first joint."""
    results = checked(path, *options)["joints"][0]["results"]
    return pytest.approx(100 / next(r["factor"] for r in results if r["check"] == "separation"))


def notes(path, *options):
    return "\n".join(checked(path, *options)["notes"])


def refused(path, *options, command="check"):
    ran = cli(command, path, "--no-workbook", *options)
    assert ran.code == 2, ran.out
    return ran.err


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    return Path(path)


def patched(path, pattern, replacement, part="xl/worksheets/sheet2.xml"):
    contents = parts(path)
    contents[part], count = re.subn(pattern, replacement, contents[part])
    assert count
    return packed(path, contents)


def record(kind, data=b""):
    """A record of [MS-XLSB]."""
    head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
    return head + bytes([len(data)]) + data


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def binary_parts(cells, styles=b"", strings=b"", settings=b""):
    """An .xlsb file of one sheet, from the records of each part."""
    link = '<Relationship Id="{}" Type="x/{}" Target="{}"/>'.format
    links = link("a", "worksheet", "s.bin") + link("b", "styles", "t.bin") + link("c", "sharedStrings", "u.bin")
    contents = {
        "_rels/.rels": f"<R>{link('a', 'officeDocument', 'xl/workbook.bin')}</R>",
        "xl/_rels/workbook.bin.rels": f"<R>{links}</R>",
        "xl/workbook.bin": record(156, bytes(8) + wide("a") + wide("Register")) + settings,
        "xl/s.bin": cells,
        "xl/t.bin": styles,
        "xl/u.bin": strings,
    }
    return packed("in.xlsb", contents)


def cells_of(path, notes=None):
    """The cells of a file's first sheet, by address."""
    sheet = read_sheets(path.read_bytes(), path.name, [] if notes is None else notes, bool)[0]
    return {address(row, column): value for row, cells in sheet.rows.items() for column, value in cells.items()}


def resaved(suffix, *paths):
    """The files as LibreOffice saves them."""
    return converted(suffix, "resaved", *paths)
