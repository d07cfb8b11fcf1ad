"""Adds the load cases of tables to the joints that they name, by their ids or by the locations that they serve."""

from collections.abc import Hashable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from attrs import Factory, define, evolve

from verifier._errors import MAX_SUGGESTIONS, Fault, Faults, InputError, Place, listing, refusal, shown, suggest
from verifier._model.geometry_faults import geometry_faults
from verifier._model.joint import JointSpec
from verifier._model.loads import Indices
from verifier._read.conventions import ENVELOPE, UNSIGNED, doubts_for
from verifier._read.corners import corner_counts, with_corners
from verifier._read.histories import as_history, step_faults, unused_name
from verifier._read.keys import Keys
from verifier._read.loads import MAX_ROWS, Stated, linked, with_forces_on_each
from verifier._read.ranges import with_both_ends
from verifier._read.sheets.load_columns import LoadRows, LoadSheet
from verifier._read.sheets.load_rows import read_load_rows
from verifier._read.sheets.mapping import read_mapping
from verifier._read.sheets.patterns import spelt
from verifier._read.sheets.table import Context
from verifier._read.table_files import TableFile, TableFiles
from verifier._read.validate import Contents

Key = TypeVar("Key", bound=Hashable)
MAX_HISTORIES = 100_000
"""On one joint. A table gives it one for each of its locations."""
MAX_LOADS = 100_000_000
"""From all tables of a run. A row counts once for each of its corners, on each joint that it serves."""


def add_tables(contents: Contents, tables: Sequence[TableFile], keys: Keys, ignore: Sequence[str]) -> Contents:
    """Raises `InputError` with the faults of all tables."""
    faults = Faults()
    joints = _Joints(contents.joints, faults)
    notes = list(contents.notes)
    earlier = TableFiles()
    for table in tables:
        context = Context(str(table.source.path), read_mapping(table.mapping, ignore), faults)
        if earlier.alike(table):
            faults.append(Fault(Place(context.file), "an earlier load table is the same as this. Name it once."))
            continue
        earlier.add(table)
        try:
            sheets = read_load_rows(table.source, context, keys)
        except InputError as error:
            if len(faults) >= Faults.MAX:
                raise
            faults += error.faults
            continue
        if sheets:
            joints.add_doubts(sheets)
            rows = LoadRows.joined([part for sheet in sheets for part in sheet.parts])
            del sheets
            loaded = joints.add(rows, table)
            context.notes.append(f"rows of loads: {len(rows.bolts):,}, on {loaded} of {len(contents.joints)} joints.")
            if table.repeats:
                context.notes.append(f"its rows are the steps of a history, which repeats {table.repeats:,.12g} times.")
        notes += context.named_notes()
    joints.link()
    if faults:
        raise InputError(faults)
    return evolve(contents, joints=tuple(map(_with_idle_locations, joints.joints)), notes=tuple(dict.fromkeys(notes)))


