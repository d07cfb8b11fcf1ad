"""`verifier template` and `verifier convert`: write a joint file."""

import os
import re
from collections.abc import Iterable
from importlib import resources
from pathlib import Path
from typing import Any

import click

from verifier._cli.options import PATH, ensure_replaceable, force_option, loader_of, reading_options, ruleset_options
from verifier._errors import Fault, InputError, refusal
from verifier._files import write_bytes
from verifier._loader import Loader, keys_of
from verifier._model.joint import Source
from verifier._read.conventions import Convention
from verifier._read.document import Document, Record
from verifier._read.files import Reading, read_document
from verifier._read.plain import differences, plain_copy
from verifier._read.validate import Contents, validate
from verifier._report.joint_files.toml import inline, toml_text
from verifier._report.screen import Screen
from verifier._rulesets.ruleset import Ruleset


def _check_target(target: Path, force: bool, inputs: list[Path]) -> None:
    if target.suffix.lower() not in (".toml", ".xlsx"):
        raise refusal(target, "the name of a joint file to write must end in .toml or .xlsx.")
    ensure_replaceable(target, force, inputs)


def _seen_from(target: Path, reference: str, folder: Path, names: Iterable[str] = ()) -> str:
    """One of the built-in `names`, or a path as a file at `target` must write it."""
    if reference.casefold() in map(str.casefold, names) or Path(reference).is_absolute():
        return reference
    path = os.path.realpath(folder / reference.replace("\\", "/"))
    try:
        return Path(os.path.relpath(path, os.path.realpath(target.parent))).as_posix()
    except ValueError:  # on another drive
        return path


def _written(root: Record, target: Path, ruleset: Ruleset, loader: Loader, full: bool = False) -> bytes:
    if target.suffix.lower() == ".toml":
        return toml_text(root, keys_of(ruleset)).encode()
    from verifier._report.joint_files.workbook import workbook_bytes

    return workbook_bytes(root, keys_of(ruleset), ruleset.catalogue, list(loader.registry.rulesets), full)


def _reread(data: bytes, name: Path, ruleset: Ruleset) -> Record:
    keys = keys_of(ruleset)
    document = read_document(Source(name, "joints", data), Reading(lambda _: keys))
    validate([document], keys, ruleset.catalogue, need_joints=False)
    return plain_copy(document.root, keys)


@click.command()
@click.argument("target", metavar="OUT", type=PATH)
@ruleset_options
@force_option
def template(target: Path, force: bool, **options: Any) -> int:
    """Write a starter that passes, as OUT.xlsx or OUT.toml.

    With --ruleset, the file names that ruleset, and a workbook has columns for its company fields.
    """
    loader = loader_of(options | {"mapping": None, "ignore": ()})
    ruleset = loader.ruleset(None, Path())
    inputs = loader.input_paths(ruleset)
    _check_target(target, force, inputs)
    text = resources.files("verifier._report.joint_files").joinpath("starter.toml").read_text(encoding="utf-8")
    if loader.forced:
        text = text.replace('"shigley"', inline(_seen_from(target, loader.forced, Path(), loader.registry.rulesets)))
    data = text.replace("THIS-FILE", re.sub(r"[^\w. -]", "_", target.name)).encode()
    if target.suffix.lower() == ".xlsx":
        keys = keys_of(ruleset)
        starter = read_document(Source(Path("starter.toml"), "joints", data), Reading(lambda _: keys))
        data = _written(plain_copy(starter.root, keys), target, ruleset, loader, full=True)
    write_bytes(target, data, inputs)
    Screen().line(f"Wrote {target}. Put your joints in it, then run: verifier check {target}")
    return 0


@click.command()
@click.argument("source", metavar="IN", type=PATH)
@click.argument("target", metavar="OUT", type=PATH)
@reading_options
@force_option
def convert(source: Path, target: Path, force: bool, **options: Any) -> int:
    """Write the joint file IN again as OUT.xlsx or OUT.toml.

    The result is read back and compared with IN before it is saved.
    """
    loader = loader_of(options)
    [document], ruleset = loader.documents([source])
    _refuse_reinterpretation(document, validate([document], keys_of(ruleset), ruleset.catalogue, need_joints=False))
    inputs = loader.input_paths(ruleset)
    _check_target(target, force, inputs)
    root = plain_copy(document.root, keys_of(ruleset))
    _move_paths(root, source, target, loader)
    data = _written(root, target, ruleset, loader)
    _refuse_loss(root, data, target, ruleset)
    write_bytes(target, data, inputs)
    screen = Screen()
    for note in (*document.notes, *_not_kept(loader.sources[-1], bool(document.claims))):
        screen.line(f"Note: {note}")
    screen.line(f"Wrote {target}")
    return 0


def _refuse_reinterpretation(document: Document, contents: Contents) -> None:
    """In the new file, loads would stand without the signs that put them in doubt, or the mapping that turns them."""
    root = document.root
    faults = [Fault(root.place, doubt) for joint in contents.joints for doubt in joint.doubts]
    loads = (load for joint in root.under("joint") for load in joint.under("load"))
    if any(load.convention not in (None, Convention()) for load in loads):
        message = (
            "the mapping's [loads] turns or multiplies these loads, which a joint file cannot hold. "
            "Keep them in a file of their own, and name that in a [[load_table]]."
        )
        faults.append(Fault(root.place, message))
    if faults:
        raise InputError(faults)


def _move_paths(root: Record, source: Path, target: Path, loader: Loader) -> None:
    """Write the ruleset, load tables and mappings that a file names as they are seen from the target's folder."""
    registry = loader.registry
    if loader.forced:
        root.values["ruleset"] = _seen_from(target, loader.forced, Path(), registry.rulesets)
    elif "ruleset" in root.values:
        root.values["ruleset"] = _seen_from(target, str(root.values["ruleset"]), source.parent, registry.rulesets)
    for table in root.under("load_table"):
        values = table.values
        values["file"] = _seen_from(target, str(values["file"]), source.parent)
        if "mapping" in values:
            values["mapping"] = _seen_from(target, str(values["mapping"]), source.parent, registry.mappings)
        elif loader.mapping:
            given = loader.mapping[0]
            values["mapping"] = given.name or _seen_from(target, str(given.source.path), Path())


def _refuse_loss(root: Record, data: bytes, target: Path, ruleset: Ruleset) -> None:
    remedy = f"{target.name} could not hold this as it stands, so nothing was written."
    try:
        lost = list(differences(root, _reread(data, target, ruleset)))
    except InputError as error:
        raise InputError(
            [Fault(root.place, f"{remedy} It would be refused for these faults:"), *error.faults]
        ) from None
    if lost:
        raise InputError(Fault(record.where(key), f"{remedy} Write it another way.") for record, key in lost)


def _not_kept(source: Source, claims: bool) -> list[str]:
    notes = []
    suffix = source.path.suffix.lower()
    if suffix == ".toml" and re.search(rb"(?m)^(?:[^\"'#\n]|\"[^\"\n]*\"|'[^'\n]*')*#", source.data):
        notes.append(f"The comments in {source.path.name} are not carried over.")
    elif suffix.startswith((".xls", ".ods")):
        notes.append(
            "Values are carried over; formulas, formatting, comments and whatever is listed as unused are not."
        )
    return notes + (["The claimed factors are not carried over."] if claims else [])
