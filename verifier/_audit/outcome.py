"""What an audit found, in words and as JSON."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from attrs import frozen

from verifier._audit.claims import Comparison, Outcome
from verifier._errors import listing
from verifier._report.screen import Screen
from verifier._report.terminal import MAX_LISTED, SEE_ALL, is_long
from verifier._report.wording import STATUS
from verifier._results.report import EXIT_CODES, AuditSummary, Finding, Report, Verdict, worst_verdict


class _Kind(NamedTuple):
    """How an outcome is shown, counted in the summary and named in the JSON, and what it makes of the audit."""

    label: str
    counted: str
    key: str
    verdict: Verdict


_KINDS: dict[Outcome, _Kind] = {
    "unsafe": _Kind("TOO HIGH", "too high", "too_high", "fail"),
    "queried": _Kind("QUERIED", "queried", "unconfirmed", "incomplete"),
    "unconfirmed": _Kind("UNCONFIRMED", "unconfirmed", "unconfirmed", "incomplete"),
    "safe": _Kind("too low", "too low", "too_low", "pass"),
    "not_applicable": _Kind("not applicable", "not applicable", "not_applicable", "pass"),
    "agrees": _Kind("agrees", "in agreement", "agrees", "pass"),
}
"""From the worst outcome to the best."""

_UTILISATION_KINDS = _KINDS | {
    "unsafe": _Kind("TOO LOW", "too low in utilisation", "too_high", "fail"),
    "safe": _Kind("too high", "too high in utilisation", "too_low", "pass"),
}
"""The words turn round for a utilisation. The JSON's keys do not, so that `too_high` is always the unsafe one."""


def _kind(comparison: Comparison) -> _Kind:
    kinds = _KINDS if comparison.stated.subject.measure.sign > 0 else _UTILISATION_KINDS
    return kinds[comparison.outcome]


def _worst_first(comparisons: Sequence[Comparison]) -> list[Comparison]:
    return sorted(comparisons, key=lambda comparison: list(_KINDS).index(comparison.outcome))


def verdict_of(checks: Verdict, comparisons: Sequence[Comparison]) -> Verdict:
    """An unsafe claim fails an audit, and one that is queried or could not be tested leaves it incomplete."""
    return worst_verdict([checks, *(_kind(comparison).verdict for comparison in comparisons)])


@frozen
class Audit:
    """The report on the joints, and each claim beside our result."""

    report: Report
    comparisons: Sequence[Comparison]
    tolerance: float | None

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.report.verdict, self.comparisons)

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.verdict]

    @property
    def remarks(self) -> list[Comparison]:
        """The claims that do not agree, worst first."""
        return _worst_first([comparison for comparison in self.comparisons if comparison.outcome != "agrees"])

    @property
    def summary(self) -> str:
        if not self.comparisons:
            return 'Nothing was compared. Claims go in columns headed like "Claimed bearing" or "Claimed utilisation".'
        counts = Counter(_kind(comparison).counted for comparison in _worst_first(self.comparisons))
        parts = ", ".join(f"{count} {words}" for words, count in counts.items())
        basis = "to the digits given" if self.tolerance is None else f"within {self.tolerance * 100:g}%"
        total = len(self.comparisons)
        return f"{total} claim{'s' * (total > 1)}, compared {basis}: {parts}."

    def for_reports(self) -> AuditSummary:
        findings = tuple(map(_finding, self.remarks))
        return AuditSummary(verdict=self.verdict, summary=self.summary, claims=len(self.comparisons), findings=findings)

    def data(self) -> dict[str, Any]:
        claims = list(map(_data, self.comparisons))
        return {"verdict": self.verdict, "summary": self.summary, "tolerance": self.tolerance, "claims": claims}

    def show(self, screen: Screen, everything: bool) -> None:
        screen.line()
        if not self.comparisons:
            screen.line(f"NO CLAIMS  {self.summary}")
            return
        groups = [[comparison] for comparison in self.comparisons] if everything else _by_cause(self.remarks)
        most = MAX_LISTED if is_long(self.report, everything) else len(groups)
        for first, *others in groups[:most]:
            kind = _kind(first)
            colour = "" if kind.verdict == "pass" else STATUS[kind.verdict]
            screen.line(f"{kind.label}  {first.joint}: {first.message} ({_cell(first)})", colour)
            if others:
                screen.line(f"  Likewise in {listing((f'{other.joint} ({_cell(other)})' for other in others), 8)}.")
        if counts := Counter(_kind(comparison).counted for group in groups[most:] for comparison in group):
            hidden = ", ".join(f"{count:,} {words}" for words, count in counts.items())
            screen.line(f"Claims not shown: {hidden}. {SEE_ALL}")
        screen.line(f"AUDIT {STATUS[self.verdict]}  {self.summary}", STATUS[self.verdict])


def _by_cause(comparisons: Sequence[Comparison]) -> list[list[Comparison]]:
    """Claims that could not be compared for one reason go together. Each other one has its own figures to show."""
    groups: dict[object, list[Comparison]] = {}
    for number, comparison in enumerate(comparisons):
        cause: object = number
        if comparison.outcome in ("unconfirmed", "not_applicable"):
            cause = (comparison.stated.subject, comparison.remark)
        groups.setdefault(cause, []).append(comparison)
    return list(groups.values())


def _cell(comparison: Comparison) -> str:
    place = comparison.stated.claim.place
    return f"{place.sheet}!{place.cell}" if place.sheet else f"cell {place.cell}"


def _check(comparison: Comparison) -> str:
    return comparison.result.check if comparison.result else comparison.stated.subject.name


def _finding(comparison: Comparison) -> Finding:
    kind = _kind(comparison)
    return Finding(
        joint=comparison.joint,
        check=_check(comparison),
        label=kind.label,
        verdict=kind.verdict,
        claimed=comparison.stated.text,
        found=comparison.ours_text,
        cell=_cell(comparison),
        message=comparison.message,
    )


def _data(comparison: Comparison) -> dict[str, Any]:
    result = comparison.result
    place = comparison.stated.claim.place
    ours = comparison.ours
    return {
        "joint": comparison.joint,
        "check": _check(comparison),
        "part": result.part if result else None,
        "load": result.load if result else None,
        "measure": comparison.stated.subject.measure.name,
        "claimed": comparison.stated.value,
        "found": ours if ours is not None and math.isfinite(ours) else None,
        "factor": result.factor if result else None,
        "outcome": _kind(comparison).key,
        "message": comparison.message,
        "file": place.file,
        "sheet": place.sheet or None,
        "cell": place.cell,
    }
