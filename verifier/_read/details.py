"""The keys of a plate that only make sense together: its stem, its shape, its slots and its held edges."""

from collections.abc import Collection, Iterator
from typing import Any

from verifier._model.joint import EDGES
from verifier._read.document import Record
from verifier._read.keys import DETAILS
from verifier._read.values import Values

_NEEDED = {"stem": ("thickness",), "shape": ("kind", "area"), "slot": ("kind", "along")}


def sound_details(record: Record, read: dict[str, Any], company: Collection[str], values: Values) -> dict[str, Any]:
    """The values that were `read` from a plate, less each detail that is at fault."""
    sound = dict(read)
    for detail, names in DETAILS.items():
        is_stated = record.places or not record.values.keys().isdisjoint(names.values())
        if is_stated and _is_at_fault(record, detail, read, company, values):
            sound = {name: value for name, value in sound.items() if name not in names.values()}
    if "held" in sound:
        sound["held"] = tuple(edge for edge in EDGES if edge in sound["held"])
    _note_conflicts(record, sound, values)
    return sound


def _is_at_fault(record: Record, detail: str, read: dict[str, Any], company: Collection[str], values: Values) -> bool:
    """Whether a detail has a problem, which is noted here, or a value that could not be read."""
    names = DETAILS[detail]
    stated = {key for key, flat in names.items() if flat in record.values and flat not in company}
    problems = [*_shadowed(record, detail, company), *_incomplete(detail, stated)]
    for problem in problems:
        values.fault(record, "", problem)
    return bool(problems) or any(names[key] not in read for key in stated)


def _note_conflicts(record: Record, sound: dict[str, Any], values: Values) -> None:
    for edge in sound.get("held", ()):
        if edge not in record.values and "edges" not in record.values:
            values.fault(record, "held", f'the {edge} edge is held, but not stated. Give its coordinate, or "none".')
    if sound.get("side") == "washer" and sound.keys() & {"held", "buckling_length", "stem_thickness", "shape_kind"}:
        values.fault(
            record, "side", "a washer carries no load, so it has no stem, shape, held edge or buckling_length."
        )


def _shadowed(record: Record, detail: str, company: Collection[str]) -> Iterator[str]:
    """A key inside a TOML table, which would be read as the company's field of its flat name."""
    if record.columns is not None or record.row:
        return
    for key, flat in DETAILS[detail].items():
        if flat in company and flat in (record.places or ()):
            yield f'the field "{flat}" shadows the {key} of a {detail}. Rename the field to use both.'


def _incomplete(detail: str, stated: set[str]) -> Iterator[str]:
    if not stated:
        return
    for key in _NEEDED[detail]:
        if key not in stated:
            yield f"its {detail} needs {key}. Add it."
    if detail == "stem" and ("x" in stated) == ("y" in stated):
        yield "a stem stands at one x or at one y. Give exactly one of them."
    if {"weld", "radius"} <= stated:
        yield "a stem is welded or rolled. Keep one of weld and radius."
