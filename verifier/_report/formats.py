"""Writes a report in a named format, whole or not at all. Each format is imported only when it is used."""

import os
from collections.abc import Callable
from pathlib import Path

from verifier._engine.assembling import project_behind
from verifier._errors import InputError, refusal, shown, suggest
from verifier._files import ensure_no_input, replacing
from verifier._plugins.discovery import Registry, discover
from verifier._results.report import Report

SUFFIXES = {".xlsx": "xlsx", ".json": "json", ".html": "html", ".xml": "junit", ".csv": "forces"}


def _json(report: Report, path: Path) -> None:
    from verifier._report.data import json_pieces, report_data

    with path.open("w", encoding="utf-8") as file:
        file.writelines(json_pieces(report_data(report)))


def _xlsx(report: Report, path: Path) -> None:
    from verifier._report.workbook import write_workbook

    write_workbook(report, path)


def _html(report: Report, path: Path) -> None:
    from verifier._report.html import write_html

    write_html(report, path)


def _junit(report: Report, path: Path) -> None:
    from verifier._report.junit import write_junit

    write_junit(report, path)


def _forces(report: Report, path: Path) -> None:
    from verifier._report.forces import write_forces

    write_forces(report, path)


_WRITERS: dict[str, Callable[[Report, Path], None]] = {
    "xlsx": _xlsx,
    "json": _json,
    "html": _html,
    "junit": _junit,
    "forces": _forces,
}


def ensure_known(format: str, registry: Registry) -> None:
    known = [*_WRITERS, *registry.writers]
    if format not in known:
        raise refusal("", f"{shown(format)} is not a report format. {suggest(format, known)}")


def _plugin_writer(format: str, report: Report, path: Path) -> Callable[[Report, Path], None]:
    """No code is loaded because a pickled report names its file."""
    project = project_behind(report)
    registry = project._registry if project else discover()
    ensure_known(format, registry)

    def guarded(report: Report, scratch: Path) -> None:
        try:
            registry.writers[format](report, scratch)
        except (InputError, OSError):
            raise
        except Exception as error:
            plugin = registry.owners["writer", format]
            raise refusal(path, f'the writer of plugin "{plugin}" failed: {type(error).__name__}: {error}') from error

    return guarded


def write_as(format: str, report: Report, path: Path) -> None:
    writer = _WRITERS.get(format) or _plugin_writer(format, report, path)
    ensure_no_input(format, path)
    with replacing(path, [file.path for file in report.files], named=format not in _WRITERS) as scratch:
        writer(report, scratch)


def write(report: Report, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write a report, whole or not at all, and never over one of its inputs.

    `format` is `xlsx`, `json`, `html`, `junit`, `forces` or a plugin's; by default the suffix decides.
    Raises `InputError` if the file cannot be written. A report that has been pickled has no `forces`, and knows the
    formats of installed plugins only.
    """
    target = Path(path)
    write_as(format or SUFFIXES.get(target.suffix.lower(), target.suffix.lstrip(".")), report, target)
