"""JUnit XML for CI dashboards: a suite for each joint, and a case for each result.

A dashboard is red exactly when the run does not exit with 0.
"""

import io
import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from verifier._files import BYTES_IN_MEMORY
from verifier._report.findings import measure_text
from verifier._report.outcome import remedy_text
from verifier._report.scope import declared_modes, open_modes, scope_of
from verifier._report.wording import (
    STATUS,
    audit_text,
    check_name,
    factor_text,
    governing_location,
    utilisation_text,
    waiver_text,
)
from verifier._results.report import AuditSummary, JointReport, Report, Result, WaiverUse
from verifier._terms.units import Units

_TAGS = {"fail": "failure", "incomplete": "error", "error": "error", "waived": "skipped", "not_applicable": "skipped"}
_TAGS["advisory"] = "skipped"
_COUNTS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _element(tag: str, text: str = "", **attributes: str) -> Element:
    element = Element(tag, {name: _NOT_XML.sub("\ufffd", value) for name, value in attributes.items()})
    element.text = _NOT_XML.sub("\ufffd", text) or None
    return element


def _add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    element = _element(tag, text, **attributes)
    parent.append(element)
    return element


def _set_counts(element: Element, tags: Counter[str]) -> None:
    for name, tag in _COUNTS.items():
        element.set(name, str(tags[tag]))
    element.set("time", "0")


def _summary(result: Result, units: Units) -> str:
    numbers = ""
    if measure := measure_text(result, units):
        numbers = f"{result.title}: {measure}."
    elif result.factor is not None and result.required:
        numbers = f"Factor {factor_text(result)}, required {result.required:g} ({utilisation_text(result)})."
    return " ".join(filter(None, [f"{STATUS[result.status]}.", numbers, result.message]))


def _details(result: Result, units: Units) -> str:
    amounts = {"Demand": result.demand, "Capacity": result.capacity}
    facts = {
        "Check": result.title,
        "Location": result.location,
        "Load": result.load,
        "Fastener": result.bolt,
        **{name: units.show(value, result.dimension) for name, value in amounts.items() if value is not None},
        "Source": result.reference,
    }
    return "\n".join([_summary(result, units), *(f"{name}: {value}" for name, value in facts.items() if value)])


def _properties(suite: Element, report: Report, joint: JointReport) -> None:
    properties = _add(suite, "properties")
    facts = {
        "verdict": joint.verdict,
        "date": report.date.isoformat(),
        "ruleset": report.rules.label,
        "switched_off": ", ".join(joint.switched_off),
        "advisory": ", ".join(dict.fromkeys(result.check for result in joint.results if result.advisory)),
        "not_covered": "; ".join(report.rules.not_covered),
        "not_checked": "; ".join(mode.name for mode in open_modes(joint)),
        "checked_elsewhere": "; ".join(mode.name for mode in declared_modes(joint)),
        "unused": "; ".join(joint.unused),
    }
    if location := governing_location(joint):
        facts["location"] = location
    for name, value in facts.items():
        _add(properties, "property", name=name, value=value)


def _case(suite: Element, joint: JointReport, result: Result) -> None:
    case = _add(suite, "testcase", classname=joint.id, name=check_name(result), time="0")
    details = _details(result, joint.units)
    tag = _TAGS.get(result.status)
    if tag is None:
        _add(case, "system-out", details)
    elif tag == "skipped":
        _add(case, tag, details, message=_summary(result, joint.units))
    else:
        _add(case, tag, details, message=_summary(result, joint.units), type=result.status)


def _suite(report: Report, joint: JointReport, waivers: list[WaiverUse]) -> Element:
    suite = _element("testsuite", name=joint.id)
    _properties(suite, report, joint)
    for result in joint.results:
        _case(suite, joint, result)
    if joint.message or (joint.verdict == "incomplete" and suite.find("testcase/error") is None):
        message = f"INCOMPLETE. {joint.message or 'Nothing was evaluated.'}"
        case = _add(suite, "testcase", classname=joint.id, name="joint evaluated", time="0")
        _add(case, "error", message, message=message, type="incomplete")
    lines = [waiver_text(use, report.rules) for use in waivers]
    if remedy := remedy_text(joint):
        lines.append(remedy)
    lines += [f"Assumed: {assumption}" for assumption in joint.assumptions]
    lines += [f"{heading}: {text}" for heading, texts in scope_of(joint).items() for text in texts]
    if lines:
        _add(suite, "system-out", "\n".join(lines))
    return suite


def _audit_suite(audit: AuditSummary) -> Element:
    suite = _element("testsuite", name="audit")
    case = _add(suite, "testcase", classname="audit", name="claimed factors", time="0")
    findings = [f"{finding.label} {finding.joint}: {finding.message} ({finding.cell})" for finding in audit.findings]
    details = "\n".join([audit.summary, *findings])
    if audit.verdict != "pass":
        _add(case, _TAGS[audit.verdict], details, message=audit.summary, type=audit.verdict)
    elif not audit.claims:
        _add(case, "skipped", details, message=f"{audit_text(audit)}. {audit.summary}")
    else:
        _add(case, "system-out", details)
    return suite


def _suites(report: Report) -> Iterator[Element]:
    waivers: dict[str, list[WaiverUse]] = {}
    for use in report.waivers:
        waivers.setdefault(use.waiver.joint.casefold(), []).append(use)
    for joint in report.joints:
        yield _suite(report, joint, waivers.pop(joint.id.casefold(), []))
    if report.audit:
        yield _audit_suite(report.audit)
    if lines := [*(waiver_text(use, report.rules) for uses in waivers.values() for use in uses), *report.notes]:
        suite = _element("testsuite", name="notes")
        _add(suite, "system-out", "\n".join(lines))
        yield suite


def write_junit(report: Report, path: Path) -> None:
    with path.open("wb") as file:
        _write(file, report.project.get("name", "joints"), _suites(report))


def junit_of_refusal() -> bytes:
    """What takes the place of an earlier file when a run ends with the exit code 2."""
    message = "Nothing was verified: the input, ruleset, usage or a plugin was refused. The run's log says why."
    suite = _element("testsuite", name="run")
    case = _add(suite, "testcase", classname="run", name="joints verified", time="0")
    _add(case, "error", message, message=message, type="refused")
    file = io.BytesIO()
    _write(file, "joints", [suite])
    return file.getvalue()


def _write(file: BinaryIO, name: str, suites: Iterable[Element]) -> None:
    """A suite at a time. They wait in a temporary file, since the first tag counts the cases of all."""
    totals: Counter[str] = Counter()
    with tempfile.SpooledTemporaryFile(BYTES_IN_MEMORY) as body:
        for suite in suites:
            tags = Counter(element.tag for element in suite.iter())
            totals += tags
            _set_counts(suite, tags)
            ElementTree.indent(suite, level=1)
            body.write(f"\n  {ElementTree.tostring(suite, encoding='unicode')}".encode())
        root = _element("testsuites", name=name)
        _set_counts(root, totals)
        empty = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True, short_empty_elements=False)
        file.write(empty.removesuffix(b"</testsuites>"))
        body.seek(0)
        shutil.copyfileobj(body, file)
    file.write(b"\n</testsuites>\n")
