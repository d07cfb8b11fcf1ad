"""The words and figures that all reports for people share."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from typing import Protocol

from verifier._results.report import (
    AuditSummary,
    JointReport,
    Report,
    Result,
    Verdict,
    WaiverUse,
    decides,
    rank,
    rounded_factor,
)
from verifier._terms.terms import ROUNDING
from verifier._terms.units import Unit, figures

STATUS = {
    "pass": "PASS",
    "fail": "FAIL",
    "incomplete": "INCOMPLETE",
    "error": "ERROR",
    "waived": "WAIVED",
    "advisory": "ADVICE",
    "not_applicable": "n/a",
}
CLAIM_MARKS: dict[Verdict, str] = {"fail": "FALSE CLAIM", "incomplete": "CLAIM IN DOUBT"}
"""What stands beside the verdict of a joint, by what its worst claim makes of an audit."""
ADVICE_ONLY = "Advice only"
_FIGURES = 4
_status_of = attrgetter("status")


class _Titled(Protocol):
    @property
    def title(self) -> str: ...


class Rules(Protocol):
    """A ruleset, as resolved or as a report describes it."""

    @property
    def checks(self) -> Mapping[str, _Titled]: ...


def check_name(result: Result) -> str:
    return f"{result.check} ({result.part})" if result.part else result.check


def title_of(result: Result) -> str:
    return f"{result.title} ({result.part})" if result.part else result.title


def titled(text: str, rules: Rules) -> str:
    """A text that starts with the id of a check, with the title before it."""
    id, space, rest = text.partition(" ")
    check = rules.checks.get(id)
    if check is None or check.title == id:
        return text
    return f"{check.title} [{id}]{space}{rest}"


def titled_list(texts: Iterable[str], rules: Rules) -> str:
    return ", ".join(titled(text, rules) for text in texts)


def case_words(result: Result, opening: str = '"', closing: str = '"') -> list[str]:
    """The location, load and fastener that govern, where they make a difference."""
    words = []
    if result.location:
        words.append(f"location {opening}{result.location}{closing}")
    if result.load:
        words.append(f"load {opening}{result.load}{closing}")
    if result.bolt:
        words.append(f"fastener {result.bolt}")
    return words


def governing_location(joint: JointReport) -> str:
    """That of the worst result that names one: a rule of detailing may govern, and holds everywhere alike."""
    located = [result for result in joint.results if result.location and decides(result)]
    if not located:
        return ""
    return min(located, key=rank).location or ""


def factor_text(result: Result) -> str:
    if result.factor is None:
        return ""
    return ">999" if result.factor >= 1000 else f"{rounded_factor(result.factor):.2f}"


def utilisation_text(result: Result) -> str:
    """Rounded up, so that a failure never shows as 100%."""
    if result.utilisation is None:
        return "no capacity" if result.factor == 0 else ""
    return ">9999%" if result.utilisation >= 100 else f"{math.ceil(result.utilisation * 100 - 1e-9)}%"


def rounded(value: float, unit: Unit, direction: Callable[[float], int]) -> str:
    """A number in this unit, to four figures. `direction` is `math.floor`, `math.ceil`, or `int` for toward zero."""
    shown = unit.from_base(value)
    if math.isclose(shown, float(figures(shown, _FIGURES)), rel_tol=ROUNDING / 10):
        return figures(shown, _FIGURES)
    last_place = 10.0 ** min(math.floor(math.log10(abs(shown))) - _FIGURES + 1, 0)
    return figures(direction(shown / last_place) * last_place, _FIGURES)


def fasteners_text(joint: JointReport) -> str:
    counts = Counter(fastener.name for fastener in joint.geometry.fasteners)
    sizes = " + ".join(f"{count} × {name}" for name, count in counts.items())
    return f"{sizes}, {joint.inputs.grade}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def tally_text(report: Report) -> str:
    """Such as `12 joints: 11 pass, 1 fails`."""
    counts: Counter[str] = Counter(joint.verdict for joint in report.joints)
    words = {"pass": ("passes", "pass"), "fail": ("fails", "fail"), "incomplete": ("is incomplete", "are incomplete")}
    parts = [f"{counts[verdict]} {forms[counts[verdict] > 1]}" for verdict, forms in words.items() if counts[verdict]]
    total = f"{len(report.joints)} joint{'s' * (len(report.joints) != 1)}"
    text = f"{total}: {', '.join(parts)}"
    if waived := sum(map(has_waiver, report.joints)):
        text += f"; {waived} with a waived failure"
    if advised := sum(map(has_advice, report.joints)):
        text += f"; {advised} with advice"
    if false := list(claim_verdicts(report).values()).count("fail"):
        text += f"; {false} with a false claim"
    return text


def has_advice(joint: JointReport) -> bool:
    return "advisory" in map(_status_of, joint.results)


def has_waiver(joint: JointReport) -> bool:
    return "waived" in map(_status_of, joint.results)


def audit_text(audit: AuditSummary) -> str:
    """An audit that compared nothing has not passed, though it leaves the exit code alone."""
    if not audit.claims and audit.verdict == "pass":
        return "NO CLAIMS"
    return f"AUDIT {STATUS[audit.verdict]}"


def audit_look(audit: AuditSummary) -> Verdict:
    """The verdict whose colours the audit takes."""
    if not audit.claims and audit.verdict == "pass":
        return "incomplete"
    return audit.verdict


def claim_verdicts(report: Report) -> dict[str, Verdict]:
    """What the worst claim makes of the audit, by the id of each joint that has a false or doubtful one."""
    verdicts: dict[str, Verdict] = {}
    for finding in report.audit.findings if report.audit else ():
        if finding.verdict != "pass" and verdicts.get(finding.joint) != "fail":
            verdicts[finding.joint] = finding.verdict
    return verdicts


def waiver_text(use: WaiverUse, rules: Rules) -> str:
    waiver = use.waiver
    return (
        f"Waiver for {waiver.joint}, {titled(waiver.check, rules)}, by {waiver.approved_by} until {waiver.expires}: "
        f"{use.state.upper()}. {use.detail} Reason: {waiver.reason}"
    )
