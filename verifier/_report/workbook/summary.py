"""The Summary: the record of the run. It holds no formula, so nothing that is done on other sheets changes it."""

from collections import Counter
from functools import partial
from itertools import accumulate

from verifier._errors import listing
from verifier._report.findings import Shortfall, advice_of, shortfalls_of
from verifier._report.outcome import remedy_text, unsought_text
from verifier._report.scope import scope_lines
from verifier._report.selection import MAX_FINDINGS, Selection, highest, worst_first
from verifier._report.wording import (
    ADVICE_ONLY,
    CLAIM_MARKS,
    STATUS,
    audit_look,
    audit_text,
    claim_verdicts,
    has_advice,
    has_waiver,
    tally_text,
    titled,
    titled_list,
)
from verifier._report.workbook import groups, inputs, styles
from verifier._report.workbook.book import Book
from verifier._report.workbook.cells import shortened
from verifier._report.workbook.charts import Bar, Charts
from verifier._report.workbook.logo import make_room_for
from verifier._report.workbook.matrix import Matrix, rounded_up
from verifier._report.workbook.sheet import Cell, Sheet
from verifier._report.workbook.styles import COLOURS, INDENTED, PROSE, STATUS_STYLES, STRONG, SUBHEADER, TEXT
from verifier._report.workbook.working import Anchors
from verifier._results.report import AuditSummary, JointReport, Report, Verdict
from verifier._version import __version__

NAME = "Summary"
MAX_BARS = 30
MAX_NOTES = 8
MAX_FILES = 20
_IN_PRINT = (
    "This summary, and each joint's working of its governing check and of its failures. The workbook holds the rest, "
    "and the option --all-working prints it."
)
_IN_PRINT_SAMPLED = (
    f"This summary, the sheet {groups.NAME}, and the working that is shown of governing checks and failures. "
    "The option --all-working prints all."
)
_SAMPLED = (
    "The worst joints come first, and only those with an underlined number have working. "
    "Click here for the findings, scope and sign-off, which are under the table."
)
_NOTICE = PROSE.but(font_color=styles.BLUE, indent=1)
_BANNER = PROSE.but(font_size=12, bold=True, indent=1)
_CENTRED_HEADER = SUBHEADER.but(align="center")
_WAIVER_STYLES = {"in force": STATUS_STYLES["waived"], "unused": styles.CENTRED.but(bold=True)}


def write_summary(book: Book, report: Report, selection: Selection, anchors: Anchors) -> None:
    matrix = Matrix(report, selection)
    sheet = book.sheet(NAME, matrix.widths)
    _heading(sheet, report)
    if report.audit:
        _audit_banner(sheet, report.audit)
    banner = _waiver_banner(sheet, report)
    notice = sheet.across(_SAMPLED, _NOTICE, 18) if selection.sampled else 0
    sheet.add(height=6)
    matrix.write(sheet, anchors)
    if notice:
        sheet.link(0, sheet.here(), notice)
    if report.waivers:
        sheet.link(0, sheet.here(), banner)
        _waivers(sheet, report)
    _findings(sheet, report, selection, anchors)
    _not_checked(sheet, report, groups.NAME if selection.sampled else inputs.NAME)
    _chart(sheet, report)
    _scope(sheet, report, matrix, selection)
    _sign_off(sheet, report)


def _heading(sheet: Sheet, report: Report) -> None:
    about, ruleset = report.project, report.rules
    if ruleset.logo:
        make_room_for(ruleset.logo, sheet)
    sheet.across(shortened(about.get("name", ""), 90) or "Joint compliance report", styles.TITLE, 28)
    facts = ["Joint compliance report"] if "name" in about else []
    labels = {"number": "", "revision": "Revision ", "customer": "For "}
    facts += [label + shortened(about[key], 60) for key, label in labels.items() if key in about]
    facts += [f"Ruleset {ruleset.label}", str(report.date)]
    sheet.across("   |   ".join(facts), PROSE.but(font_color=styles.GREY), 18)
    colours = COLOURS[report.verdict]
    verdict = _BANNER.but(font_size=15, align="center", indent=0, **colours)
    tally = (tally_text(report), _BANNER.but(**colours), sheet.printed - 2)
    sheet.add([(STATUS[report.verdict], verdict, 2), tally], 28)


def _audit_banner(sheet: Sheet, audit: AuditSummary) -> None:
    style = _BANNER.but(font_size=10, **COLOURS[audit_look(audit)])
    text = audit.summary
    if audit.findings:
        text += " The sheet Audit lists the findings."
    sheet.add([(audit_text(audit), style.but(align="center", indent=0), 2), (text, style, sheet.printed - 2)], 20)


