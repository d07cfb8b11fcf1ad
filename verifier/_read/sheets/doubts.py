"""What leaves the reading of a table's loads in doubt. Each doubt says what was seen, and the line that ends it."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from verifier._cells.grid import Cell, Cells, FormattedNumber
from verifier._errors import shown
from verifier._model.loads import COMPONENTS
from verifier._read.conventions import SEVERAL_FASTENERS, Doubt
from verifier._read.sheets import signs
from verifier._read.sheets.amount_doubts import amount_doubts, fixed_elsewhere, fixed_heading
from verifier._read.sheets.column_doubts import NO, column_doubts, fastener_counts, number_in
from verifier._read.sheets.compound import real_column
from verifier._read.sheets.headers import Target, splits, squash
from verifier._read.sheets.load_rules import NO_RULES
from verifier._read.sheets.patterns import quoted
from verifier._read.sheets.signs import words
from verifier._read.sheets.table import Context, FormSheet, Table

_SENSE = (
    'Under [loads] in a mapping, add sense = "reactions" to reverse the forces, or sense = "applied" if they act on '
    'the joint. If the table\'s +Z points into the support, add axes = { x = "+X", z = "-Z" } too.'
)
_EXTEND = "In a mapping that extends it, state under [loads]"
_MAX_CAPTION = 30
_MAX_LISTED = 20
_MOSTLY = 10
"""Summed over the supports, a weight's vertical reaction is at least this many times any other."""
_NO_SIGN = "suggests loads without a sign. Under [loads] in a mapping, add"
_AXES = (
    "Under [loads] in a mapping, name the table's axis that runs along the bolts as z, such as "
    'axes = { x = "+X", z = "+Y" }, and map each column to the key of its own letter.'
)


