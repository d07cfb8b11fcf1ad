"""`verifier diff`: two designs side by side."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from verifier import _api
from verifier._cli.options import PATH, date_of, date_option, loader_of, project_of, reading_options, registry_of
from verifier._cli.sections import section
from verifier._errors import refusal
from verifier._files import read_bytes, same_file
from verifier._report.screen import Screen
from verifier._report.wording import STATUS
from verifier._signoff.diff import FAILS, UNJUDGED, WORSE, Diff, compare
from verifier._signoff.record import record_of
from verifier._signoff.stored import KIND, Data, Stored, folder_of, read_record


def _mended(changed: Diff) -> str:
    """A failure that went away is no good news if the rules gave way."""
    said = ""
    if count := changed.mended_by_rules:
        said += f" A loosened rule turns {count} fail{'s' * (count > 1)} into a pass."
    if count := changed.mended_in_doubt:
        said += (
            f" The rules changed with the design, so a loosened rule may have ended {count} fail{'s' * (count > 1)}."
        )
    return said


def _is_record(path: Path, options: dict[str, Any]) -> bool:
    content = read_bytes(path)
    if path.suffix.lower() == ".json" and ".json" not in registry_of(options).readers:
        return True
    return content.lstrip().startswith(b"{") and KIND.encode() in content


def _stored_side(files: Sequence[Path], options: dict[str, Any]) -> Stored | None:
    """The record that one side of a comparison is, or None for joint files."""
    records = [path for path in files if _is_record(path, options)]
    if not records:
        return None
    if len(files) > 1:
        raise refusal(records[0], "is a whole project already. Name either one record or joint files for each side.")
    record = read_record(records[0])
    if not record.intact:
        raise refusal(records[0], "was altered after it was written. `verifier verify` shows how; restore it.")
    return record


def _still_loose(tables: list[Path], reading: dict[str, Any]) -> list[Path]:
    """Without the tables that a joint file has since come to name itself."""
    loader = loader_of(reading | {"loads": tables})
    loader.documents(reading["files"])
    return [path for path in tables if not any(same_file(path, named.source.path) for named in loader.named_tables)]


def _read_as_recorded(reading: dict[str, Any], record: Stored, screen: Screen) -> dict[str, Any]:
    """A record's own joint files are read with its options, except those that are given again."""
    recorded = record.reading()
    if {os.path.realpath(path) for path in recorded["files"]} - set(map(os.path.realpath, reading["files"])):
        return reading
    taken = {key: value for key, value in recorded.items() if value and not reading[key]}
    if "loads" in taken:
        taken["loads"] = _still_loose([path for path in taken["loads"] if path.exists()], reading | taken)
    taken = {key: value for key, value in taken.items() if value}
    if taken:
        screen.line(f"As in {record.path}, the joint files are read with its --{', --'.join(taken)}.")
        screen.line()
    return reading | taken


def _side(reading: dict[str, Any], record: Stored | None, other: Stored | None, screen: Screen) -> Data:
    """A record as it is stored, or that of joint files as they are checked now."""
    if record:
        return record.data
    if other:
        reading = _read_as_recorded(reading, other, screen)
    return record_of(_api.verify(project_of(reading), date=date_of(reading)), folder_of(reading["files"][0]))


def _sides(options: dict[str, Any], screen: Screen) -> tuple[Data, Data]:
    new_reading = options | {"files": options["new"]}
    old_reading = options | {
        "files": (options["old"], *options["old_files"]),
        "loads": options["old_loads"] or options["loads"],
        "mapping": options["old_mapping"] or options["mapping"],
    }
    old = _stored_side(old_reading["files"], options)
    new = _stored_side(new_reading["files"], options)
    if old and (options["old_loads"] or options["old_mapping"]):
        raise click.UsageError("A record has its own load tables. --old-loads and --old-mapping are for joint files.")
    if old and new and (options["ruleset"] or options["date"] or options["loads"]):
        message = "A record has its own ruleset, date and loads. --ruleset, --date and --loads are for joint files."
        raise click.UsageError(message)
    return _side(old_reading, old, new, screen), _side(new_reading, new, old, screen)


@click.command()
@click.argument("old", type=PATH)
@click.argument("new", nargs=-1, required=True, type=PATH)
@click.option("--old", "old_files", multiple=True, type=PATH, metavar="FILE", help="A further joint file of OLD.")
@click.option("--loads", multiple=True, type=PATH, metavar="TABLE", help="Add load cases to each side's joint files.")
@click.option("--old-loads", multiple=True, type=PATH, metavar="TABLE", help="For OLD, in place of --loads.")
@reading_options
@click.option("--old-mapping", metavar="NAME_OR_PATH", help="For OLD, in place of --mapping.")
@date_option
def diff(**options: Any) -> int:
    """Compare two designs, each a record or joint files.

    Exit 1 if a check newly fails, is no longer evaluated, has become advice or is eased by a loosened rule, or if a
    mode is newly declared as checked elsewhere.
    """
    screen = Screen()
    old, new = _sides(options, screen)
    changed = compare(old, new)
    colours = dict.fromkeys(WORSE, "WAIVED") | {FAILS: "FAIL", UNJUDGED: "INCOMPLETE"}
    for heading, lines in changed.sections.items():
        section(screen, heading, lines, colours.get(heading, ""))
    verdicts = " -> ".join(dict.fromkeys(STATUS[side["verdict"]] for side in (old, new)))
    if changed.worse:
        counts = [f"{len(changed.sections[h])} {h.lower()}" for h in WORSE if h in changed.sections]
        screen.line(f"WORSE  {', '.join(counts)}.{_mended(changed)} Verdict: {verdicts}.", "FAIL")
        return 1
    said = "No check newly fails or is no longer evaluated" if changed.sections else "No differences"
    screen.line(f"{said}.{_mended(changed)} Verdict: {verdicts}.")
    return 0