def _waiver_banner(sheet: Sheet, report: Report) -> int:
    states = Counter(use.state for use in report.waivers)
    if not states:
        return 0
    counts = ", ".join(f"{count} {state}" for state, count in states.items())
    rests = "Failures are accepted under waiver. " if states["in force"] else ""
    style = _BANNER.but(font_size=10, **COLOURS["waived"])
    text = f"{rests}Waivers: {counts}. They are listed under the table."
    return sheet.add([("WAIVERS", style.but(align="center", indent=0), 2), (text, style, sheet.printed - 2)], 20)


def _waivers(sheet: Sheet, report: Report) -> None:
    rest = sheet.printed - 4
    sheet.section("Waivers")
    _columns(sheet, [("Joint", SUBHEADER, 2)], "State", "Approval, reason and outcome")
    for use in report.waivers:
        waiver = use.waiver
        check = titled(f"{waiver.check} ({waiver.part})" if waiver.part else waiver.check, report.rules)
        limit = f"up to a utilisation of {waiver.max_utilisation * 100:.10g}%"
        text = f"Approved by {waiver.approved_by}, until {waiver.expires}, {limit}.\nReason: {waiver.reason}"
        state = (use.state.upper(), _WAIVER_STYLES.get(use.state, STATUS_STYLES["fail"]))
        sheet.add([(waiver.joint, STRONG, 2), state, (check, INDENTED), (f"{text}\n{use.detail}", TEXT, rest)])


def _columns(sheet: Sheet, joint: list[Cell], state: str, last: str) -> None:
    check = ("Check", SUBHEADER.but(indent=1))
    sheet.add([*joint, (state, _CENTRED_HEADER), check, (last, SUBHEADER, sheet.printed - 4)])


def _findings(sheet: Sheet, report: Report, selection: Selection, anchors: Anchors) -> None:
    """What keeps a joint from passing, failures first, and then the advice that is not met."""
    joints = worst_first(joint for joint in report.joints if joint.verdict != "pass")
    advised = list(filter(has_advice, report.joints))
    most = MAX_FINDINGS if selection.sampled else len(report.joints)
    shortfalls = [(joint, shortfall) for joint in joints[:most] for shortfall in shortfalls_of(joint)]
    binding = [(joint, shortfall) for joint, shortfall in shortfalls if shortfall.status not in ("waived", "advisory")]
    _shortfalls(sheet, "What does not pass", binding, anchors)
    _the_rest(sheet, len(binding), len(joints), most)
    _remedies(sheet, report, joints)
    advice = advice_of(advised[:most])
    _shortfalls(sheet, "Advice, which leaves the verdict alone", advice, anchors)
    _the_rest(sheet, len(advice), len(advised), most)


def _the_rest(sheet: Sheet, findings: int, joints: int, most: int) -> None:
    """Counts what a list leaves out. Only the first `most` of the joints have had their findings counted."""
    if joints > most:
        total = f"the findings in {joints:,} joints"
    elif findings > MAX_FINDINGS:
        total = f"{findings:,}"
    else:
        return
    first = min(findings, MAX_FINDINGS)
    sheet.across(f"These are the first {first} of {total}. Filter the Results sheet by status for all.", STRONG, 18)


def _shortfalls(sheet: Sheet, title: str, rows: list[tuple[JointReport, Shortfall]], anchors: Anchors) -> None:
    if not rows:
        return
    sheet.section(title)
    _columns(sheet, [("No.", _CENTRED_HEADER), ("Joint", SUBHEADER)], "Status", "Why")
    for joint, shortfall in rows[:MAX_FINDINGS]:
        status, why, results = shortfall
        checks = shortfall.names or "The joint as a whole"
        if len(results) > 2:
            why += f"\nThe checks: {checks}."
            checks = f"{len(results)} checks"
        verdict = (STATUS[status], STATUS_STYLES[status])
        working = anchors.joints.get(joint.id)
        if results:
            working = anchors.results.get(id(results[0]), working)
        label = working.label if working else None
        about: list[Cell] = [(label, styles.LINK), (joint.id, STRONG), verdict, (checks, INDENTED)]
        sheet.add([*about, (why, TEXT, sheet.printed - 4)], 17)
        sheet.link(0, working)


def _remedies(sheet: Sheet, report: Report, joints: list[JointReport]) -> None:
    remedies = {joint.id: text for joint in joints if (text := remedy_text(joint))}
    if remedies:
        sheet.section("What would pass")
    for id, text in remedies.items():
        sheet.add([(id, STRONG, 2), (text, TEXT, sheet.printed - 2)], 17)
    if unsought := unsought_text(report):
        sheet.across(unsought, styles.NOTE, 18)


