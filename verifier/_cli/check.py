"""`verifier check`: the main job."""

import sys
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import click
from attrs import evolve

from verifier._api import run
from verifier._cli import guarded
from verifier._cli.options import (
    PATH,
    date_of,
    date_option,
    input_options,
    json_option,
    only_json,
    project_of,
    together,
    worker_options,
    workers_of,
)
from verifier._cli.progress import working
from verifier._engine.project import Project
from verifier._errors import refusal
from verifier._files import ensure_no_input, ensure_writable, same_file
from verifier._report.data import json_pieces, report_data
from verifier._report.formats import ensure_known, write_as
from verifier._report.screen import Screen, printable_text
from verifier._report.terminal import show_report
from verifier._results.report import Report, WriterOptions
from verifier._workers.jobs import total_effort

check_options = together(
    input_options,
    click.option(
        "-o", "--output", type=PATH, metavar="OUT.xlsx", help="The workbook. Default: FILE.compliance.xlsx here."
    ),
    click.option("--no-workbook", is_flag=True, help="Write no workbook."),
    click.option(
        "--paper",
        type=click.Choice(["a4", "letter"], False),
        help="Default for the workbook: letter for inches, else a4.",
    ),
    click.option("--all-working", is_flag=True, help="Show every check's working, however many joints there are."),
    json_option,
    click.option("--junit", type=PATH, metavar="PATH", help="Write JUnit XML for a CI dashboard."),
    click.option("--html", type=PATH, metavar="PATH", help="Write a calculation report as one HTML file."),
    click.option("--forces", type=PATH, metavar="OUT.csv", help="Write every fastener's forces and factors by load."),
    click.option("--record", type=PATH, metavar="PATH", help="Write a record to sign, verify and compare."),
    click.option(
        "--report", "reports", type=(str, PATH), multiple=True, metavar="FORMAT PATH", help="Write a plugin's format."
    ),
    date_option,
    worker_options,
    click.option("-v", "--verbose", is_flag=True, help="List every result and assumption."),
)


def reports_asked(options: Mapping[str, Any]) -> list[tuple[str, Path]]:
    """Each format with its path, but for the record. After a usage error, any option may be None."""
    wanted: list[tuple[str, Path]] = list(options["reports"] or ())
    if options["output"]:
        wanted.append(("xlsx", options["output"]))
    elif options["files"] and not options["no_workbook"]:
        wanted.append(("xlsx", Path(f"{options['files'][0].stem}.compliance.xlsx")))
    if options["json_path"] and not only_json(options["json_path"]):
        wanted.append(("json", options["json_path"]))
    wanted += [(format, options[format]) for format in ("junit", "html", "forces") if options[format]]
    return wanted


def outputs_of(options: dict[str, Any], project: Project) -> list[tuple[str, Path]]:
    """The reports to write, by format. A target that cannot be written is refused before the work starts."""
    if options["no_workbook"] and options["output"]:
        raise click.UsageError("-o names a workbook, and --no-workbook asks for none. Keep one.")
    wanted = reports_asked(options)
    for format, _ in wanted:
        ensure_known(format, project._registry)
    if options["record"]:
        wanted.insert(0, ("record", options["record"]))
    for number, (format, path) in enumerate(wanted):
        if str(path) == "-":
            raise click.UsageError(f"Only --json prints to standard output. Give the {format} a file name.")
        ensure_writable(path, project._input_paths)
        ensure_no_input(format, path)
        if format == "xlsx" and path.suffix.lower() != ".xlsx":
            raise refusal(path, "a workbook's name must end in .xlsx, or Excel will not open it.")
        if any(same_file(path, other) for _, other in wanted[:number]):
            raise refusal(path, "is named for two outputs. Give each its own name.")
    return wanted


def verified(options: dict[str, Any], project: Project) -> Report:
    with workers_of(options, project) as workers, working("Checking", total_effort(project)) as advance:
        report = run(project, date_of(options), workers, options["all_working"], advance)
    if not only_json(options["json_path"]):
        with working("Looking for what would pass"):
            for joint in report.joints:
                _ = joint.remedy  # It runs the checks, and what a plugin prints must not land among the verdicts.
    if options["debug"]:
        for trace in dict.fromkeys(r.traceback for joint in report.joints for r in joint.results if r.traceback):
            print(trace, file=sys.stderr)
    return report


def _record(report: Report, path: Path) -> str:
    """Write the record and return its fingerprint. Signatures of the one that it replaces are named, not deleted."""
    from verifier._signoff.record import write_record
    from verifier._signoff.signatures import signature_files

    signed = [signature.name for signature in signature_files(path)]
    before = path.read_bytes().replace(b"\r\n", b"\n") if signed and path.exists() else None
    fingerprint = write_record(report, path)
    if before is not None and before != path.read_bytes():
        warning = f"warning: {path} has changed, so these signatures are stale: {', '.join(signed)}."
        print(printable_text(f"{warning} Sign again, or delete them."), file=sys.stderr)
    return fingerprint


def write_outputs(options: dict[str, Any], report: Report, outputs: list[tuple[str, Path]]) -> None:
    """The record goes first, so that no report carries the fingerprint of one that could not be written."""
    record = dict(outputs).get("record")
    asked = WriterOptions(
        fingerprint=_record(report, record) if record else "",
        all_working=options["all_working"],
        paper=options["paper"],
    )
    for format, path in outputs:
        if format != "record":
            with working(f"Writing the {format} report"):
                write_as(format, evolve(report, options=asked), path)


@click.command()
@check_options
@click.option("--watch", is_flag=True, help="Check again each time that an input is saved, until Ctrl-C.")
def check(**options: Any) -> int:
    """Check the joints in FILES, and write the compliance workbook."""
    if not options["watch"]:
        return _check(options)
    if only_json(options["json_path"]):
        raise click.UsageError("--watch would print one JSON document after another. Give --json a file name.")
    from verifier._cli.leftovers import withdraw
    from verifier._cli.watch import watch

    job = partial(guarded, partial(_check, options), options["debug"], partial(withdraw, options))
    outputs = [path for _, path in reports_asked(options)]
    if options["record"]:
        outputs.append(options["record"])
    return watch(job, [*options["files"], *options["loads"], *options["plugins"]], outputs)


def _check(options: dict[str, Any]) -> int:
    project = project_of(options)
    outputs = outputs_of(options, project)
    report = verified(options, project)
    write_outputs(options, report, outputs)
    if only_json(options["json_path"]):
        sys.stdout.writelines(json_pieces(report_data(report)))
    else:
        screen = Screen()
        show_report(screen, report, options["verbose"])
        for _, path in outputs:
            screen.line(f"Wrote {path}")
    return report.exit_code
