"""Makes the record of a run: the results JSON, and all that the results rest on."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from verifier._engine.assembling import project_behind
from verifier._engine.project import Project
from verifier._errors import refusal
from verifier._files import MAX_BYTES, write_bytes
from verifier._model.joint import Source
from verifier._plugins.discovery import Plugin
from verifier._report.data import json_pieces, report_data
from verifier._report.listings import ruleset_data
from verifier._results.report import Report
from verifier._rulesets.resolve import locate
from verifier._signoff.changes import PACKAGE
from verifier._signoff.hashing import code_hash, file_hash, fingerprint
from verifier._signoff.input_snapshot import joint_inputs
from verifier._signoff.stored import KIND, RECORD_FORMAT, Data, folder_of


def relative(path: Path, folder: Path) -> str:
    """The file's own name is kept even where it is a link, because its suffix and its neighbours count."""
    try:
        return Path(os.path.relpath(folder_of(path) / path.name, folder)).as_posix()
    except ValueError:
        raise refusal(path, "is on another drive than the record. Keep the record beside its inputs.") from None


def _installed_name(source: Source, project: Project) -> str | None:
    """The name of a ruleset or mapping that came with an installed package, which lies elsewhere on every machine."""
    registry = project._registry
    if source.role == "ruleset":
        kind = "ruleset"
        offered = registry.rulesets
    elif source.role == "load_mapping" or (source.role == "mapping" and "mapping_name" in project._options):
        kind = "mapping"
        offered = registry.mappings
    else:
        return None
    installed = {plugin.name for plugin in registry.plugins if not plugin.source}
    homes = [folder_of(path) for name, path in offered.items() if registry.owners[kind, name] in installed]
    path = folder_of(source.path) / source.path.name
    home = next((home for home in homes if path.is_relative_to(home)), None)
    return path.relative_to(home).with_suffix("").as_posix() if home else None


def _file(source: Source, project: Project, folder: Path) -> Data:
    name = _installed_name(source, project)
    place = {"installed": name} if name else {"path": relative(source.path, folder)}
    return {"role": source.role} | place | file_hash(source.data)


def _plugin_hash(plugin: Plugin) -> Data:
    """That of a company's plugin."""
    code = "" if plugin.package == PACKAGE else code_hash(plugin.module)
    return {"sha256": code} if code else {}


def _plugins(project: Project) -> list[Data]:
    """The installed ones, with the checks that each gave to this run. One from `--plugin` is among the files."""
    registry = project._registry
    checks = project._ruleset.checks
    return [
        {
            "name": plugin.name,
            "package": plugin.package,
            "version": plugin.version,
            "checks": [id for id, check in checks.items() if registry.owner_of(check) == plugin.name],
            **_plugin_hash(plugin),
        }
        for plugin in registry.plugins
        if not plugin.source
    ]


def _options(project: Project, folder: Path) -> Data:
    stated: dict[str, Any] = dict(project._options)
    options = {"ruleset_name": None, "ruleset_path": None, "ignore": list(stated.get("ignore", ()))}
    if "mapping_name" in stated:
        options["mapping_name"] = stated["mapping_name"]
    if (forced := stated.get("ruleset") or "").casefold() in map(str.casefold, project._registry.rulesets):
        return options | {"ruleset_name": forced}
    if forced:
        return options | {"ruleset_path": relative(locate(forced, Path(), project._registry), folder)}
    return options


def _without_folders(notes: Iterable[str], sources: Iterable[Source]) -> list[str]:
    """Notes and messages name a file as it was typed, which depends on the working folder."""
    plain = list(notes)
    for path in sorted((source.path for source in sources), key=lambda path: -len(str(path))):
        plain = [note.replace(str(path), path.name) for note in plain]
    return plain


def record_of(report: Report, folder: Path) -> Data:
    """The record as it would be read back from a file in `folder`."""
    project = project_behind(report)
    assert project, "a record needs the process that made the report"
    record: Data = {"kind": KIND, "format": RECORD_FORMAT, "fingerprint": ""} | report_data(report)
    joints = list(record.pop("joints"))
    messages = _without_folders((joint["message"] for joint in joints), project._all_sources)
    joints = [joint | {"message": message} for joint, message in zip(joints, messages, strict=True)]
    record |= {
        "format": RECORD_FORMAT,
        "notes": _without_folders(report.notes, project._all_sources),
        "plugins": _plugins(project),
        "files": [_file(source, project, folder) for source in project._all_sources],
        "options": _options(project, folder),
        "joints": joints,
        "resolved_ruleset": ruleset_data(project._ruleset),
        "inputs": [joint_inputs(joint, project._ruleset.fields) for joint in project._contents.joints],
    }
    plain: Data = json.loads(json.dumps(record))
    return plain | {"fingerprint": fingerprint(plain)}


def write_record(report: Report, path: Path) -> str:
    """Write the record, and return its fingerprint."""
    record = record_of(report, folder_of(path))
    content = "".join(json_pieces(record)).encode()
    # The margin leaves room for a checkout that adds a byte to each line.
    if len(content) + content.count(b"\n") > MAX_BYTES:
        raise refusal(path, f"would be larger than the limit of {MAX_BYTES // 10**6} MB. Record fewer joints in each.")
    write_bytes(path, content, [file.path for file in report.files])
    return str(record["fingerprint"])