def _not_checked(sheet: Sheet, report: Report, reasons_on: str) -> None:
    lines = scope_lines(report.joints)
    if not lines:
        return
    rest = sheet.printed - 4
    sheet.section("What was not checked")
    what = f"Modes or keys, some with their number of joints. The sheet {reasons_on} has each joint's reasons"
    sheet.add([("State", SUBHEADER, 2), ("Joints", SUBHEADER, 2), (what, SUBHEADER, rest)])
    for line in lines:
        sheet.add([(line.heading, STRONG, 2), (line.joints, TEXT, 2), (line.names, TEXT, rest)], 17)


def _bar(joint: JointReport, claim: Verdict | None) -> Bar:
    verdict = STATUS[joint.verdict]
    if joint.verdict == "pass" and claim:
        verdict = CLAIM_MARKS[claim]
    elif joint.verdict == "pass" and has_waiver(joint):
        verdict = "WAIVED"
    result = highest(joint)
    usage = rounded_up(result.utilisation) if result and result.utilisation else None
    label = shortened(joint.id, 22)
    if verdict != "PASS" and not (usage and usage > 1):
        label += f" ({verdict})"
    return Bar(label, verdict, usage)


def _chart(sheet: Sheet, report: Report) -> None:
    joints, title = list(report.joints), "Highest utilisation of each joint, without the detailing rules that hold"
    if len(joints) > MAX_BARS:
        joints = worst_first(report.joints)[:MAX_BARS]
        title = f"Highest utilisation of the {MAX_BARS} worst joints, of {len(report.joints):,}"
    claims = claim_verdicts(report)
    bars = [_bar(joint, claims.get(joint.id)) for joint in joints]
    if any(bar.utilisation for bar in bars):
        sheet.add(height=8)
        width, height = min(sheet.width - 4, 360 + 110 * len(bars)), 232 if len(bars) <= 12 else 312
        sheet.pictures_across(
            [partial(Charts.utilisation, bars=bars, title=title, width=width, height=height)], 0, height + 8
        )


def _scope(sheet: Sheet, report: Report, matrix: Matrix, selection: Selection) -> None:
    about, ruleset = report.project, report.rules
    named = ", ".join(about[key] for key in ("name", "number", "customer") if key in about)
    notes = list(report.notes[:MAX_NOTES])
    if more := len(report.notes) - len(notes):
        notes.append(f"{more:,} more on the sheet Inputs and assumptions.")
    in_print = _IN_PRINT_SAMPLED if selection.sampled else _IN_PRINT
    rows = {
        "Project": ". ".join(filter(None, [named, about.get("description")])),
        "Ruleset": f"{ruleset.label}. {ruleset.description}".strip(),
        "Switched off": titled_list(ruleset.switched_off, ruleset) or "No check.",
        ADVICE_ONLY: titled_list(ruleset.advisory, ruleset),
        "Apply to no joint": titled_list(matrix.never_applied, ruleset),
        "Input files": listing((file.path.name for file in report.files if file.role != "ruleset"), MAX_FILES),
        "Notes": "\n".join(notes),
        "Working": selection.working_note,
        "In print": "" if selection.prints_all else in_print,
    }
    with sheet.together():
        sheet.section("Basis and scope")
        for label, text in rows.items():
            if text:
                sheet.add([(label, STRONG, 2), (text, TEXT, sheet.printed - 2)], 17)


def _sign_off(sheet: Sheet, report: Report) -> None:
    about = report.project
    edges = list(accumulate(sheet.widths))
    date = max(sum(edge <= sheet.width - 150 for edge in edges), 5)
    spans = (2, date - 4, sheet.printed - date)
    box = TEXT.but(border=1, border_color=styles.GREY, bottom_color=styles.GREY)
    with sheet.together():
        sheet.section("Sign-off")
        verdict = f"{STATUS[report.verdict]}. {tally_text(report)}."
        if audit := report.audit:
            verdict += f" {audit_text(audit)}. {audit.summary}"
        sheet.add([("Verdict", STRONG, 2), (verdict, STRONG, sum(spans))], 17)
        sheet.add(
            [("Written by", STRONG, 2), (f"Joint Verifier {__version__}, on {report.date}", TEXT, sum(spans))], 17
        )
        if report.options.fingerprint:
            sheet.add([("Record fingerprint", STRONG, 2), (report.options.fingerprint, TEXT, sum(spans))], 17)
        headers: list[Cell] = [(t, SUBHEADER, n) for t, n in zip(("Name", "Signature", "Date"), spans, strict=True)]
        sheet.add([(None, SUBHEADER, 2), *headers], 17)
        for role in ("prepared", "checked", "approved"):
            name = (about.get(f"{role}_by"), box, spans[0])
            sheet.add(
                [(role.capitalize(), box.but(bold=True), 2), name, (None, box, spans[1]), (None, box, spans[2])], 30
            )
