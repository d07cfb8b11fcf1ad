"""The calculation report: one HTML file that needs no network and no scripts."""

import base64
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from verifier._report import findings, groups, outcome, scope, wording
from verifier._report.html.joint import MAX_LOADS, JointPage
from verifier._report.screen import printable_text
from verifier._report.selection import MAX_FINDINGS, MAX_JOINTS_IN_FULL, MAX_JOINTS_LISTED, Selection, headline
from verifier._results.basis import CheckUsed, SettingUsed
from verifier._results.report import JointReport, Report, titled_name
from verifier._version import __version__

_ROWS_IN_A_TABLE = 200


def _printable(value: object) -> object:
    """Runs on all that a template prints, before it is escaped."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return printable_text(value)
    return "" if value is None else value


def _css_string(text: str) -> Markup:
    """Text for the page margins, which only a stylesheet can fill. HTML's escapes mean nothing there."""
    safe = (c if c.isascii() and (c.isalnum() or c == " ") else f"\\{ord(c):06x} " for c in printable_text(text))
    return Markup(f'"{"".join(safe)}"')


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["css_string"] = _css_string
    environment.globals |= {"scope": scope, "wording": wording, "findings": findings, "headline": headline}
    environment.globals |= {"outcome": outcome, "titled_name": titled_name, "version": __version__}
    environment.globals |= {"MAX_JOINTS": MAX_JOINTS_IN_FULL, "MAX_LISTED": MAX_JOINTS_LISTED, "MAX_LOADS": MAX_LOADS}
    environment.globals |= {"GROUPS_GUIDE": groups.GUIDE, "ROWS_IN_A_TABLE": _ROWS_IN_A_TABLE}
    return environment.get_template("report.html")


def _methods(report: Report) -> list[tuple[CheckUsed, list[SettingUsed]]]:
    """The checks that apply to at least one joint, each with the settings that tell how it ran."""
    used = {result.check for joint in report.joints for result in joint.results if result.status != "not_applicable"}
    checks = report.rules.checks
    settings: dict[str, list[SettingUsed]] = {id: [] for id in checks if id in used}
    for setting in report.rules.settings:
        if setting.check in settings and _tells_how(setting, checks[setting.check]):
            settings[setting.check].append(setting)
    return [(checks[id], own) for id, own in settings.items()]


def _tells_how(setting: SettingUsed, check: CheckUsed) -> bool:
    if setting.tag or not setting.value or setting.name in ("enabled", "distributions"):
        return False
    return not (setting.name == "level" and check.chooses_level)


def _overrides(report: Report) -> dict[str, list[SettingUsed]]:
    by_joints: dict[str, list[SettingUsed]] = {}
    for setting in report.rules.settings:
        if setting.tag:
            by_joints.setdefault(setting.joints, []).append(setting)
    return by_joints


def _logo_address(logo: bytes | None) -> str:
    """The picture itself as an address, so that the report stays one file."""
    if logo is None:
        return ""
    kind = "png" if logo.startswith(b"\x89PNG") else "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(logo).decode()}"


def write_html(report: Report, path: Path) -> None:
    selection = Selection(report)
    not_passing = [(number, joint) for number, joint in selection.overview if joint.verdict != "pass"]
    advised = [(number, joint) for number, joint in selection.overview if wording.has_advice(joint)]

    def pages(joints: Iterable[tuple[int, JointReport]] = selection.listed) -> Iterator[JointPage]:
        return (JointPage(number, joint, report.rules, selection) for number, joint in joints)

    stream = _template().generate(
        report=report,
        about=report.project,
        ruleset=report.rules,
        input_files=[file for file in report.files if file.role not in ("ruleset", "plugin")],
        logo=_logo_address(report.rules.logo),
        selection=selection,
        abridged=selection.brief,
        not_passing=not_passing,
        advised=advised,
        most_findings=MAX_FINDINGS if selection.sampled else len(report.joints),
        pages=pages,
        methods=_methods(report),
        overrides=_overrides(report),
        claims=wording.claim_verdicts(report),
    )
    # A file's name can hold bytes that are no character.
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(stream)
