"""A joint file as TOML, laid out as a person would write it."""

from collections.abc import Iterator, Mapping
from typing import Any

from verifier._model.joint import EDGES
from verifier._read.document import Record
from verifier._read.keys import DETAILS, Keys, company_keys
from verifier._read.plain import Amount
from verifier._read.sheets.patterns import quoted
from verifier._terms.quantities import unmistakable
from verifier._terms.units import find_unit

_WIDTH = 120


def typeable(unit: str) -> str:
    return unit.replace("·", "*").replace("²", "2")


def inline(value: object) -> str:
    """A value on one line. The keys of a table stay bare, where `quoted` would quote them."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    return quoted(value)


def toml_text(root: Record, keys: Keys) -> str:
    return "\n".join(_Writer(root, keys).lines()).lstrip("\n") + "\n"


class _Writer:
    def __init__(self, root: Record, keys: Keys) -> None:
        self.root, self.keys = root, keys
        self.declared = {kind: str(unit) for record in root.under("units") for kind, unit in record.values.items()}

    def lines(self) -> Iterator[str]:
        root = self.root
        yield from _table("", self.values(root, "file"))
        for record in root.under("project"):
            yield from _table("[project]", record.values)
        if self.declared:
            yield from _table("[units]", {kind: typeable(unit) for kind, unit in self.declared.items()})
        for shelf in ("material", "grade"):
            for record in root.under(shelf):
                values = self.values(record, shelf)
                yield from _table(f"[{shelf}.{inline(values.pop('name'))}]", values)
        for record in root.under("load_table"):
            yield from _table("[[load_table]]", record.values)
        for joint in root.under("joint"):
            yield from _table("[[joint]]", self.joint(joint))
            for plate in joint.under("plate"):
                yield from _table("[[joint.plate]]", self.plate(plate))
            for load in joint.under("load"):
                yield from _table("[[joint.load]]", self.load(load))
        for waiver in root.under("waiver"):
            yield from _table("[[waiver]]", self.values(waiver, "waiver"))

    def values(self, record: Record, table: str) -> dict[str, Any]:
        return {key: self.value(value, self.keys[table][key].kind) for key, value in record.values.items()}

    def value(self, value: object, kind: str) -> object:
        if not isinstance(value, Amount):
            return value
        declared = find_unit(self.declared.get(kind.removesuffix("_change"), ""))
        if value.unit and not (declared and declared.name == value.unit):
            return unmistakable(value.number) + ("%" if value.unit == "%" else f" {typeable(value.unit)}")
        return int(value.number) if value.number.is_integer() else value.number

    def joint(self, record: Record) -> dict[str, Any]:
        values = self.values(record, "joint")
        if points := record.under("point"):
            values["points"] = [list(self.values(point, "point").values()) for point in points]
        if pivot := {edge: values.pop(f"pivot_{edge}") for edge in EDGES if f"pivot_{edge}" in values}:
            values["pivot"] = pivot
        return values

    def plate(self, record: Record) -> dict[str, Any]:
        values = self.values(record, "plate")
        if edges := {edge: values.pop(edge) for edge in EDGES if edge in values}:
            values["edges"] = edges
        company = company_keys(self.keys, "plate")
        for detail, names in DETAILS.items():
            stated = {key: flat for key, flat in names.items() if flat in values and flat not in company}
            if stated and detail not in values:
                values[detail] = {key: values.pop(flat) for key, flat in stated.items()}
        if sections := record.under("section"):
            values["sections"] = [self.values(section, "section") for section in sections]
        return values

    def load(self, record: Record) -> dict[str, Any]:
        values = self.values(record, "load")
        if at := [values.pop(f"at_{axis}") for axis in "xyz" if f"at_{axis}" in values]:
            values["at"] = at
        return values


def _table(heading: str, values: Mapping[str, object]) -> Iterator[str]:
    yield from ("", heading) if heading else ()
    for key, value in values.items():
        line = f"{key} = {inline(value)}"
        if len(line) > _WIDTH and isinstance(value, list):
            yield from (f"{key} = [", *(f"  {inline(item)}," for item in value), "]")
        else:
            yield line