class _Joints:
    """The joints of a run, as the rows of one table after another are added to them."""

    def __init__(self, joints: Sequence[JointSpec], faults: list[Fault]) -> None:
        self.joints = list(joints)
        self.faults = faults
        self._gained: dict[int, _Gained] = {}
        self._loads = 0
        self.served: dict[str, dict[int, str]] = {}
        """For each name that a row may give, the number of each joint that takes the row, and its location there."""
        for number, joint in enumerate(joints):
            self.served.setdefault(spelt(joint.id), {})[number] = ""
            for location in joint.serves:
                self.served.setdefault(spelt(location), {})[number] = location

    def add(self, rows: LoadRows, table: TableFile) -> int:
        """Returns how many joints were given loads."""
        counts = corner_counts(rows.stated, rows.joints) + rows.stated.ranged
        shares: dict[int, dict[str, Indices]] = {}
        for name, own in _by_name(rows):
            if name not in self.served:
                self._refuse(rows, int(own[0]))
                continue
            self._count(int(counts[own].sum()) * len(self.served[name]), table)
            for number, location in self.served[name].items():
                shares.setdefault(number, {})[location] = own
        for number, by_location in shares.items():
            joint = self.joints[number]
            gained = self._gained.setdefault(number, _Gained(joint, self.faults, len(joint.loads)))
            if table.repeats is None:
                gained.add_rows(rows, by_location)
            else:
                gained.add_histories(rows, by_location, table)
        return len(shares)

    def _count(self, more: int, table: TableFile) -> None:
        self._loads += more
        if self._loads > MAX_LOADS:
            problem = f"with this table, the joints have more than the limit of {MAX_LOADS:,} loads in all."
            raise refusal(table.source.path, f"{problem} Keep fewer rows, or check the joints in several runs.")

    def link(self) -> None:
        """Give each joint what it has gained."""
        for number in list(self._gained):
            joint = self.joints[number]
            joint = evolve(joint, loads=linked(joint.loads, self._gained.pop(number).parts, self.faults))
            self.faults += geometry_faults(joint)
            self.joints[number] = joint

    def add_doubts(self, sheets: Sequence[LoadSheet]) -> None:
        for sheet in sheets:
            if not sheet.doubts:
                continue
            names = {name for part in sheet.parts for name in set(part.joints)}
            numbers = {number for name in names for number in self.served.get(spelt(name), ())}
            for number in numbers:
                joint = self.joints[number]
                doubts = (*joint.doubts, *doubts_for(joint.pattern.count, sheet.doubts))
                self.joints[number] = evolve(joint, doubts=doubts)

    def _refuse(self, rows: LoadRows, row: int) -> None:
        hint = "Add it to a joint's locations, check the file that holds it too, or delete its rows."
        name = rows.joints[row]
        # One number is no misspelling of another.
        if len(self.faults) < MAX_SUGGESTIONS and not name.isdigit():
            hint = suggest(name, (known for joint in self.joints for known in (joint.id, *joint.serves)), hint)
        self.faults.append(Fault(rows.stated.where(row, "joint"), f"there is no joint {shown(name)}. {hint}"))


def _with_idle_locations(joint: JointSpec) -> JointSpec:
    loaded = set(map(spelt, set(joint.loads.locations or ())))
    idle = [shown(location) for location in joint.serves if spelt(location) not in loaded]
    if not idle:
        return joint
    doubt = (
        f"No load table has a row for the location{'s' * (len(idle) > 1)} {listing(idle, 10)}. "
        "Name the table in a [[load_table]], add the rows, or correct locations."
    )
    if joint.place.cell:
        doubt += ' If that column means something else, leave it out with --ignore "Locations".'
    return evolve(joint, doubts=(*joint.doubts, doubt))


def _grouped(values: Sequence[Key], folded: dict[Key, Key]) -> tuple[list[Key], Indices]:
    """The distinct folded values in their order, and which of them each row has."""
    codes: dict[Key, int] = {}
    code_of = {value: codes.setdefault(fold, len(codes)) for value, fold in folded.items()}
    return list(codes), np.fromiter(map(code_of.__getitem__, values), np.intp, len(values))


def _by_name(rows: LoadRows) -> Iterator[tuple[str, Indices]]:
    names, codes = _grouped(rows.joints, {name: spelt(name) for name in dict.fromkeys(rows.joints)})
    order = np.argsort(codes, kind="stable")
    return zip(names, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=False)


def _at_locations(rows: LoadRows, by_location: dict[str, Indices]) -> Stated:
    own = np.concatenate(list(by_location.values()))
    stated = rows.stated
    if len(by_location) > 1 or len(own) < len(rows.bolts):
        stated = stated.taken(own)
    if any(by_location):
        locations = [location for location, numbers in by_location.items() for _ in range(len(numbers))]
        stated = evolve(stated, loads=evolve(stated.loads, locations=locations))
    return stated


