"""From a joint record to a `JointSpec`, with every fault in it."""

import math
from collections.abc import Mapping
from functools import cache, partial
from typing import Any

from attrs import evolve

from verifier._errors import BadValueError, shown
from verifier._model.geometry_faults import geometry_faults
from verifier._model.joint import EDGES, JointSpec, Layer, Pattern, Section
from verifier._model.materials import Catalogue
from verifier._model.threads import Size
from verifier._read.conventions import doubts_for
from verifier._read.corners import with_corners
from verifier._read.details import sound_details
from verifier._read.document import LoadBlock, Record
from verifier._read.keys import MAX_FASTENERS, MAX_LAYERS, Keys, company_keys
from verifier._read.load_blocks import BlockLoads, block_loads
from verifier._read.loads import NO_LOADS, Stated, linked, stated_loads, with_forces_on_each
from verifier._read.names import Names
from verifier._read.values import Values
from verifier._terms.units import Unit, Units, find_unit

MAX_LOCATIONS = 1_000_000
_GRID = ("rows", "columns", "row_spacing", "column_spacing")
_FAR = dict(zip(EDGES, (-math.inf, math.inf, -math.inf, math.inf), strict=True))
_THREADED_ONLY = ("thread_length", "nut_height", "torque", "nut_factor", "threads", "torque_tolerance")


class JointBuilder:
    """Builds the joints of one file."""

    def __init__(self, keys: Keys, catalogue: Catalogue, values: Values) -> None:
        self.keys = keys
        self.values = values
        self._company_keys = {table: company_keys(keys, table) for table in ("joint", "plate")}
        self.names = Names(catalogue, values)
        self._display_units = cache(partial(_display_units, values.declared))
        self._blocks: dict[LoadBlock, BlockLoads | None] = {}

    def build(self, record: Record) -> JointSpec | None:
        """The joint, or None where a fault leaves too little of it to judge its geometry."""
        values = self.values
        values.used.clear()
        found = values.read(record, self.keys["joint"])
        fields = self._company_fields(found, "joint")
        size, grade = self.names.fastener_and_grade(record, found)
        points = self._points(record)
        own = [self.names.size(r, p.get("fastener")) for r, p in zip(record.under("point"), points, strict=True)]
        pattern = self._pattern(record, found, points)
        layers = self._layers(record)
        stated = self._stated_loads(record)
        loads = linked(NO_LOADS, [stated], values.faults)
        self._conflicts(record, found, size)
        if not (size and grade and pattern):
            if size and grade and (misfit := grade.misfit(size)):
                values.fault(record, "grade", misfit)
            return None
        if found.get("thread_length") == "full":
            found["thread_length"] = math.inf
        joint = JointSpec(
            id=found.pop("id", ""),
            size=size,
            sizes=tuple(other or size for other in own) or (size,) * pattern.count,
            grade=grade,
            pattern=pattern,
            layers=layers,
            loads=loads,
            units=self._display_units(tuple(unit for unit, _ in values.used.most_common()), size.inch),
            pivots={edge: found.pop(f"pivot_{edge}") for edge in EDGES if f"pivot_{edge}" in found},
            fields=fields,
            serves=_distinct(found.pop("locations", ())),
            doubts=doubts_for(pattern.count, record.doubts),
            place=record.where("id") if record.row else record.place,
            **found,
        )
        if len(joint.serves) > MAX_LOCATIONS:
            message = f"it has more than the limit of {MAX_LOCATIONS:,} locations. Share them among several joints."
            values.fault(record, "locations", message)
        if stated.per_fastener.any():
            on_each = with_forces_on_each(evolve(stated, loads=loads), joint, values.faults)
            joint = evolve(joint, loads=on_each.loads)
        values.faults.extend(geometry_faults(joint))
        return joint

    def _stated_loads(self, joint: Record) -> Stated:
        values = self.values
        if joint.block:
            if joint.block not in self._blocks:
                self._blocks[joint.block] = block_loads(joint.block, self.keys, values)
            if loads := self._blocks[joint.block]:
                return loads.of_joint(joint.block_rows, values)
        return with_corners(stated_loads(joint.under("load"), self.keys, values), values.faults)

    def _points(self, joint: Record) -> list[dict[str, Any]]:
        return [self.values.read(point, self.keys["point"]) for point in joint.under("point")]

    def _company_fields(self, stated: dict[str, Any], table: str) -> dict[str, Any]:
        """Take a company's fields out of `stated`, before any of them can be read as a built-in key."""
        return {key: stated.pop(key) for key in list(stated) if key in self._company_keys[table]}

    def _pattern(self, record: Record, found: dict[str, Any], points: list[dict[str, Any]]) -> Pattern | None:
        """The pattern, from keys that are taken out of `found`."""
        keys = (*_GRID, "count", "circle_diameter")
        given = {key: found.pop(key) for key in keys if key in found}
        if any(key in record.values and key not in given for key in keys) or any({"x", "y"} - {*p} for p in points):
            return None
        try:
            return _pattern(given, tuple((point["x"], point["y"]) for point in points))
        except BadValueError as error:
            self.values.fault(record, "", str(error))
            return None

    def _layers(self, joint: Record) -> tuple[Layer, ...]:
        records = joint.under("plate")
        if max(len(records), sum(len(record.under("section")) for record in records)) > MAX_LAYERS:
            message = f"it has more plates, or more sections, than the limit of {MAX_LAYERS}. Keep those that matter."
            self.values.fault(joint, "", message)
            return ()
        layers, names = [], set()
        for number, record in enumerate(records, 1):
            found = self.values.read(record, self.keys["plate"])
            fields = self._company_fields(found, "plate")
            found = sound_details(record, found, self._company_keys["plate"], self.values)
            found["name"] = found.get("name") or f"plate {number}"
            found["material"] = self.names.material(record, "material", found.get("material"), "material")
            found["edges"] = self._edges(record, found)
            found["sections"] = tuple(filter(None, map(self._section, record.under("section"))))
            for name in (found["name"], *(section.name for section in found["sections"])):
                if name.casefold() in names:
                    self.values.fault(record, "name", f"two parts of this joint are named {shown(name)}. Rename one.")
                names.add(name.casefold())
            if "thickness" in found:
                place = record.where().inside(f"plate {shown(found['name'])}") if record.row else record.place
                layers.append(Layer(fields=fields, place=place, **found))
        return tuple(layers)

    def _edges(self, record: Record, found: dict[str, Any]) -> dict[str, float]:
        stated = {edge: found.pop(edge) for edge in EDGES if edge in found}
        if "edges" in found:
            stated = dict.fromkeys(EDGES, "none") | stated
        if stated and ("edge_distance" in found or "width" in found):
            self.values.fault(record, "", "it has both edges and the short form, edge_distance and width. Keep one.")
        return {edge: _FAR[edge] if position == "none" else position for edge, position in stated.items()}

    def _section(self, record: Record) -> Section | None:
        found = self.values.read(record, self.keys["section"])
        if ("x" in record.values) == ("y" in record.values):
            self.values.fault(record, "", "a section lies at one x or at one y. Give exactly one of them.")
            return None
        if len(found.keys() & {"name", "depth", "x", "y"}) < 3:
            return None
        axis = int("y" in found)
        return Section(name=found["name"], axis=axis, position=found["xy"[axis]], depth=found["depth"])

    def _conflicts(self, record: Record, found: Mapping[str, Any], size: Size | None) -> None:
        if "preload" in found and "torque" in found:
            self.values.fault(record, "torque", "preload and torque both set the preload. Keep one.")
        if size and size.kind != "bolt":
            for key in _THREADED_ONLY:
                if key in found:
                    self.values.fault(record, key, f"a {size.kind} has no thread. Remove {key}.")
            if size.kind == "pin" and "preload" in found and found["preload"].amount:
                self.values.fault(record, "preload", "a pin clamps nothing. Remove the preload.")


