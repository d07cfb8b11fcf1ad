"""From the rows of all tables to the records of one file."""

from collections.abc import Iterable, Iterator, Sequence

from verifier._cells.grid import position
from verifier._errors import MAX_SUGGESTIONS, shown, suggest
from verifier._read.document import REPORTED, Claim, Document, Record, Register
from verifier._read.sheets.account import is_plain, note_reading
from verifier._read.sheets.doubts import Doubts
from verifier._read.sheets.headers import LINKS, Target
from verifier._read.sheets.parts import Part, with_fixed
from verifier._read.sheets.patterns import spelt
from verifier._read.sheets.rows import Row, Rows
from verifier._read.sheets.table import Context, FormSheet, Table
from verifier._read.values import Values

_ORDER = ("joint", "plate", "section", "point", "load", "load_table", "material", "grade", "waiver")


def _bounds_loads(load: Record) -> bool:
    return load.convention is not None and load.convention.marks != 0


class Assembly:
    """Adds the rows of one table after another to a document."""

    def __init__(self, document: Document, context: Context) -> None:
        self.document, self.context = document, context
        self.joints: dict[str, Record] = {}
        self._hints: dict[str, str] = {}
        self._own_plates: set[Record] = set()
        self._sound = True
        """False once a sheet of joints cannot be read, so that its joints are not called missing as well."""

    def add(self, tables: Sequence[Table]) -> None:
        with_loads = [table for table in tables if table.vocabulary.table == "load"]
        for table in sorted(tables, key=lambda table: _ORDER.index(table.vocabulary.table)):
            rows, name = Rows(table, self.context), table.vocabulary.table
            if not rows.has_columns():
                self._sound &= name != "joint"
            elif name == "joint":
                self._joints(rows)
            elif with_loads == [table] and self._add_block(rows):
                continue
            elif name in LINKS:
                self._children(rows, name)
            else:
                part = rows.parts[name, 0]
                self.document.root.children.setdefault(name, []).extend(rows.filled(r, part) for r in rows)
        # A row that bounds many loads leaves no one load for a claim to be about.
        claimed = {claim.joint for claim in self.document.claims}
        bounded = {name for name in claimed if any(map(_bounds_loads, self.joints[name].under("load")))}
        for claim in self.document.claims:
            if claim.joint in bounded:
                claim.load = None

    def _account(self, rows: Rows, joints: Iterable[str]) -> None:
        """Say how a table's loads were read, and pass its doubts on to these joints."""
        table = rows.table
        if table.components and not is_plain(table):
            note_reading(table, self.context)
        gathered = Doubts(table, self.context)
        gathered.look_at_rows(table, rows.plain)
        doubts = gathered.all()
        for name in joints:
            self.joints[name].doubts += doubts

    def _joints(self, rows: Rows) -> None:
        table = rows.table
        register = Register(table.sheet.name, table.header_row)
        self.document.registers.append(register)
        first_rows: dict[str, Row] = {}
        claims: list[Claim] = []
        for row in rows:
            if (name := rows.joint_named(row)) is None:
                self._sound &= rows.identity not in row.cells
                continue
            register.joints[row.number] = name
            load_part = rows.parts.get(("load", 0), Part())
            load: Record | None = rows.record(row, load_part)
            load = with_fixed(load, load_part) if load and load.values else None
            if name not in first_rows or not self._continues(rows, row, first_rows[name], load):
                joint = self._joint(rows, row)
                first_rows.setdefault(name, row)
                self.joints.setdefault(name, joint)
            else:
                joint = self.joints[name]
            if load:
                joint.children.setdefault("load", []).append(load)
            for claim in self._claims(rows, row, name):
                claim.load = len(joint.under("load")) - 1 if load else None
                claims.append(claim)
        self._keep_claims(claims)
        self._account(rows, first_rows)
        if isinstance(table.sheet, FormSheet):
            register.header_row = table.sheet.first_row
            register.joints = dict(enumerate(first_rows, register.header_row + 1))

    def _keep_claims(self, claims: list[Claim]) -> None:
        """A joint's only claim for a check is about the whole joint, even if it stands beside one of its loads."""
        by_check: dict[tuple[str, str], list[Claim]] = {}
        for claim in claims:
            by_check.setdefault((claim.joint, claim.check), []).append(claim)
        for same in by_check.values():
            if len(same) == 1:
                same[0].load = None
        self.document.claims += claims

    def _joint(self, rows: Rows, row: Row) -> Record:
        joint = rows.filled(row, rows.parts["joint", 0])
        self.document.root.children.setdefault("joint", []).append(joint)
        for (table, _), part in sorted(rows.parts.items()):
            if table == "plate" and (rows.record(row, part).values or "thickness" in part.fixed):
                joint.children.setdefault("plate", []).append(rows.filled(row, part))
                self._own_plates.add(joint)
        return joint

    def _continues(self, rows: Rows, row: Row, first: Row, load: Record | None) -> bool:
        """Whether a row adds a load to the joint of an earlier one. If not, validation finds a duplicate id."""
        origins = row.origins or {}
        own = [c for c in row.cells if rows.table.targets[c].table in ("joint", "plate") and c != rows.identity]
        typed = [column for column in own if column not in origins]
        if rows.identity not in origins and (load is None or (typed and "name" not in load.values)):
            return False
        for column in own:
            value, earlier = row.cells[column], first.cells.get(column)
            if REPORTED not in (value, earlier) and spelt(value) != spelt(earlier):
                message = f"duplicate id: row {first.number} describes this joint, and differs here."
                rows.fault(row.number, column, f"{message} Make them agree, or give each joint its own id.")
        return True

    def _claims(self, rows: Rows, row: Row, joint: str) -> list[Claim]:
        if ("claim", 0) not in rows.parts:
            return []
        record = rows.record(row, rows.parts["claim", 0])
        claims = []
        for check, raw in record.values.items():
            if raw is not REPORTED and (check not in (record.cells or {}) or rows.identity not in (row.origins or {})):
                place = record.where(check)
                at_row, column = position(place.cell)
                decimals = rows.sheet.decimals.get(column, {}).get(at_row)
                claims.append(Claim(joint, check, raw, place, decimals))
        return claims

    def _add_block(self, rows: Rows) -> bool:
        """Give the joints their loads from the file's only sheet of them, if it can be taken as one block."""
        if any(joint.under("load") for joint in self.joints.values()):
            return False
        ids = {name for name, served in self._served(rows.table).items() if served == {name: ""}}
        if (taken := rows.load_block(ids)) is None:
            return False
        block, indices = taken
        for name, own in indices.items():
            self.joints[name].block = block
            self.joints[name].block_rows = own
        self._account(rows, indices)
        return True

    def _children(self, rows: Rows, table: str) -> None:
        part = rows.parts[table, 0]
        named: dict[str, None] = {}
        has_claims = ("claim", 0) in rows.parts
        for row, name, location in self._linked(rows):
            joint = self.joints[name]
            named[name] = None
            parent = self._plate(rows, row, joint) if table == "section" else joint
            if table == "plate" and joint in self._own_plates:
                message = "this joint has plates in its own row too. Keep its whole stack in one place."
                rows.fault(row.number, rows.identity, message)
            elif parent:
                records = parent.children.setdefault(table, [])
                records.append(rows.filled(row, part))
                records[-1].location = location
                for claim in self._claims(rows, row, name) if has_claims else ():
                    claim.load, claim.plate = (len(records) - 1, None) if table == "load" else (None, len(records) - 1)
                    self.document.claims.append(claim)
        if table == "load":
            self._account(rows, named)

    def _served(self, table: Table) -> dict[str, dict[str, str]]:
        """For each name that a row may give, the joints that take the row, each with its location there or ""."""
        served = {name: {name: ""} for name in self.joints}
        key = Target("joint", "locations")
        if table.vocabulary.table != "load" or not table.vocabulary.is_recent(key):
            return served
        field = table.vocabulary.field(key)
        values = Values()
        for name, joint in self.joints.items():
            raw = joint.values.get("locations")
            for location in values.convert(raw, field) if raw is not None and values.fits(raw, field) else ():
                served.setdefault(spelt(location), {})[name] = location
        return served

    def _linked(self, rows: Rows) -> Iterator[tuple[Row, str, str]]:
        """Each row, with each joint that it belongs to and its location there."""
        served = self._served(rows.table)
        for row in rows:
            name = rows.joint_named(row)
            if name in served:
                for joint, location in served[name].items():
                    yield row, joint, location
            elif name is not None and self._sound:
                if name not in self._hints:
                    ids = (str(joint.values["id"]) for joint in self.joints.values())
                    hint = "Add it to the joints, or delete the row if it is a total or a remark."
                    self._hints[name] = suggest(name, ids, hint) if len(self._hints) < MAX_SUGGESTIONS else hint
                value = row.cells.get(rows.identity)
                typed = shown(value if isinstance(value, str) else name)
                rows.fault(row.number, rows.identity, f"there is no joint {typed}. {self._hints[name]}")

    def _plate(self, rows: Rows, row: Row, joint: Record) -> Record | None:
        column = rows.table.column_of(Target("link", "plate")) or 0
        plates = {spelt(p.values.get("name", f"plate {n}")): p for n, p in enumerate(joint.under("plate"), 1)}
        numbered = {str(number): plate for number, plate in enumerate(joint.under("plate"), 1)}
        name = spelt(row.cells.get(column, ""))
        plate = plates.get(name) or numbered.get(name)
        if plate is None and row.cells.get(column) is not REPORTED:
            rows.fault(row.number, column, f"this joint has no plate {shown(name)}. {suggest(name, plates)}")
        return plate
