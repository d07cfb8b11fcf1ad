"""Whose working a run keeps: what the reports show of every joint. The few that they show in full are run again."""

from verifier._engine.keeping import Kept
from verifier._report.selection import MAX_JOINTS_IN_FULL, MAX_JOINTS_LISTED, highest
from verifier._results.report import JointReport, Result


def kept_working(joints: int, all_working: bool) -> Kept | None:
    """None stands for all."""
    if all_working or joints <= MAX_JOINTS_IN_FULL:
        return None
    if joints <= MAX_JOINTS_LISTED:
        return Kept(_telling, values=True)
    return Kept(_missed_detailing, values=False)


def _telling(joint: JointReport) -> list[Result]:
    leading = joint.leading
    most_used = highest(joint)
    return [result for result in joint.results if result.status != "pass" or result is leading or result is most_used]


def _missed_detailing(joint: JointReport) -> list[Result]:
    """Their working names what they measure, in every list of findings."""
    return [result for result in joint.results if result.detailing and result.status != "pass"]
