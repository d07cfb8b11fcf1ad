"""What the reports show of a large run, and the words that say so."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from verifier._report.groups import Groups
from verifier._report.wording import claim_verdicts, counted, has_waiver
from verifier._results.inputs import LoadCase
from verifier._results.report import JointReport, Report, Result, decides, rank, worst_verdict

MAX_JOINTS_IN_FULL = 50
MAX_JOINTS_LISTED = 500
"""Above this, a writer asks only for the working of the joints that it lists: any other would be checked again."""
MAX_FLAGGED = 200
MAX_OTHERS = 20
MAX_CHARTED = 20
MAX_FINDINGS = 100
LOADS_LISTED = 100
LOADS_LISTED_BRIEFLY = 5
_UNREMARKABLE = ("pass", "not_applicable")


def headline(joint: JointReport) -> Result | None:
    """The result beside a joint's verdict. One that cannot be judged as a whole, as with no load, has none."""
    if joint.message and joint.verdict != "fail":
        return None
    return joint.leading


def highest(joint: JointReport) -> Result | None:
    """The highest utilisation that bears on the verdict. Detailing counts where it is missed, or is all there is."""
    rated = [result for result in joint.results if result.utilisation and decides(result)]
    telling = [result for result in rated if not result.detailing or result.status != "pass"]
    return max(telling or rated, key=lambda result: result.utilisation or 0, default=None)


def disputed_checks(report: Report) -> dict[str, set[str]]:
    """The ids of the checks with a false or doubtful claim, by the id of the joint."""
    checks: dict[str, set[str]] = {}
    for finding in report.audit.findings if report.audit else ():
        if finding.verdict != "pass":
            checks.setdefault(finding.joint, set()).add(finding.check)
    return checks


def checkers_results(joint: JointReport, disputed: Container[str]) -> list[Result]:
    """The results whose working is printed by default: the one that leads, each failure, and each disputed one."""
    leading = joint.leading
    worked = [result for result in joint.results if result.working]
    others = [r for r in worked if r is not leading and (_fails(r) or r.check in disputed)]
    if leading is None or leading.working is None:
        return others
    return [leading, *others]


def worst_first(joints: Iterable[JointReport]) -> list[JointReport]:
    return sorted(joints, key=lambda joint: rank(worst) if (worst := joint.leading) else (2, 0.0))


class Triage(NamedTuple):
    """All joints, worst first. The `flagged` ones do not pass, or have a waived failure or a disputed claim."""

    flagged: list[JointReport]
    others: list[JointReport]


def triage(report: Report) -> Triage:
    """A false claim ranks with the failures, and a doubtful one with the incomplete joints."""
    claims = claim_verdicts(report)
    by_state: dict[str, list[JointReport]] = {"fail": [], "incomplete": [], "waived": [], "pass": []}
    for joint in worst_first(report.joints):
        verdict = worst_verdict([joint.verdict, claims.get(joint.id, "pass")])
        by_state["waived" if verdict == "pass" and has_waiver(joint) else verdict].append(joint)
    return Triage([*by_state["fail"], *by_state["incomplete"], *by_state["waived"]], by_state["pass"])


