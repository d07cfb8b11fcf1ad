"""The Results sheet: a row for each check and part, to filter and sort."""

from collections.abc import Iterator

from verifier._report.selection import Selection
from verifier._report.wording import STATUS
from verifier._report.workbook import styles
from verifier._report.workbook.book import Book
from verifier._report.workbook.measure import width_for
from verifier._report.workbook.sheet import Anchor, Cell, Sheet
from verifier._report.workbook.styles import CENTRED, FAINT, HEADER, LINK, SMALL, STATUS_STYLES, TEXT, Style
from verifier._report.workbook.working import Anchors
from verifier._results.report import JointReport, Report, Result
from verifier._terms.units import NUMBER, Units

NAME = "Results"
_HEADERS = (
    *("Joint", "Check", "Title", "Part", "Status", "Utilisation", "Factor", "Required", "Demand", "Capacity"),
    *("Unit", "Load", "Fastener", "Working", "Source", "Remark"),
)
_GUIDE = (
    "Each row is the worst case over all loads and fasteners. Utilisation is the required factor over the factor. "
    "Checks that cannot occur come last."
)
_SAMPLED = (
    "\nA joint without working has rows only for its governing check, for what does not pass, and for disputed claims. "
    "The Summary has the utilisation of its other checks, and the option --all-working lists all."
)
_NO_NUMBERS: list[Cell] = [(None, TEXT)] * 9


def write_results(book: Book, report: Report, selection: Selection, anchors: Anchors) -> None:
    """It is printed only with all working, and then without the checks that cannot occur."""
    joints = [(joint, selection.tabled(joint)) for joint in report.joints]
    results = [result for _, tabled in joints for result in tabled]
    widths = [
        width_for((joint.id for joint in report.joints), TEXT, 70, 220),
        width_for({result.check for result in results}, TEXT, 70, 170),
        width_for({result.title for result in results}, TEXT, 70, 160),
        width_for({result.part or "" for result in results}, TEXT, 56, 120),
        *(88, 72, 54, 64, 62, 62, 46),
        width_for({result.load or "" for result in results}, TEXT, 56, 120),
        60,
        58,
        width_for({result.reference for result in results}, SMALL, 70, 150),
        230,
    ]
    sheet = _start(book, widths, selection)
    for cells, working, applies in _rows(joints, anchors):
        if not sheet.has_room(2):
            sheet.across("Excel has no more rows here. The results continue on the next sheet.", styles.STRONG)
            sheet = _start(book, widths, selection)
        if not applies:
            sheet.end_print()
        sheet.filtered = (2, sheet.add(cells))
        sheet.link(_HEADERS.index("Working"), working)


def _start(book: Book, widths: list[int], selection: Selection) -> Sheet:
    sheet = book.sheet(NAME, widths)
    if not selection.prints_all:
        sheet.end_print()
    guide = _GUIDE + (_SAMPLED if selection.sampled else "")
    sheet.add([(sheet.name, styles.SHEET_TITLE, 2), (guide, styles.NOTE.but(align="right"), len(widths) - 2)], 24)
    aligned = dict.fromkeys(_HEADERS[5:10], "right") | {"Status": "center", "Fastener": "center", "Working": "center"}
    top = HEADER.but(valign="top")  # clear of the filter's buttons
    looks = {header: top.but(align=align) for header, align in aligned.items()} | {"Unit": top.but(indent=1)}
    sheet.add([(header, looks.get(header, top)) for header in _HEADERS], 30)
    sheet.frozen, sheet.repeated = (2, 2), (2, 2)
    return sheet


def _rows(
    joints: list[tuple[JointReport, list[Result]]], anchors: Anchors
) -> Iterator[tuple[list[Cell], Anchor | None, bool]]:
    """The cells of each row, the place of its working, and whether it applies."""
    for joint, results in joints:
        if joint.message:
            about: list[Cell] = [(joint.id, TEXT), (None, TEXT), ("The joint as a whole", TEXT), (None, TEXT)]
            status = (STATUS["incomplete"], STATUS_STYLES["incomplete"])
            yield [*about, status, *_NO_NUMBERS, (None, TEXT), (joint.message, SMALL)], None, True
        for result in results:
            if result.status != "not_applicable":
                working = anchors.results.get(id(result))
                numbers = [*_numbers(result, joint.units), (working.label if working else None, LINK)]
                yield _cells(joint.id, result, TEXT, numbers), working, True
    for joint, results in joints:
        for result in results:
            if result.status == "not_applicable":
                yield _cells(joint.id, result, FAINT, _NO_NUMBERS), None, False


def _cells(joint: str, result: Result, words: Style, numbers: list[Cell]) -> list[Cell]:
    return [
        (joint, words),
        (result.check, words),
        (result.title, words),
        (result.part, words),
        (STATUS[result.status], STATUS_STYLES[result.status]),
        *numbers,
        (result.reference, SMALL),
        (result.message, SMALL),
    ]


def _numbers(result: Result, units: Units) -> list[Cell]:
    unit, number = units.of(result.dimension), styles.NUMBER

    def amount(value: float | None) -> Cell:
        return (None, TEXT) if value is None else (value / unit.size, styles.to_figures(number, value / unit.size))

    return [
        ("no capacity" if result.factor == 0 else result.utilisation, styles.utilisation_style(number, result)),
        (result.factor, styles.factor_style(number, result)),
        (result.required, number),
        amount(result.demand),
        amount(result.capacity),
        (None if result.dimension == NUMBER else unit.name, styles.UNIT),
        (result.load, TEXT),
        (result.bolt, CENTRED),
    ]