class Doubts:
    """Gathers the signs in one table. The rows of a long file may come in several pieces."""

    def __init__(self, table: Table, context: Context) -> None:
        self.table = table
        self.context = context
        self.rules = table.choice.rules if table.choice else NO_RULES
        self.of_loads = table.vocabulary.table == "load"
        self.names = self._chosen("name") or [c for c, t in table.targets.items() if t == Target("load", "name")]
        self.watched = list(dict.fromkeys([*table.unused, *self.names, *self._chosen("envelope", "unsigned", "keep")]))
        self._telling: dict[int, dict[str, str]] = {column: {} for column in self.watched}
        """Of each watched column, the cells that may mark a spectrum or a bound: as words, and as typed."""
        self._flags = [c for c in self._chosen("unsigned") if signs.REVERSIBLE.search(words(self._header(c)))]
        """Columns such as "Reversible", in which anything but a no is a mark."""
        self._of_columns: dict[str, None] = {}

    def _chosen(self, *keys: str) -> list[int]:
        return self.table.choice.columns_of(*keys) if self.table.choice else []

    def look_at(self, column: int, values: Iterable[str]) -> None:
        """Take in a watched column's cells in rows that are read as single, signed loads."""
        values = list(values)
        if column in self._flags:
            self._telling[column] |= {words(value): value for value in values if words(value) not in (*NO, "")}
        whole = "\n".join(values).casefold()
        stems = [stem for stem in signs.STEMS if stem in whole]
        for value in dict.fromkeys(values) if stems else ():
            if any(stem in value.casefold() for stem in stems):
                self._telling[column].setdefault(words(value), value)

    def look_at_rows(self, table: Table, rows: Sequence[int]) -> None:
        """Take in a piece of the table, and those of its rows that are read as single, signed loads."""
        cells = table.sheet.rows
        for column in self.watched:
            self.look_at(column, [value for row in rows if isinstance(value := cells[row].get(column), str)])
        if table is not self.table:
            self.table.titles += [text for text in table.titles if text not in self.table.titles]
        self._of_columns |= dict.fromkeys([*column_doubts(table, self.rules), *amount_doubts(table, self.context)])

    def all(self) -> tuple[Doubt, ...]:
        texts = [*self._of_columns, *self._idle_values(), *fixed_elsewhere(self.table, self.context)]
        shared: list[Doubt] = []
        if self.table.components:
            texts += [*self._sense(), *self._axes(), *self._other_export(), *self._unsigned(), *self._envelope()]
            shared += self._per_fastener()
        source = Path(self.context.file).name
        if self.table.sheet.name:
            source += f', sheet "{self.table.sheet.name}"'
        return tuple(doubt._replace(text=f"In {source}, {doubt.text}") for doubt in (*map(Doubt, texts), *shared))

    def _header(self, column: int | None) -> str:
        return str(self.table.headers.get(column or 0, ""))

    def _force_headers(self) -> list[str]:
        return [self._header(column) for column in self.table.components.values()]

    def _joint_header(self) -> list[str]:
        """In a table of loads, what its rows are about."""
        return [self._header(self.table.column_of(self.table.identity))] if self.of_loads else []

    def _over(self) -> list[str]:
        """The titles and remarks, and for a table of loads the name of its sheet."""
        return [*self.table.titles, self.table.sheet.name] if self.of_loads else self.table.titles

    def _caption(self, key: str) -> str:
        """The text that stands directly over a component's header."""
        table = self.table
        captions = table.sheet.filled(table.heading[0] - 1)
        column = real_column(table.components.get(key, 0))
        spans_sheet = captions.get(min(table.headers)) == captions.get(column)
        return "" if spans_sheet else str(captions.get(column, ""))

    def _weights(self) -> list[tuple[float, ...]]:
        """In a table of loads with all three forces, those of each row that is named as the structure's weight."""
        table = self.table
        columns = [table.components.get(key, 0) for key in ("fx", "fy", "fz")]
        if not self.of_loads or 0 in columns or any(table.columns[column].sign < 0 for column in columns):
            return []
        return [tuple(number_in(cells.get(c, "")) or 0.0 for c in columns) for cells in self._weight_rows]

    @cached_property
    def _weight_rows(self) -> list[Cells]:
        rows = self.table.sheet.rows.values()
        names = {cells.get(column) for column in self.names for cells in rows}
        weights = {name for name in names if signs.WEIGHT.search(str(name).casefold())}
        return [cells for cells in rows if not weights.isdisjoint(map(cells.get, self.names))] if weights else []

    def _weight_pulls(self) -> bool:
        """Weight pulls on a hanger too, but there another load seldom pushes harder."""
        pulls = [fz for fx, fy, fz in self._weights() if fz > max(abs(fx), abs(fy))]
        if not pulls:
            return False
        column = self.table.components["fz"]
        return any((number_in(cells.get(column, "")) or 0.0) < -min(pulls) for cells in self.table.sheet.rows.values())

    def _idle_values(self) -> Iterator[str]:
        for header, value in self.table.choice.idle_values() if self.table.choice else ():
            yield f"no row that is read has {shown(value)} under {shown(header)}. Correct keep in the mapping."

    def _sense(self) -> Iterator[str]:
        if self.rules.sense:
            return
        forces = self._force_headers()
        headers = map(str, self.table.headers.values()) if self.of_loads else ()
        exported = _first(signs.PROGRAM_HEADER, headers) or _first(signs.NODE, self._joint_header())
        if self.of_loads:
            exported = exported or _first(signs.PROGRAM_COMPONENT, forces)
        texts = [*self._over(), *forces]
        if self.of_loads:
            texts += [text for text in self._remarks() if len(text) < _MAX_CAPTION]
        if "bolt" in self.table.vocabulary.keys["load"]:
            texts.append(Path(self.context.file).stem)
        if text := _first(signs.REACTIONS, texts):
            yield f"{text} suggests forces of the opposite sense to ours. {_SENSE}"
        elif text := self._pressing(texts):
            yield f"{text} suggests that a positive z pushes, where ours pulls. {self._reversal()}"
        elif exported:
            yield f"{exported} marks an analysis program's export, which may hold reactions. {_SENSE}"
        elif self._weight_pulls():
            yield f"the weight has a positive z, which pulls, as in a table of reactions. {_SENSE}"

    def _pressing(self, around: list[str]) -> str | None:
        column = self.table.components.get("fz")
        if column is None or self.table.columns[column].sign < 0:
            return None
        if self.rules.axes and self.rules.axes[1].startswith("-"):
            return None
        texts = [self._header(column), self._caption("fz")]
        texts = [text for text in texts if not re.search(r"tension|zug|up|neg|-", words(text))]
        stated = next(filter(signs.says_push_is_positive, [*around, *self._asides()]), None)
        return shown(stated) if stated else _first(signs.PRESSING, texts)

    def _reversal(self) -> str:
        """To reverse all six components, as for reactions, would turn the shears and moments the wrong way."""
        column = self.table.components["fz"]
        line = f'{quoted(self._header(column))} = "fz [-{self.table.columns[column].unit or "UNIT"}]"'
        return f"To reverse that force alone, set {line} under [columns] in a mapping. Otherwise: {_SENSE}"

    def _asides(self) -> list[str]:
        """What other sheets, such as a cover, say of all loads."""
        return [text for text in self.context.asides if signs.ALL_LOADS.search(words(text))]

    def _other_export(self) -> Iterator[str]:
        """A built-in mapping states the usual sense and axes, and the table may show that it has others."""
        preset = self.context.mapping.preset
        others = self._unused_headers()
        text = _first(signs.MEMBER, others) or _first(signs.OTHER_TABLE, others)
        if text and "sense" in preset and self.rules.sense == "reactions":
            yield f"{text} suggests another table than the reactions that the mapping is for. {_EXTEND} sense and axes."
        if "axes" in preset and self.rules.axes and (up := self._shown_up()) not in (None, self.rules.axes[1][1]):
            line = f'axes = {{ x = "+{"Y" if up == "X" else "X"}", z = "+{up}" }}'
            yield f"{up} seems to be up, but the mapping takes {self.rules.axes[1]}. {_EXTEND} {line}, or its own axes."

    def _shown_up(self) -> str | None:
        """The table's vertical axis, by a caption or else by the structure's weight."""
        for axis in "XYZ":
            caption = self._caption(f"f{axis.lower()}") if f"f{axis.lower()}" in self.table.components else ""
            if len(caption) < _MAX_CAPTION and signs.VERTICAL.search(words(caption)):
                return axis
        totals = [sum(forces) for forces in zip(*self._weights(), strict=True)]
        sizes = sorted(map(abs, totals))
        if totals and max(totals) > _MOSTLY * sizes[1]:
            return "XYZ"[totals.index(max(totals))]
        return None

    def _axes(self) -> Iterator[str]:
        if self.rules.axes:
            return
        if reason := self._vertical() or self._member_forces() or self._mixed_axes():
            yield f"{reason}. {_AXES}"

    def _vertical(self) -> str | None:
        table = self.table
        if text := _first(signs.OTHER_AXES, self._over()):
            return f"{text} suggests other axes than the joint's"
        for key in ("fx", "fy"):
            caption = self._caption(key)
            if len(caption) < _MAX_CAPTION and signs.VERTICAL.search(words(caption)):
                return f"{shown(caption)} stands over {shown(self._header(table.components[key]))}, which is a shear"
        if len(table.components) == len(COMPONENTS) and any(
            fy > max(abs(fx), abs(fz)) for fx, fy, fz in self._weights()
        ):
            return "the weight has a positive y, as in the reactions of a model with Y up"
        if self.of_loads and "l/c" in map(words, table.headers.values()):
            return '"L/C" marks an export of STAAD, where Y is usually up'
        return None

    def _member_forces(self) -> str | None:
        """Where the user has mapped every component, the axes are theirs."""
        table = self.table
        unmapped = [text for text in self._force_headers() if not self.context.mapping.entry(table.sheet.name, text)]
        if not self.of_loads or not unmapped:
            return None
        with_units = [self._header(c) for c in table.unused if c in table.units or any(splits(self._header(c)))]
        sign = _first(signs.MEMBER, self._joint_header()) or _first(signs.STATION, with_units)
        sign = sign or _first(signs.MEMBER_FORCE, self._force_headers())
        if sign:
            return f"{sign} suggests a member's axes, but {shown(unmapped[0])} is read in the joint's"
        return None

    def _mixed_axes(self) -> str | None:
        """A mapping that renames axes must turn the moments with the forces. To swap two axes mirrors them."""
        components = self.table.components
        if components.keys().isdisjoint(("mx", "my", "mz")):
            return None
        pairs = set()
        for key, column in components.items():
            if match := signs.AXIS_LETTER.match(words(self._header(column))):
                pairs.add(("xyz".index(match[1]) - "xyz".index(key[1])) % 3)
        signed = any(self.table.columns[column].sign < 0 for column in components.values())
        if len(pairs) > 1 and not signed:
            return "the mapping gives columns the keys of other axes, and no one rotation fits all forces and moments"
        return None

    def _cells(self, key: str) -> Iterator[tuple[int, dict[str, str]]]:
        """Where the mapping names a column for this key, that column is trusted over the names of the loads."""
        chosen = self._chosen(key)
        for column, telling in self._telling.items():
            if not chosen or column in chosen or column not in self.names:
                yield column, telling

    def _dressed(self) -> list[str]:
        """The forces and moments that their number format shows with a mark in front, such as ±."""
        table = self.table
        columns = table.components.values()
        rows: Iterable[Cells] = table.sheet.rows.values()
        if not any(FormattedNumber in table.types[column] for column in columns):
            rows = itertools.islice(rows, len(table.sheet.rows) - len(table.body))
        values = (cells.get(column) for cells in rows for column in columns)
        return [str(value) for value in values if isinstance(value, FormattedNumber) and value.before]

    def _unsigned(self) -> Iterator[str]:
        if self.rules.unsigned is not None:
            return
        titles = self.table.titles if self.of_loads else []
        text = _first(signs.MAGNITUDES, [*titles, *self._force_headers(), *self._dressed()]) or _first(
            signs.SPECTRUM, self._over()
        )
        if text and not self._chosen("unsigned"):
            yield f"{text} {_NO_SIGN} unsigned = true, or unsigned = false."
            return
        for column, telling in self._cells("unsigned"):
            marks = [typed for text, typed in telling.items() if column in self._flags or _is_spectrum(text)]
            if marks:
                yield f"{shown(marks[0])} {_NO_SIGN} {self._selector('unsigned', column, marks)}, or unsigned = false."
                return

    def _selector(self, key: str, column: int, values: list[str]) -> str:
        """The line of `[loads]` for these values. It replaces an entry for the column, so it repeats that one's."""
        stated = self.table.choice.values_of(key, column) if self.table.choice else []
        listed = ", ".join(map(quoted, dict.fromkeys([*stated, *values[:_MAX_LISTED]])))
        return f"{key} = {{ {quoted(self._header(column))} = [{listed}] }}"

    def _envelope(self) -> Iterator[str]:
        table = self.table
        if self.rules.envelope is False or len(table.components) < 2 or table.column_of(Target("load", "cycles_from")):
            return
        titled = _first(signs.ENVELOPE, self._over())
        for column, telling in self._cells("envelope"):
            is_name = table.targets.get(column) == Target("load", "name")
            cells = [typed for text, typed in telling.items() if titled or not is_name or signs.ENVELOPE.search(text)]
            bounds = [_first(signs.UPPER, cells), _first(signs.LOWER, cells)]
            if all(bounds):
                ends = [
                    typed for typed in cells if signs.UPPER.search(words(typed)) or signs.LOWER.search(words(typed))
                ]
                line = self._selector("envelope", column, ends)
                yield (
                    f"{bounds[0]} and {bounds[1]} suggest an envelope, whose components do not act together. Under "
                    f"[loads] in a mapping, add {line}, or envelope = false if each row is one real load."
                )
                return

    def _per_fastener(self) -> Iterator[Doubt]:
        table = self.table
        kind = table.vocabulary.table
        fixed = map(squash, self.context.mapping.fixed.get(kind, ()))
        if "perfastener" in fixed or any(table.column_of(Target("load", key)) for key in ("per_fastener", "bolt")):
            return
        line = (
            f"Under {fixed_heading(table)} in a mapping, add per_fastener = true if each fastener takes a row's "
            "forces, or per_fastener = false if they share them."
        )
        if self.of_loads and "perfastener" in map(squash, self.context.mapping.fixed.get("joint", ())):
            yield Doubt(
                f"the mapping's [fixed] per_fastener is for the sheet of joints only. {line}", SEVERAL_FASTENERS
            )
        elif text := self._says_per_fastener() or self._names_fasteners():
            yield Doubt(f"{text} suggests forces on single fasteners. {line}", SEVERAL_FASTENERS)
        elif self.of_loads:
            for header, counts in fastener_counts(table, self.names):
                yield Doubt(f"{shown(header)} has as many values as the joint has fasteners. {line}", counts)

    def _remarks(self) -> list[str]:
        """The distinct texts in the columns that are not used."""
        cells = (value for values in self.table.unused.values() for value in values.values())
        return list(dict.fromkeys(value for value in cells if isinstance(value, str)))

    def _unused_headers(self) -> list[str]:
        return [self._header(column) for column, values in self.table.unused.items() if values]

    def _says_per_fastener(self) -> str | None:
        flags = [text for text in self._unused_headers() if words(text).startswith("per")]
        remarks = [text for text in self._remarks() if re.search(r"\b(per|je|each) ", text.casefold())]
        around = [text for text in (*self._over(), *remarks) if not _is_instruction(text)]
        texts = [*self._force_headers(), *around, *flags, *self._asides()]
        captions = [*self._force_headers(), *map(self._caption, self.table.components)]
        stated = _first(signs.PER_FASTENER, (text for text in texts if not _of_tightening(text)))
        return stated or _first(signs.EACH, self._bases()) or _first(signs.FASTENER_FORCE, captions)

    def _bases(self) -> list[str]:
        """The texts that may say what a load acts on. In a list of parts, "each" is a unit of sale."""
        if self.of_loads:
            return self._remarks()
        columns = [own for c, own in self.table.unused.items() if signs.OF_LOADS.search(words(self._header(c)))]
        if isinstance(self.table.sheet, FormSheet):
            columns.append(dict(enumerate(self.table.sheet.beside_loads)))
        return list({str(value): None for own in columns for value in own.values()})

    def _names_fasteners(self) -> str | None:
        """A header or a load's name by which the rows of a table of loads are single fasteners."""
        if not self.of_loads:
            return None
        table = self.table
        unused = self._unused_headers()
        if text := _first(signs.FASTENER_HEADER, [*unused, *map(self._header, self.names), *self._joint_header()]):
            return text
        every = (cells[c] for cells in table.sheet.rows.values() for c in self.names if c in cells)
        names = itertools.islice(every, 1000)
        numbered = list({str(name): None for name in names if signs.NAMED_FASTENER.search(words(name))})
        return shown(numbered[0]) if len(numbered) > 1 else None


def _is_spectrum(text: str) -> bool:
    return bool(signs.SPECTRUM.search(text) or signs.SPECTRUM_CELL.search(text))


def _is_instruction(text: str) -> bool:
    return bool(signs.INSTRUCTION.search(words(text))) and not signs.OF_LOADS.search(words(text))


def _of_tightening(text: str) -> bool:
    """Such as "Torque 80 Nm per bolt", but not "Loads per bolt, without preload"."""
    return bool(signs.OF_TIGHTENING.search(words(text))) and not re.search(r"\b(loads?|forces?)\b", words(text))


def _first(pattern: re.Pattern[str], texts: Iterable[Cell]) -> str | None:
    """The first text with such words, quoted."""
    return next((shown(str(text)) for text in texts if pattern.search(words(text))), None)