class Selection:
    """How much of a run the workbook and the HTML report show and print.

    A `brief` one has less working for each joint. A `sampled` one is brief too, and has working and inputs for only
    some joints; it puts its `overview` of all joints worst first, and their assumptions into `groups`. `listed` has
    the joints with working and inputs. Both lists give each joint with its number in the input.
    """

    def __init__(self, report: Report) -> None:
        self.prints_all = report.options.all_working
        self.disputed = disputed_checks(report)
        self.brief = not self.prints_all and len(report.joints) > MAX_JOINTS_IN_FULL
        self.sampled = self.brief and len(report.joints) > MAX_JOINTS_LISTED
        self.loads_listed = LOADS_LISTED_BRIEFLY if self.brief else LOADS_LISTED
        self.listed = self.overview = list(enumerate(report.joints, 1))
        self.groups = Groups(report.joints) if self.sampled else None
        self.sample_text = ""
        charted = list(report.joints)
        if self.sampled:
            charted = self._sample(report)[:MAX_CHARTED]
        elif self.brief:
            charted = worst_first(report.joints)[:MAX_CHARTED]
        self.listed_ids = {joint.id for _, joint in self.listed}
        self.charted = {joint.id for joint in charted}

    def _sample(self, report: Report) -> list[JointReport]:
        flagged, others = triage(report)
        numbers = {joint.id: number for number, joint in self.overview}
        sample = [*flagged[:MAX_FLAGGED], *others[:MAX_OTHERS]]
        self.overview = [(numbers[joint.id], joint) for joint in (*flagged, *others)]
        self.listed = sorted((numbers[joint.id], joint) for joint in sample)
        self.sample_text = _sample_text(len(flagged), len(others))
        return sample

    @property
    def working_note(self) -> str:
        """What the workbook leaves out."""
        if self.sampled:
            return (
                f"This run has more than {MAX_JOINTS_LISTED} joints, so fasteners, inputs, the method's own values and "
                f"working are shown only for {self.sample_text}. Working is that of failures and of the governing "
                f"check, with charts for the {MAX_CHARTED} worst joints. Every other joint has the utilisation of each "
                "check on the Summary, its governing check and all that does not pass on Results, and its assumptions "
                "on Assumptions by group. The option --all-working gives all."
            )
        return self.brief * (
            f"This run has more than {MAX_JOINTS_IN_FULL} joints, so working is shown only for failures and for each "
            f"joint's governing check, and charts only for the {MAX_CHARTED} worst joints. Results lists every check. "
            "The option --all-working gives all working and charts."
        )

    def tabled(self, joint: JointReport) -> list[Result]:
        """The results that have a row on the sheet Results."""
        if joint.id in self.listed_ids:
            return list(joint.results)
        leading = joint.leading
        disputed = self.disputed.get(joint.id, ())
        return [r for r in joint.results if r is leading or r.status not in _UNREMARKABLE or r.check in disputed]

    def worked(self, joint: JointReport) -> list[Result]:
        """The results that the Working sheet goes through."""
        if not len(joint.inputs.loads):
            return [result for result in joint.results if result.working]
        if not self.brief:
            return [result for result in joint.results if result.status != "not_applicable"]
        leading = joint.leading
        most_used = highest(joint)
        return [r for r in joint.results if r is leading or r is most_used or _fails(r)]

    def loads(self, joint: JointReport) -> list[LoadCase]:
        return listed_loads(joint, self.loads_listed)


def _sample_text(flagged: int, others: int) -> str:
    """Such as `the 3 joints with a failure, …, and the 20 worst of the other 997`."""
    if not flagged:
        return f"the {min(others, MAX_OTHERS)} worst of the {others:,} joints"
    text = f"the {counted(flagged, 'joint')} with a failure, an incomplete verdict, a waiver or a disputed claim"
    if flagged > MAX_FLAGGED:
        text = f"the {MAX_FLAGGED} worst of {text}"
    if others > MAX_OTHERS:
        return f"{text}, and the {MAX_OTHERS} worst of the other {others:,}"
    return f"{text}, and the other {others}" if others else text


def listed_loads(joint: JointReport, first: int) -> list[LoadCase]:
    """The first loads, those that govern a check, and the other ends of their cycles."""
    loads = joint.inputs.loads
    rows = set(range(min(len(loads), first)))
    rows.update(r.working.row for r in joint.results if r.working and r.working.row is not None)
    cases = {row: loads[row] for row in rows}
    starts = {case.cycles_from for case in cases.values() if case.cycles_from is not None}
    cases |= {row: loads[row] for row in starts - rows}
    return [cases[row] for row in sorted(cases)]


def _fails(result: Result) -> bool:
    return result.status == "fail" or result.waiver is not None
