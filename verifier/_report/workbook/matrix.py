"""The Summary's matrix of joints × checks."""

import math
from collections import Counter
from functools import cache
from typing import NamedTuple

from verifier._report.findings import measure_text
from verifier._report.selection import Selection, headline
from verifier._report.wording import (
    CLAIM_MARKS,
    STATUS,
    claim_verdicts,
    fasteners_text,
    governing_location,
)
from verifier._report.workbook import styles
from verifier._report.workbook.measure import width_for
from verifier._report.workbook.sheet import Cell, Sheet
from verifier._report.workbook.styles import COLOURS, HEADER, INDENTED, LINK, STATUS_STYLES, STRONG, Style
from verifier._report.workbook.working import Anchors
from verifier._results.report import JointReport, Report, Result, rank, titled_name, worst_verdict

LEAST_WIDTH = 1026
NEAR_LIMIT = 0.9
_LEADING = ("No.", "Joint", "Verdict", "Governing check", "Utilisation", "Fasteners")
_GROUP = "Assumptions"
"""Takes the place of the fasteners where assumptions are in groups."""
_NARROW, _WIDE = 42, 100
_SQUARE = styles.WORD.but(font_size=9, left=1, left_color=styles.RULE)
_UPRIGHT = styles.HEADER_CENTRE.but(font_size=9, left=1, left_color="#8391A7", valign="bottom")
_FRAME = (("", 2), ("_color", styles.INK))
_MARKS = {"pass": "yes", "fail": "NO", "incomplete": "?", "error": "ERR", "not_applicable": "–"}
_MARKS |= {"advisory": "A", "waived": "W"}
_SUFFIXED = ("advisory", "waived")
"""The statuses whose mark also follows a utilisation."""
_MEANINGS = {
    "–": "cannot occur",
    "W": "fails, under a waiver",
    "A": "advice that is not met",
    "FAIL": "no capacity left",
    "yes": "the rule holds",
    "NO": "the rule does not hold",
    "?": "could not be evaluated",
    "ERR": "the check broke",
    "off": "switched off",
}
_LEGEND = (
    "Utilisation is the required factor of safety over the factor reached, rounded up. Above 100% a check fails, and "
    f"is white on dark. A strength is deeper green above 60%, and yellow above {NEAR_LIMIT:.0%}.\n"
    "The governing check is framed: the worst strength, or a detailing rule that fails. "
)
_CLICK = "Click a joint's number or a value for its working."
_CLICK_SAMPLED = "Click an underlined number, or that joint's governing value, for its working."


class Column(NamedTuple):
    check: str
    title: str
    mode: str


def rounded_up(utilisation: float) -> float:
    """To a whole percent, so that a failure never shows as 100%."""
    return math.ceil(min(utilisation, 1e9) * 100 - 1e-9) / 100


def _columns(report: Report) -> list[Column]:
    """In the ruleset's order, but for keeping each mode together."""
    applied = {r.check for joint in report.joints for r in joint.results if r.status != "not_applicable"}
    checks = [check for check in report.rules.checks.values() if check.id in applied]
    modes = list(dict.fromkeys(check.mode for check in checks))
    return sorted((Column(check.id, check.title, check.mode) for check in checks), key=lambda c: modes.index(c.mode))