@define
class _Gained:
    """The loads that tables give one joint. They are linked once, after the last table."""

    joint: JointSpec
    faults: list[Fault]
    count: int
    """Of all its loads so far, with its own."""
    parts: list[Stated] = Factory(list)
    histories: int = 0
    history_names: set[str] = Factory(set)

    def _keep(self, part: Stated) -> None:
        self.parts.append(part)
        self.count += len(part.loads)

    def add_rows(self, rows: LoadRows, by_location: dict[str, Indices]) -> None:
        faults = self.faults
        stated = _at_locations(rows, by_location)
        bolts = rows.bolts[np.concatenate(list(by_location.values()))]
        if not bolts.all():
            whole = stated.taken(np.flatnonzero(bolts == 0)) if bolts.any() else stated
            whole = with_corners(with_both_ends(whole, self.count + 1, faults), faults)
            self._keep(with_forces_on_each(whole, self.joint, faults))
        if bolts.any():
            self._keep(_own_forces(stated.taken(np.flatnonzero(bolts)), bolts[bolts > 0], self.joint, faults))

    def add_histories(self, rows: LoadRows, by_location: dict[str, Indices], table: TableFile) -> None:
        """The rows of each location are a history of their own."""
        assert table.repeats
        self.histories += len(by_location)
        if self.histories > MAX_HISTORIES:
            problem = f"it gives joint {shown(self.joint.id)} more than the limit of {MAX_HISTORIES:,} histories."
            raise refusal(table.source.path, f"{problem} Share its locations among several joints.")
        name = unused_name(table.source.path.stem, self.history_names)
        self.history_names.add(name.casefold())
        for location, own in by_location.items():
            self._keep(_history(rows, location, own, self.joint, name, table.repeats, self.faults))


def _history(
    rows: LoadRows, location: str, own: Indices, joint: JointSpec, name: str, repeats: float, faults: list[Fault]
) -> Stated:
    steps = _at_locations(rows, {location: own})
    bolts = rows.bolts[own]
    faults += step_faults(steps, rows.filled[own])
    broken = rows.after_blank[own] & (np.diff(own, prepend=own[0]) == 1)
    faults += steps.faults(broken, "", "the row above is empty. A history has no gaps: fill it in, or delete it.")
    if bolts.all():
        return as_history(_own_forces(steps, bolts, joint, faults), name, repeats, faults)
    faults += steps.faults(bolts > 0, "bolt", "other steps of this history load the whole joint. Use one way.")
    return with_forces_on_each(as_history(steps, name, repeats, faults), joint, faults)


def _cases(stated: Stated) -> Indices:
    """Which load each row belongs to. Rows of one name and location make one."""
    loads = stated.loads
    if loads.locations is None:
        return _grouped(loads.names, {name: name.casefold() for name in dict.fromkeys(loads.names)})[1]
    pairs = list(zip(loads.names, loads.locations, strict=True))
    return _grouped(pairs, {(name, place): (name.casefold(), place) for name, place in dict.fromkeys(pairs)})[1]


def _own_forces(stated: Stated, bolts: Indices, joint: JointSpec, faults: list[Fault]) -> Stated:
    """The loads that rows for single fasteners make up. A fastener that has no row stays unknown."""
    rows = stated.loads
    count = joint.pattern.count
    codes = _cases(stated)
    firsts = np.unique(codes, return_index=True)[1]
    if len(firsts) * count > MAX_ROWS:
        raise refusal(stated.where(0, ""), f"its loads × fasteners are more than the limit of {MAX_ROWS:,}. Split it.")
    again = np.ones(len(rows), dtype=bool)
    again[np.unique(codes * (bolts.max() + 1) + bolts, return_index=True)[1]] = False
    more = stated.more_than_forces()
    unlike = np.zeros(len(rows), dtype=bool)
    for column in (rows.levels, np.array(stated.cycles, dtype=object), *rows.fields.values()):
        unlike |= column != column[firsts[codes]]
    bounding = stated.marks & (UNSIGNED | ENVELOPE) != 0
    for wrong, key, message in (
        (bolts > count, "bolt", f"joint {shown(joint.id)} has {count} fasteners. Number them from 1, as its points."),
        (again, "bolt", "this load has a row for this fastener already. Give each load case its own name."),
        (more, "", "no check takes a moment, pressure or point on one fastener. If it does not matter, --ignore it."),
        (unlike, "", "this row differs in level, cycle or field from the first of its load. Make them agree."),
        (
            stated.ranged,
            "bolt",
            "a range is not taken on one fastener. Give both ends of the cycle, or use per_fastener.",
        ),
        (
            bounding,
            "bolt",
            "signs and envelopes are not tried on one fastener. Use per_fastener instead of this column.",
        ),
    ):
        faults += stated.faults(wrong, key, message)
    forces = np.full((len(firsts), count, 3), np.nan)
    forces[codes, np.minimum(bolts, count) - 1] = rows.components[:, :3]
    cases = stated.taken(firsts)
    return evolve(cases, loads=cases.loads.with_own(forces, joint.offsets()))
