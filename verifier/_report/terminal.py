"""Verdicts for the terminal."""

from collections import Counter
from collections.abc import Sequence

from verifier._report.findings import measure_text, shortfalls_of
from verifier._report.outcome import own_values, remedy_text, unsought_text
from verifier._report.scope import scope_lines, scope_of
from verifier._report.screen import Screen
from verifier._report.selection import MAX_JOINTS_IN_FULL, headline, triage
from verifier._report.wording import (
    ADVICE_ONLY,
    CLAIM_MARKS,
    STATUS,
    check_name,
    claim_verdicts,
    counted,
    factor_text,
    fasteners_text,
    governing_location,
    tally_text,
    title_of,
    titled_list,
    utilisation_text,
    waiver_text,
)
from verifier._results.report import JointReport, Report, Result, worst_verdict

NUMBERS = ("Factor", "Required", "Utilisation")
MAX_LISTED = 30
"""Of a large run's joints, and of its waivers, notes and disputed claims."""
MAX_OTHERS = 10
"""Of its joints that need no look."""
MAX_EXPLAINED = 10
"""Of its joints that have their reasons and values under the table."""
SEE_ALL = "The option -v lists all."


def number_cells(result: Result | None) -> list[str]:
    if result is None:
        return ["", "", ""]
    return [factor_text(result), f"{result.required:g}" if result.required else "", utilisation_text(result)]


def is_long(report: Report, detail: bool) -> bool:
    """Whether to show only the worst of a run."""
    return not detail and len(report.joints) > MAX_JOINTS_IN_FULL


def show_heading(screen: Screen, report: Report) -> None:
    about = report.project
    revision = f", revision {about['revision']}" if "revision" in about else ""
    title = f"{about['name']}{revision}. " if "name" in about else ""
    screen.line(f"{title}Ruleset {report.rules.label}")
    screen.line()


def show_scope(screen: Screen, report: Report, by_joint: bool = True, most_notes: int | None = None) -> None:
    """Without `by_joint`, what each joint leaves unchecked has been listed with it."""
    screen.line()
    notes = report.notes[:most_notes]
    for note in notes:
        screen.line(f"Note: {note}")
    if more := len(report.notes) - len(notes):
        screen.line(f"Not shown: {counted(more, 'more note')}. {SEE_ALL}")
    if report.rules.switched_off:
        screen.line(f"Switched off: {titled_list(report.rules.switched_off, report.rules)}")
    if report.rules.advisory:
        screen.line(f"{ADVICE_ONLY}: {titled_list(report.rules.advisory, report.rules)}")
    if by_joint:
        for line in scope_lines(report.joints):
            screen.line(f"{line.heading} in {line.joints}: {line.names}")


def show_report(screen: Screen, report: Report, detail: bool = False) -> None:
    show_heading(screen, report)
    joints = explained = list(report.joints)
    flagged: list[JointReport] = []
    long = is_long(report, detail)
    if long:
        flagged, others = triage(report)
        joints = [*flagged, *others[:MAX_OTHERS]][:MAX_LISTED]
        explained = joints[:MAX_EXPLAINED]
    _verdicts(screen, report, joints)
    if not detail:
        _own_values(screen, explained)
    for joint in explained:
        (_all_results if detail else _findings)(screen, joint)
        if remedy := remedy_text(joint):
            screen.line(f"  {remedy}")
    if unsought := unsought_text(report):
        screen.line(f"\n{unsought}")
    _waivers(screen, report, long)
    show_scope(screen, report, by_joint=not detail, most_notes=MAX_LISTED if long else None)
    if long:
        _left_out(screen, report, len(joints), flagged[MAX_LISTED:])
    screen.line()
    verdict = STATUS[worst_verdict(joint.verdict for joint in report.joints)]  # An audit prints its own after this.
    screen.line(f"{verdict}  {tally_text(report)}", verdict)


