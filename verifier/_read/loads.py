"""From load records to a joint's `Loads`."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from verifier._errors import MAX_SUGGESTIONS, Fault, Faults, Place, refusal, shown, suggest
from verifier._model.joint import JointSpec
from verifier._model.loads import COMPONENTS, FROM_ZERO, LEVELS, STATIC, Floats, Indices, Loads
from verifier._read.conventions import PER_FASTENER, Turn
from verifier._read.document import Record
from verifier._read.keys import Keys, company_keys
from verifier._read.values import Values

MAX_ROWS = 5_000_000
_SAME_NAME = " If such rows are single fasteners, stations or the bounds of an envelope, say so in a mapping instead."
_PAIRS = (("at_x", "at_y"), ("pressure", "pressure_diameter"))
_PAIRED = frozenset(key for pair in _PAIRS for key in pair)
AMOUNTS = frozenset((*COMPONENTS, "pressure"))
NO_LOADS = Loads.plain([], np.zeros((0, 6)))


@frozen(eq=False)
class Stated:
    """Loads that do not yet know of each other: a name may be blank, and `cycles` holds each `cycles_from` as text.

    `where` gives the place of a row's key, and `marks` holds each row's flags of `conventions.py`. `ranges` has the
    range of each component about its mean, where a table gives any.
    """

    loads: Loads
    cycles: Sequence[str]
    where: Callable[[int, str], Place]
    marks: NDArray[np.int8]
    ranges: Floats | None = None

    def taken(self, rows: Indices) -> "Stated":
        cycles = [self.cycles[row] for row in rows.tolist()]
        ranges = None if self.ranges is None else self.ranges[rows]
        where = self.where
        return Stated(
            self.loads.taken(rows), cycles, lambda row, key: where(int(rows[row]), key), self.marks[rows], ranges
        )

    @property
    def ranged(self) -> NDArray[np.bool_]:
        """Which rows have a range."""
        if self.ranges is None:
            return np.zeros(len(self.loads), dtype=bool)
        return np.asarray(self.ranges.any(axis=1))

    @property
    def per_fastener(self) -> NDArray[np.bool_]:
        """Which rows give the forces that each fastener takes."""
        return np.asarray(self.marks & PER_FASTENER != 0)

    def faults(self, wrong: NDArray[np.bool_], key: str, message: str) -> list[Fault]:
        return [Fault(self.where(row, key), message) for row in np.flatnonzero(wrong)[: Faults.MAX].tolist()]

    def more_than_forces(self) -> NDArray[np.bool_]:
        """Which rows have a moment, a pressure or a point."""
        loads = self.loads
        placed = ~np.isnan(loads.points[:, 0]) | (loads.points[:, 2] != 0)
        more: NDArray[np.bool_] = loads.components[:, 3:].any(axis=1) | loads.pressures.any(axis=1) | placed
        return more


def stated_loads(records: Sequence[Record], keys: Keys, values: Values, amounts: frozenset[str] = AMOUNTS) -> Stated:
    """Each load must state one of `amounts`. A field that is one of them is multiplied by the load's `scale`."""
    rows = values.read_alike(records, keys["load"])
    for record, row in zip(records, rows, strict=True):
        _check_complete(record, len(row) == len(record.values), amounts, values)
    used = set().union(*rows)
    # A company's fields are taken out first, so that none is read as the built-in key of its name.
    own = sorted(used & company_keys(keys, "load"))
    fields = {key: np.array([row.pop(key, None) for row in rows], dtype=object) for key in own}

    def columns(*wanted: tuple[str, float]) -> Any:
        table = np.empty((len(rows), len(wanted)))
        for number, (key, blank) in enumerate(wanted):
            table[:, number] = [row.get(key, blank) for row in rows] if key in used else blank
        return table

    scales = columns(("scale", 1.0))
    pressures = columns(("pressure", 0.0), ("pressure_diameter", 0.0))
    pressures[:, :1] *= scales
    for key in amounts.difference(AMOUNTS).intersection(fields):
        fields[key] = np.nan_to_num(fields[key].astype(float)) * scales[:, 0]
    loads = Loads(
        [row.get("name", "") for row in rows],
        turned(columns(*((key, 0.0) for key in COMPONENTS)) * scales, records),
        pressures,
        columns(("at_x", np.nan), ("at_y", np.nan), ("at_z", 0.0)),
        np.array([LEVELS.index(row.get("level", "")) for row in rows], dtype=np.int8),
        np.full(len(rows), STATIC, np.intp),
        fields,
        locations=_locations(records),
    )
    marks = np.array([record.convention.marks if record.convention else 0 for record in records], np.int8)
    marks[columns(("per_fastener", 0.0))[:, 0] != 0] |= PER_FASTENER
    return Stated(loads, [row.get("cycles_from", "") for row in rows], lambda row, key: records[row].where(key), marks)