class Matrix:
    """The checks of one failure mode stand side by side. One that applies to no joint has no column."""

    def __init__(self, report: Report, selection: Selection) -> None:
        self.numbers = [number for number, _ in selection.overview]
        self.joints = [joint for _, joint in selection.overview]
        self._groups = selection.groups
        self._claims = claim_verdicts(report)
        self.columns = _columns(report)
        applied = {column.check for column in self.columns}
        checks = dict.fromkeys(result.check for joint in report.joints for result in joint.results)
        self.never_applied = [check for check in checks if check not in applied]
        codes = {(column.mode, column.check.rpartition(".")[0]) for column in self.columns}
        self.by_mode = len(codes) > len({column.mode for column in self.columns})
        self._marks: set[object] = set()
        self.governing = [headline(joint) for joint in self.joints]
        self._set_widths()

    def _set_widths(self) -> None:
        self.widths = [
            42 if len(self.joints) < 100 else 54,
            width_for((joint.id for joint in self.joints), STRONG, 110, 240),
            92,
            width_for(set(map(self._governing_text, self.joints, self.governing)), INDENTED, 170, 290),
            width_for(set(map(_measure, self.joints, self.governing)), STRONG, 74, 150),
            width_for(set(map(self._about, self.joints)), styles.SMALL, 110, 170),
        ]
        spare = LEAST_WIDTH - sum(self.widths)
        self.column_width = min(max(spare // max(len(self.columns), 1), _NARROW), _WIDE)
        self.widths += [self.column_width] * len(self.columns)
        if (spare := LEAST_WIDTH - sum(self.widths)) > 0:
            self.widths[len(_LEADING) - 1] += spare

    def _about(self, joint: JointReport) -> str:
        return self._groups.of[joint.id].name if self._groups else fasteners_text(joint)

    def _governing_text(self, joint: JointReport, result: Result | None) -> str:
        if result is None:
            return "None evaluated"
        text = titled_name(result)
        if result.status == "waived":
            text += ", WAIVED"
        if result.location:
            return f'{text}, at location "{result.location}"'
        if location := governing_location(joint):
            return f'{text}. Worst location: "{location}"'
        return text

    def _verdict(self, joint: JointReport) -> Cell:
        """A joint that passes with a false or doubtful claim takes the colours of the claim."""
        claim = self._claims.get(joint.id)
        if claim is None:
            return STATUS[joint.verdict], STATUS_STYLES[joint.verdict]
        style = STATUS_STYLES[worst_verdict([joint.verdict, claim])].but(font_size=8, text_wrap=True, shrink=False)
        return f"{STATUS[joint.verdict]},\n{CLAIM_MARKS[claim]}", style

    def write(self, sheet: Sheet, anchors: Anchors) -> None:
        first = sheet.next_row
        self._headers(sheet)
        last = sheet.last_row
        sheet.frozen = (last, 2)
        for number, joint, governing in zip(self.numbers, self.joints, self.governing, strict=True):
            self._row(sheet, number, joint, governing, anchors)
        meanings = "".join(f"    {mark}  {meaning}." for mark, meaning in _MEANINGS.items() if mark in self._marks)
        sheet.across(_LEGEND + (_CLICK_SAMPLED if self._groups else _CLICK) + meanings, styles.NOTE, 32)
        if not sheet.fits_a_page():
            sheet.repeated = (first, last)

    def _headers(self, sheet: Sheet) -> None:
        if self.by_mode:
            edged = _UPRIGHT.but(bottom=1, bottom_color="#8391A7", valign="vcenter")
            modes = Counter(column.mode for column in self.columns)
            wide = self.column_width * 2 > _WIDE
            spans: list[Cell] = [(m.replace("-", " ") if n > 1 or wide else None, edged, n) for m, n in modes.items()]
            sheet.add([("Failure mode", styles.HEADER_RIGHT, len(_LEADING)), *spans], 18)
        titles = Counter(column.title for column in self.columns)
        names = [c.check if self.by_mode or titles[c.title] > 1 else c.title for c in self.columns]
        style, height = _UPRIGHT, 30.0
        if self.column_width < 80:
            style = _UPRIGHT.but(rotation=90)
            longest = width_for(names, style, 60, 600)
            height = 0.75 * (longest if self.by_mode else min(longest, longest / 2 + 40))
        low = HEADER.but(valign="bottom")
        looks = dict.fromkeys(("No.", "Verdict", "Utilisation"), low.but(align="center"))
        looks["Governing check"] = low.but(indent=1)
        leading: list[Cell] = [(text, looks.get(text, low)) for text in _LEADING]
        if self._groups:
            leading[-1] = (_GROUP, low)
        sheet.add([*leading, *((name, style) for name in names)], min(height, 300))

    def _row(self, sheet: Sheet, number: int, joint: JointReport, governing: Result | None, anchors: Anchors) -> None:
        worst: dict[str, Result] = {}
        for result in joint.results:
            if result.check not in worst or rank(result) < rank(worst[result.check]):
                worst[result.check] = result
        working = anchors.joints.get(joint.id)
        cells: list[Cell] = [
            (str(number), LINK if working else styles.WORD),
            (joint.id, STRONG),
            self._verdict(joint),
            (self._governing_text(joint, governing), INDENTED),
            _utilisation(joint, governing),
            (self._about(joint), styles.SMALL),
        ]
        results = [worst.get(column.check) for column in self.columns]
        squares = [_square(result, result is governing) for result in results]
        self._marks.update(mark for mark, _ in squares)
        self._marks.update(_MARKS[result.status] for result in worst.values() if result.status in _SUFFIXED)
        sheet.add([*cells, *squares], 18)
        if working is None:
            return
        sheet.link(0, working)
        for column, shown in [(_LEADING.index("Utilisation"), governing), *enumerate(results, len(_LEADING))]:
            if shown and (shown.utilisation or shown.status != "fail"):  # a linked word on red would be illegible
                sheet.link(column, anchors.results.get(id(shown)))


def _measure(joint: JointReport, result: Result | None) -> str:
    return measure_text(result, joint.units) if result else ""


def _utilisation(joint: JointReport, result: Result | None) -> Cell:
    style = styles.WORD.but(bold=True, num_format="0%")
    if measure := _measure(joint, result):
        return measure, style
    if result and result.utilisation and result.status != "incomplete":
        return rounded_up(result.utilisation), style
    return "no capacity" if result and result.factor == 0 else "–", style


def _square(result: Result | None, governs: bool) -> tuple[float | str, Style]:
    if result is None:
        return "off", _look("not_applicable", 0, False)
    usage = result.utilisation if result.status != "incomplete" else None
    shade = 0 if usage is None or result.detailing else (usage > 0.6) + (usage > NEAR_LIMIT)
    style = _look(result.status, shade, governs)
    if usage is not None:
        return rounded_up(usage), style
    if result.factor == 0 and not result.advisory:
        return "FAIL", style
    return _MARKS[result.status], style


@cache
def _look(status: str, shade: int, governs: bool) -> Style:
    style = _SQUARE.but(num_format=f'0%"{_MARKS[status]}"' if status in _SUFFIXED else "0%")
    if status == "pass":
        style = style.but(bg_color=("#EAF5EC", "#BFE0C7", "#FFF3B0")[shade])
    elif status == "not_applicable":
        style = style.but(font_color="#8A9199")
    else:
        style = style.but(bold=True, **COLOURS[status])
    frame = {f"{side}{key}": value for side in ("left", "right", "top", "bottom") for key, value in _FRAME}
    return style.but(bold=True, **frame) if governs else style