def _left_out(screen: Screen, report: Report, shown: int, flagged: list[JointReport]) -> None:
    """`flagged` has the joints that need a look and found no room."""
    claims = claim_verdicts(report)
    counts = Counter(_state(joint, joint.id in claims) for joint in flagged)
    counts["passing"] = len(report.joints) - shown - len(flagged)
    hidden = ", ".join(f"{count:,} {state}" for state, count in counts.items() if count)
    details = f", with details of the first {MAX_EXPLAINED}" if shown > MAX_EXPLAINED else ""
    text = f"These are the {shown} worst of {len(report.joints):,} joints{details}. Not shown: {hidden}."
    screen.line()
    screen.line(f"{text} The workbook and the option -v list all.", "FAIL" if counts["failing"] else "")


def _state(joint: JointReport, disputed: bool) -> str:
    if joint.verdict != "pass":
        return "failing" if joint.verdict == "fail" else "incomplete"
    return "with a disputed claim" if disputed else "with a waived failure"


def _waivers(screen: Screen, report: Report, long: bool) -> None:
    uses = list(report.waivers)
    most = MAX_LISTED if long else len(uses)
    if len(uses) > most:
        uses.sort(key=lambda use: use.state in ("in force", "unused"))
    if uses:
        screen.line()
    for use in uses[:most]:
        screen.line(waiver_text(use, report.rules), "WAIVED")
    if states := Counter(use.state for use in uses[most:]):
        hidden = ", ".join(f"{count:,} {state}" for state, count in states.items())
        screen.line(f"Waivers not shown: {hidden}. {SEE_ALL}", "WAIVED")


def _verdicts(screen: Screen, report: Report, joints: Sequence[JointReport]) -> None:
    claims = claim_verdicts(report)
    rows = []
    for joint in joints:
        verdict = STATUS[joint.verdict]
        if joint.id in claims:
            verdict += f", {CLAIM_MARKS[claims[joint.id]]}"
        rows.append([joint.id, governing_location(joint), fasteners_text(joint), *_headline_cells(joint), verdict])
    headers = ["Joint", "Worst location", "Fasteners", "Governing check", "Id", *NUMBERS, "Verdict"]
    if not any(row[1] for row in rows):
        for cells in (headers, *rows):
            del cells[1]
    screen.table(headers, rows, NUMBERS, spare=("Fasteners", "Required", "Factor", "Id"))


def _headline_cells(joint: JointReport) -> list[str]:
    result = headline(joint)
    if result is None:
        return ["", "", *number_cells(None)]
    if measure := measure_text(result, joint.units):
        return [title_of(result), result.check, "", "", measure]
    return [title_of(result), result.check, *number_cells(result)]


def _own_values(screen: Screen, joints: Sequence[JointReport]) -> None:
    if joints := [joint for joint in joints if joint.value_steps]:
        screen.line()
        screen.table(["Joint", "Values of the method"], ([joint.id, own_values(joint)] for joint in joints))


def _findings(screen: Screen, joint: JointReport) -> None:
    shortfalls = shortfalls_of(joint)
    if shortfalls:
        screen.line()
        screen.line(joint.id)
    for shortfall in shortfalls:
        status = STATUS[shortfall.status]
        names = f"{shortfall.names}: " if shortfall.results else ""
        screen.line(f"  {status} {names}{shortfall.why}", status)


def _all_results(screen: Screen, joint: JointReport) -> None:
    screen.line()
    screen.line(f"{joint.id}: {STATUS[joint.verdict]} {joint.message}".strip(), STATUS[joint.verdict])
    if joint.value_steps:
        screen.line(own_values(joint, None))
    rows = [
        [check_name(r), r.title, r.load or "", *number_cells(r), STATUS[r.status], _remark(r, joint)]
        for r in joint.results
    ]
    headers = ["Check", "Title", "Load", *NUMBERS, "Status", "Remark"]
    screen.table(headers, rows, NUMBERS, spare=("Required", "Load", "Title"))
    for assumption in joint.assumptions:
        screen.line(f"  Assumed: {assumption}")
    for heading, texts in scope_of(joint).items():
        for text in texts:
            screen.line(f"  {heading}: {text}")


def _remark(result: Result, joint: JointReport) -> str:
    return ". ".join(filter(None, [measure_text(result, joint.units), result.message]))