def _locations(records: Sequence[Record]) -> list[str] | None:
    locations = [record.location for record in records]
    return locations if any(locations) else None


def _check_complete(record: Record, sound: bool, amounts: frozenset[str], values: Values) -> None:
    if sound and amounts.isdisjoint(record.values):
        values.fault(record, "", "this load has no force, moment or pressure. Give one (0 will do), or remove it.")
    if _PAIRED.isdisjoint(record.values):
        return
    for pair in _PAIRS:
        for stated, other in (pair, pair[::-1]):
            if stated in record.values and other not in record.values:
                values.fault(record, stated, f"{stated} needs {other}. Add it.")


def turned(components: Floats, records: Sequence[Record]) -> Floats:
    """From the sense and the axes of each record's table to ours."""
    rows_of: dict[Turn, list[int]] = {}
    for row, record in enumerate(records):
        if record.convention:
            rows_of.setdefault(record.convention.turn, []).append(row)
    for turn, rows in rows_of.items():
        components[rows] = turn.applied(components[rows])
    return components


def with_forces_on_each(stated: Stated, joint: JointSpec, faults: list[Fault]) -> Stated:
    """Put on each fastener the forces that were stated per fastener."""
    each = stated.per_fastener
    if not each.any():
        return stated
    if each.sum() * joint.pattern.count > MAX_ROWS:
        raise refusal(stated.where(0, ""), f"its loads × fasteners are more than the limit of {MAX_ROWS:,}. Split it.")
    message = "a load per fastener has only fx, fy and fz. Give a moment, pressure or point in a load on the joint."
    faults += stated.faults(each & stated.more_than_forces(), "", message)
    return evolve(stated, loads=stated.loads.on_each_fastener(np.flatnonzero(each), joint.offsets()))


def _at(name: str, location: str) -> str:
    return f"{name} at {location}" if location else name


def _named(loads: Loads, first: int) -> Loads:
    """With their full names, given that `first` loads of the joint come before them."""
    names = loads.names
    if "" in names:
        names = [name or f"load {number}" for number, name in enumerate(names, first + 1)]
    if loads.locations is not None:
        names = list(map(_at, names, loads.locations))
    return loads if names is loads.names else evolve(loads, names=names)


def linked(earlier: Loads, parts: Sequence[Stated], faults: list[Fault]) -> Loads:
    """A joint's loads with more after them, each with a name of its own and the row that it cycles from.

    A load may cycle from one of its own part, or of an earlier one.
    """
    firsts = list(itertools.accumulate((len(part.loads) for part in parts[:-1]), initial=len(earlier)))
    loads = Loads.joined([earlier, *map(_named, (part.loads for part in parts), firsts)])
    folded = list(map(str.casefold, loads.names))
    if len(set(folded)) == len(folded) and not any(any(part.cycles) for part in parts):
        return loads
    loads = evolve(loads, starts=loads.starts.copy())
    index = {name: number for number, name in enumerate(folded[: len(earlier)])}
    for part, first in zip(parts, firsts, strict=True):
        for number, name in enumerate(folded[first : first + len(part.loads)], first):
            if index.setdefault(name, number) != number:
                message = f"this joint has another load named {shown(loads.names[number])}. Give each its own name."
                place = part.where(number - first, "name")
                faults.append(Fault(place, message + _SAME_NAME * bool(place.cell)))
        _set_starts(loads, part, first, index, faults)
    return loads


def _set_starts(loads: Loads, part: Stated, first: int, index: dict[str, int], faults: list[Fault]) -> None:
    """Fill in the row that each load of a part cycles from. A name is looked for at the load's own location first."""
    starts = loads.starts
    hints: dict[str, str] = {}
    factored = LEVELS.index("factored")
    for number, name in ((n, name) for n, name in enumerate(part.cycles, first) if name):
        other = index.get(_at(name, loads.location(number) or "").casefold(), index.get(name.casefold()))
        if name.casefold() in ("zero", "0") and other in (None, number):
            starts[number] = FROM_ZERO
            continue
        if other is None:
            if name not in hints:
                known = ["zero", *itertools.islice(index, 20)]
                hints[name] = suggest(name, known) if len(hints) < MAX_SUGGESTIONS else "Name one."
            problem = f"this joint has no load {shown(name)}. {hints[name]}"
        elif other == number:
            problem = 'a load cannot cycle from itself. Name the other end of the cycle, or write "zero".'
        elif (loads.levels.item(other) == factored) != (loads.levels.item(number) == factored):
            problem = f"this load and {shown(name)} differ in level. Give both ends of a cycle the same one."
        else:
            starts[number] = other
            continue
        faults.append(Fault(part.where(number - first, "cycles_from"), problem))