def _display_units(declared: Mapping[str, str], used: tuple[Unit, ...], inch: bool) -> Units:
    """For each kind, the declared unit, or else the first of those that a joint `used`, the commonest first."""
    chosen: dict[str, Unit] = {unit.kind: unit for unit in reversed(used)}
    chosen |= {kind: unit for kind, name in declared.items() if (unit := find_unit(name, kind))}
    return Units.completed(chosen, inch)


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple({name.casefold(): name for name in names}.values())


def _pattern(given: dict[str, Any], points: tuple[tuple[float, float], ...]) -> Pattern:
    grid = [key for key in _GRID if key in given]
    count = given.get("count")
    if bool(points) + bool(grid) + ("circle_diameter" in given) > 1:
        raise BadValueError("it has more than one pattern. Keep one of: points, a grid of rows and columns, a circle.")
    rows, columns = given.get("rows", 1), given.get("columns", 1)
    if max(len(points), rows * columns) > MAX_FASTENERS:
        raise BadValueError(f"it has more fasteners than the limit of {MAX_FASTENERS}. Check a repeating part of it.")
    if points:
        pattern = Pattern(count=len(points), points=points)
    elif grid:
        for lines, spacing in (("rows", "row_spacing"), ("columns", "column_spacing")):
            if given.get(lines, 1) > 1 and spacing not in given:
                raise BadValueError(f"{given[lines]} {lines} need a {spacing}. Add it.")
            if spacing in given and lines not in given:
                raise BadValueError(f"{spacing} needs the number of {lines}. Add {lines}.")
        pattern = Pattern.grid(rows, columns, given.get("row_spacing"), given.get("column_spacing"))
    elif count:
        pattern = Pattern.counted(count, given.get("circle_diameter"))
    else:
        raise BadValueError("it has no pattern. Add count, or points, or rows and columns with their spacing.")
    if count not in (None, pattern.count):
        raise BadValueError(f"count is {count}, but the pattern has {pattern.count} fasteners. Correct one of them.")
    return pattern
