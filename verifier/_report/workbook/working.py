"""The Working sheet: each check from its inputs to its status, in live formulas."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from verifier._report.outcome import own_values, remedy_text, values_in_working_order
from verifier._report.pattern import loaded_pattern
from verifier._report.scope import scope_names
from verifier._report.selection import Selection, checkers_results
from verifier._report.wording import STATUS, case_words, fasteners_text, title_of
from verifier._report.workbook import charts, styles
from verifier._report.workbook.book import Book
from verifier._report.workbook.calculation import Calculation, Lines
from verifier._report.workbook.cells import Formula, Value
from verifier._report.workbook.formulas import ENDLESS, TOLERANCE, BeyondExcel, ExcelNotation, cell_value
from verifier._report.workbook.sheet import Anchor, Cell, Sheet
from verifier._report.workbook.styles import FAINT, HEADER, NOTE, SMALL, STATUS_STYLES, SUBHEADER, TEXT, Style
from verifier._results.report import JointReport, Report, Result, precedence
from verifier._results.working import Working
from verifier._terms.expression import Step
from verifier._terms.notation import Notation, Substitution
from verifier._terms.units import NUMBER

NAME = "Working"
_WIDTHS = (260, 58, 172, 240, 72, 62, 96, 80)
_HEADERS = ("Quantity", "Symbol", "Formula", "Values of the run, or source", "Value", "Unit", "Reference")
_ROWS_WITH_HEADING = 4
_INPUT, _FIXED = "input", "fixed"
_GUIDE = (
    "Values are live. Change a framed input, and each factor and status of that joint follows; the Summary stays the "
    "record of the run. Values marked fixed come from the geometry or a solver and do not follow. Each check is worked "
    "for the load and fastener that governed in the run, so run the tool again after any change that you mean to keep. "
    "In a cell's formula, a factor such as *1000 that is not in the printed one converts units."
)
_AS_RUN = "All inputs on this sheet are those of the run."
_CHANGED = "INPUTS CHANGED: this sheet no longer shows the run. Struck-out values are out of date."

_SYMBOLS = TEXT.but(symbols=True)
_SYMBOL = _SYMBOLS.but(text_wrap=False, shrink=True)
_INPUT_VALUE = styles.NUMBER.but(font_color=styles.BLUE, bg_color="#FFFBE6", border=1, border_color=styles.GREY)
_INPUT_VALUE = _INPUT_VALUE.but(bottom_color=styles.GREY)
_FIXED_VALUE = styles.NUMBER.but(italic=True, bg_color="#F2F2F2")
_CARRIED_VALUE = styles.NUMBER.but(font_color=styles.GREY)
_OUTCOME_VALUE = styles.NUMBER.but(bold=True)
_RUN_VALUE = styles.LINE.but(font_color="#8A9199", font_size=9, align="right", shrink=True)
_FROM = FAINT.but(underline=1)
_CHECK = SUBHEADER.but(top=1, top_color=styles.NAVY)
_CHECK_PLAIN = _CHECK.but(bold=False)
_CHECK_REFERENCE = _CHECK_PLAIN.but(align="right", font_size=9)
_LINK = styles.PROSE.but(font_color=styles.BLUE, underline=1, align="center")


class Anchors(NamedTuple):
    """Where the working is, by a joint's id and by the `id()` of a result. A very large run has it for few."""

    joints: dict[str, Anchor]
    results: dict[int, Anchor]


