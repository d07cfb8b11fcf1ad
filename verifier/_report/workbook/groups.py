"""The sheet that says, for every joint of a very large run, what was assumed and what was not checked."""

from verifier._report.groups import GUIDE, Groups, Statements
from verifier._report.workbook import styles
from verifier._report.workbook.book import Book
from verifier._report.workbook.sheet import Sheet
from verifier._report.workbook.styles import BAND, SMALL, SUBHEADER, TEXT

NAME = "Assumptions by group"
_WIDTHS = (146, 783)
_IDS_IN_A_CELL = 100


def write_groups(book: Book, groups: Groups) -> None:
    sheet = _start(book)
    if groups.common:
        _statements(sheet, "All joints", "", groups.common)
    for group in groups.groups:
        starts = range(0, len(group.ids), _IDS_IN_A_CELL)
        if not sheet.has_room(2 + len(group.statements) + len(starts)):
            sheet = _start(book)
        _statements(sheet, group.name, group.size, group.statements)
        for start in starts:
            ids = ", ".join(group.ids[start : start + _IDS_IN_A_CELL])
            sheet.add([(None if start else "Joints", SUBHEADER), (ids, SMALL)])


def _start(book: Book) -> Sheet:
    sheet = book.sheet(NAME, _WIDTHS, upright=True)
    sheet.across(sheet.name, styles.SHEET_TITLE, 24)
    sheet.across(f"{GUIDE} The Summary gives the group of each joint.", styles.NOTE, 18)
    sheet.frozen = (1, 0)
    sheet.repeated = (1, 1)
    return sheet


def _statements(sheet: Sheet, name: str, size: str, statements: Statements) -> None:
    sheet.add(height=10)
    first = sheet.add([(name, BAND), (size, BAND)], 22)
    sheet.keep(first, first + 1)
    for heading, texts in statements.items():
        sheet.add([(heading, SUBHEADER), ("\n".join(texts), TEXT)])
