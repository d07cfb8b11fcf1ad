"""The compliance workbook."""

from contextlib import closing
from pathlib import Path

from verifier._report.selection import Selection
from verifier._report.workbook import audit, groups, inputs, results, summary, working
from verifier._report.workbook.book import Book
from verifier._results.report import Report


def write_workbook(report: Report, path: Path) -> None:
    """The sheets that others link to are filled first. A disk error is an `OSError`."""
    selection = Selection(report)
    with closing(Book(report)) as book:
        stated = inputs.write_inputs(book, report, selection)
        anchors = working.write_working(book, report, selection, stated)
        results.write_results(book, report, selection, anchors)
        if report.audit and report.audit.findings:
            audit.write_audit(book, report.audit, report.rules, anchors)
        if selection.groups:
            groups.write_groups(book, selection.groups)
        summary.write_summary(book, report, selection, anchors)
        book.save(path, [summary.NAME, audit.NAME, groups.NAME, results.NAME, working.NAME, inputs.NAME])