def write_working(book: Book, report: Report, selection: Selection, inputs: dict[str, Anchor]) -> Anchors:
    """A sheet has what a checker reads of each of its joints first, so that one print area holds just that."""
    anchors = Anchors({}, {})
    writers = (_JointWriter(joint, number, selection) for number, joint in selection.listed)
    writer = next(writers, None)
    while True:
        sheet = _start(book, selection)
        reserved = sheet.last_row
        further = []
        is_first = True
        # A joint's formulas refer to one another, so all of it goes on one sheet.
        while writer and (is_first or sheet.has_room(reserved + writer.most_rows - sheet.last_row)):
            if selection.prints_all and not is_first:
                sheet.new_page()
            writer.write_first(sheet, anchors, inputs[writer.joint.id])
            if writer.has_further:
                further.append(writer)
            reserved += writer.most_rows
            is_first = False
            writer = next(writers, None)
        _write_further(sheet, further, anchors)
        _watch_for_changes(sheet)
        if writer is None:
            return anchors


def _write_further(sheet: Sheet, writers: list["_JointWriter"], anchors: Anchors) -> None:
    if writers:
        sheet.end_print()
        sheet.section("The charts and the other checks of each joint, which are not printed")
    for writer in writers:
        writer.write_further(anchors)


def _start(book: Book, selection: Selection) -> Sheet:
    sheet = book.sheet(NAME, _WIDTHS, upright=True, printed=len(_HEADERS))
    sheet.add()
    aligned = {"Value": styles.HEADER_RIGHT, "Unit": HEADER.but(indent=1)}
    sheet.add([*((text, aligned.get(text, HEADER)) for text in _HEADERS), ("In the run", _RUN_VALUE)], 18)
    sheet.frozen, sheet.repeated = (2, 0), (1, 2)
    sheet.across(_GUIDE, NOTE, 32)
    if selection.working_note:
        sheet.across(selection.working_note, styles.PROSE.but(bold=True), 22)
    return sheet


def _watch_for_changes(sheet: Sheet) -> None:
    """An edited sheet must not pass for the record, on screen or in print. Column H has the values of the run."""
    kinds, values, statuses, run = (f"{column}3:{column}{sheet.last_row}" for column in "CEGH")
    changes = f'SUMPRODUCT((({kinds}="{_INPUT}")+({kinds}="{_FIXED}"))*({values}<>{run}))'
    state = Formula(f'IF(IFERROR({changes},1)=0,"{_AS_RUN}","{_CHANGED}")', _AS_RUN)
    sheet.fill_first([(sheet.name, styles.SHEET_TITLE, 2), (state, NOTE.but(align="right"), 5)], 24)
    stale = 'AND($H3<>"",IFERROR(ABS($E3-$H3)>1E-9*ABS($H3)+1E-12,IFERROR($E3<>$H3,TRUE)))'
    sheet.conditions += [
        ("C1", {"type": "formula", "criteria": f'=$C$1<>"{_AS_RUN}"', "format": {"bold": 1, **styles.COLOURS["fail"]}}),
        (f"D3:D{sheet.last_row}", {"type": "formula", "criteria": f"={stale}", "format": {"font_strikeout": 1}}),
    ]
    for status, colours in styles.COLOURS.items():
        rule = {"type": "cell", "criteria": "==", "value": f'"{STATUS[status]}"', "format": colours}
        sheet.conditions.append((statuses, rule))


class _Check(NamedTuple):
    """The working of one result, under a number such as 3.2."""

    number: str
    result: Result
    lines: Lines


class _JointWriter:
    """Writes the working of one joint: its charts, the values that its method worked out, and each check.

    The checks that are printed come `first`. Any `further` ones may use their lines, and never the other way round.
    """

    def __init__(self, joint: JointReport, number: int, selection: Selection) -> None:
        self.joint = joint
        self.number = number
        self.units = joint.units
        self.calculation = Calculation()
        self.method = self.calculation.lines(
            () if selection.brief else values_in_working_order(joint), load=_main_load(joint)
        )
        worked = selection.worked(joint)
        first = worked if selection.prints_all else checkers_results(joint, selection.disputed.get(joint.id, ()))
        further = [result for result in worked if not any(result is other for other in first)]
        checks = [
            _Check(f"{number}.{index}", result, self._lines_of(result.working))
            for index, result in enumerate([*first, *further], 1 + any(self.method))
        ]
        self.first = checks[: len(first)]
        self.further = checks[len(first) :]
        self.prints_all = selection.prints_all
        self.draws = _draws(joint) if joint.id in selection.charted else []
        self.has_further = not self.prints_all and bool(self.further or self.draws)
        blocks = [*(check.lines for check in checks), self.method]
        self.most_rows = 12 + 20 * len(self.draws) + sum(5 + sum(map(len, lines)) for lines in blocks)
        self.homes: dict[int, tuple[int, str]] = {}
        """The row on which a line was first written, and the number of that check."""
        self.rows: dict[int, int] = {}
        """The row of each line in the check at hand."""
        self.symbols = Notation(self.units)
        self.values = Substitution(self.units)
        self.excel = ExcelNotation(self.units, self._address)

    def _lines_of(self, working: Working | None) -> Lines:
        if working is None:
            return Lines([], [], [])
        roots = (working.demand, working.capacity, working.outcome, working.required)
        return self.calculation.lines(roots, working.outcome, working.row)

    def _address(self, step: Step) -> str:
        return f"E{self.rows[self.calculation.number(step)]}"

    def write_first(self, sheet: Sheet, anchors: Anchors, inputs: Anchor) -> None:
        self.sheet = sheet
        anchors.joints[self.joint.id] = sheet.here(str(self.number))
        start = sheet.next_row
        self._heading(inputs)
        if self.prints_all:
            self._charts()
        sheet.keep(start, sheet.last_row + (_ROWS_WITH_HEADING if self.first else 0))
        if any(self.method):
            number = f"{self.number}.1"
            with sheet.together():
                sheet.across(f"{number}   Values that the method works out", _CHECK, 18)
                self._block(number, [*self.method.values, *self.method.carried, *self.method.steps], None)
            sheet.add(height=8)
        self._checks(self.first[:1], anchors)
        if not self.prints_all:
            sheet.keep(start, sheet.last_row)
        self._checks(self.first[1:], anchors)

    def write_further(self, anchors: Anchors) -> None:
        sheet = self.sheet
        sheet.link(4, sheet.here(), self._links_row)
        band = sheet.across(f"{self.number}   {self.joint.id}, continued", styles.BAND, 22)
        self._charts()
        sheet.keep(band, max(sheet.last_row, band + _ROWS_WITH_HEADING))
        self._checks(self.further, anchors)

    def _heading(self, inputs: Anchor) -> None:
        """With all that qualifies the verdict, since the sheet of inputs is not printed."""
        joint = self.joint
        sheet = self.sheet
        verdict = (f"In the run: {STATUS[joint.verdict]}", styles.BAND.but(align="right"), 3)
        sheet.add([(f"{self.number}   {joint.id}", styles.BAND, 4), verdict], 22)
        about = ". ".join(filter(None, [joint.inputs.description.rstrip("."), fasteners_text(joint), joint.message]))
        others = "Charts and more" if self.has_further else None
        self._links_row = sheet.add([(about, styles.PROSE, 4), (others, _LINK, 2), ("All its inputs", _LINK)], 18)
        sheet.link(6, inputs)
        if joint.value_steps:
            sheet.across(own_values(joint), styles.PROSE.but(bold=True), 18)
        if remedy := remedy_text(joint):
            sheet.across(remedy, styles.PROSE, 18)
        remarks = [f"{heading}: {'; '.join(names)}." for heading, names in scope_names(joint).items()]
        if joint.assumptions:
            remarks.append(f"Assumed: {' '.join(joint.assumptions)}")
        if remarks:
            sheet.across("\n".join(remarks), NOTE)

    def _checks(self, checks: list[_Check], anchors: Anchors) -> None:
        for number, result, lines in checks:
            anchors.results[id(result)] = self.sheet.here(number)
            with self.sheet.together():
                self._check(number, result, lines)
            self.sheet.add(height=8)

    def _charts(self) -> None:
        for start in range(0, len(self.draws), 2):
            self.sheet.pictures_across(self.draws[start : start + 2], charts.WIDTH + 8, charts.HEIGHT + 12)

    def _check(self, number: str, result: Result, lines: Lines) -> None:
        sheet = self.sheet
        working = result.working
        title = (f"{number}   {title_of(result)}", _CHECK, 2)
        sheet.add([title, (_case(self.joint, result), _CHECK_PLAIN, 2), (result.reference, _CHECK_REFERENCE, 3)], 18)
        if not working:
            sheet.add([(result.message, TEXT, 6), (STATUS[result.status], STATUS_STYLES[result.status])])
            return
        steps = [*lines.values, *lines.carried, *lines.steps]
        self._block(number, sorted(steps, key=lambda step: step is working.required), result)
        self._status(result, working)
        if result.message:
            sheet.across(result.message, styles.PROSE.but(italic=True))

    def _block(self, number: str, steps: list[Step], result: Result | None) -> None:
        self.rows = {}
        for step in steps:
            key = self.calculation.number(step)
            if key in self.homes and not _is_outcome(step, result):
                self._carried(step, *self.homes[key])
            else:
                self._line(step, result)
                self.homes.setdefault(key, (self.sheet.last_row, number))
            self.rows[key] = self.sheet.last_row

    def _row(self, step: Step, middle: list[Cell], value: Value, style: Style, reference: str, run: Value) -> None:
        unit = "" if step.dimension == NUMBER else self.units.of(step.dimension).name
        words = styles.STRONG if style.properties.get("bold") else TEXT
        cells: list[Cell] = [(step.description, words), (step.symbol, _SYMBOL if len(step.symbol) < 12 else _SYMBOLS)]
        cells += [*middle, (value, style), (unit, styles.UNIT), (reference, SMALL)]
        self.sheet.add(cells if run is None else [*cells, (run, _RUN_VALUE)])

    def _carried(self, step: Step, home: int, check: str) -> None:
        value = cell_value(step, self.units)
        style = _shown(_CARRIED_VALUE, value, stated=not step.operation)
        self._row(step, [(f"from {check}", _FROM), (None, TEXT)], Formula(f"E{home}", value), style, "", None)
        self.sheet.link(2, Anchor(self.sheet.name, home, "E"))

    def _line(self, step: Step, result: Result | None) -> None:
        value = cell_value(step, self.units)
        live = self._formula(step)
        style = _value_style(step, value, bool(live), result)
        if live:
            values = "" if step.operation == "same" else self.values.formula(step)
            middle: list[Cell] = [(self.symbols.formula(step), _SYMBOLS), (values, TEXT)]
            self._row(step, middle, Formula(live, value), style, step.source, value)
        elif step.role == "given":
            self._row(step, [(_INPUT, FAINT), (_source_of_input(step, result), SMALL)], value, style, "", value)
        else:
            source = f"No Excel formula can hold {self.symbols.formula(step)}" if step.operation else step.source
            self._row(step, [(_FIXED, FAINT), (source, SMALL)], value, style, "", value)

    def _formula(self, step: Step) -> str | None:
        if not step.operation or (isinstance(step.value, float) and not math.isfinite(step.value)):
            return None
        try:
            return self.excel.formula(step)
        except BeyondExcel:
            return None

    def _status(self, result: Result, working: Working) -> None:
        """The same decision as the run's. What could not be evaluated then keeps it from passing now."""
        required = working.required
        outcome = self._address(working.outcome)
        word = STATUS[result.status]
        passed, failed = _status_words(result)
        style = STATUS_STYLES[result.status]
        waived = '"INCOMPLETE"' if result.unjudged else '"WAIVED"'
        if required is None:
            if result.waiver:
                failed = waived
            status = Formula(f'IFERROR(IF({outcome},{passed},{failed}),"ERROR")', word)
            self.sheet.add([("Status", styles.STRONG), *[(None, TEXT)] * 5, (status, style)], 17)
            return
        least = self._address(required)
        if result.waiver:
            limit = f"{result.waiver.max_utilisation!r}*(1+{TOLERANCE})"
            failed = f'IF({least}<={outcome}*{limit},{waived},"FAIL")'
        decision = f"IF({outcome}/{least}>=1-{TOLERANCE},{passed},{failed})"
        if working.demand is not None:
            decision = f'IF({self._address(working.demand)}<0,"ERROR",{decision})'
        usage = result.utilisation
        share = Formula(f'IF({outcome}>0,{least}/{outcome},"no capacity")', usage or "no capacity")
        cells: list[Cell] = [("Utilisation and status", styles.STRONG), ("U", _SYMBOLS), ("n_req/n", _SYMBOLS)]
        cells += [(None, TEXT), (share, styles.utilisation_style(_OUTCOME_VALUE, result)), (None, TEXT)]
        self.sheet.add([*cells, (Formula(f'IFERROR({decision},"ERROR")', word), style)], 17)


def _main_load(joint: JointReport) -> int | None:
    """The load of the worst check that has one. The method's own values share its inputs where they are equal."""
    workings = (result.working for result in sorted(joint.results, key=precedence))
    return next((working.row for working in workings if working and working.row is not None), None)


def _draws(joint: JointReport) -> list[Callable[[Any], Any]]:
    """What makes each of the joint's charts."""
    draws: list[Callable[[Any], Any]] = []
    if pattern := loaded_pattern(joint):
        draws.append(partial(charts.Charts.pattern, pattern=pattern, units=joint.units))
    for result in joint.results:
        if result.working and (diagram := result.working.diagram):
            draws.append(partial(charts.Charts.diagram, diagram=diagram, load=result.load, units=joint.units))
    return draws


def _status_words(result: Result) -> tuple[str, str]:
    """As a formula writes them: the status where the check holds, and where it does not."""
    if not result.advisory:
        return '"INCOMPLETE"' if result.unjudged else '"PASS"', '"FAIL"'
    missed = '"ERROR"' if result.status == "error" else f'"{STATUS["advisory"]}"'
    return missed if result.unjudged else '"PASS"', missed


def _is_outcome(step: Step, result: Result | None) -> bool:
    return bool(result and result.working and step is result.working.outcome)


def _source_of_input(step: Step, result: Result | None) -> str:
    if step.source != "input":
        return step.source
    if step.by_load and result and result.load:
        return f'load "{result.load}"'
    return ""


def _value_style(step: Step, value: float | bool | str, live: bool, result: Result | None) -> Style:
    is_outcome = _is_outcome(step, result)
    if live:
        style = _shown(_OUTCOME_VALUE if is_outcome else styles.NUMBER, value)
    else:
        style = _shown(_INPUT_VALUE if step.role == "given" else _FIXED_VALUE, value, stated=True)
    if is_outcome and result and result.factor is not None:
        return styles.factor_style(style.but(num_format="General"), result)
    return style


def _case(joint: JointReport, result: Result) -> str:
    """Which load and fastener the working goes through. Neither is named where it makes no difference."""
    words = case_words(result)
    if result.load is None and result.working:
        words.insert(0, "any load")
    return ", ".join([joint.id, result.check, *words])


def _shown(style: Style, value: float | bool | str, stated: bool = False) -> Style:
    if isinstance(value, str):
        return style.but(text_wrap=True, shrink=False)
    if isinstance(value, bool) or math.isnan(value):
        return style
    if abs(value) == ENDLESS:
        return style.but(num_format='[>999999999999999]"∞";[<-999999999999999]"-∞";General')
    return styles.as_stated(style, value) if stated else styles.to_figures(style, value)
