"""What a column's header means: its key, and its unit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from verifier._model.fields import Field
from verifier._read.keys import Keys, is_recent
from verifier._terms.quantities import normalise_text
from verifier._terms.units import DIMENSIONS, find_unit

SHEETS = {
    "joint": "Joints",
    "plate": "Plates",
    "point": "Bolts",
    "load": "Loads",
    "load_table": "Load tables",
    "section": "Sections",
    "material": "Materials",
    "grade": "Grades",
    "waiver": "Waivers",
    "project": "Project",
    "units": "Units",
}
"""The sheet of each table."""

LISTS = "Lists"
"""The hidden sheet behind the drop-downs of a template."""

LINKS = {"plate": ("joint",), "point": ("joint",), "load": ("joint",), "section": ("joint", "plate")}
LINK_FIELDS = {
    "joint": Field("joint", "text", "The id of the joint, as on the sheet Joints", required=True),
    "plate": Field("plate", "text", "The name of the plate, or its number in the stack", required=True),
}
NUMERIC = frozenset((*DIMENSIONS, "number", "share", "count"))

_JOINT_NAMES = "joint, joint id, joint name, joint no, joint number, joint ref, connection id"
_SIZE_NAMES = "bolt size, fastener size, screw size, thread size"
_LOAD_NAMES = "load name, load case, load case name"
COMMON_NAMES = {
    "joint": {
        "id": _JOINT_NAMES,
        "fastener": _SIZE_NAMES,
        "grade": "property class, strength class, bolt grade, bolt class, fastener grade",
        "count": "qty, quantity, bolt qty, bolt count, number of bolts, no of bolts, number of fasteners",
        "circle_diameter": "pcd, bcd, bolt circle, bolt circle diameter, pitch circle diameter",
        "hole_diameter": "hole dia, hole size",
        "torque": "tightening torque",
        "preload": "bolt preload, pretension",
        "friction": "friction coefficient, coefficient of friction",
    },
    "plate": {"name": "plate name", "thickness": "thk, plate thickness", "material": "plate material"},
    "point": {"fastener": _SIZE_NAMES},
    "load": {"name": _LOAD_NAMES, "scale": "load scale"},
    "link": {"joint": _JOINT_NAMES},
}
"""Headers that need no mapping."""

FALLBACK_NAMES = {
    "joint": {
        "id": "name, connection, tag, tag no, mark, ref",
        "fastener": "size, thread, bolt",
        "grade": "class",
        "count": "bolts",
    },
    "plate": {"name": "plate, part", "material": "grade"},
    "point": {"fastener": "size"},
    "load": {
        "name": "name, case, load, lc, load id, load no, load case id, load case no, case id, case no",
        "cycle_count": "cycles, number of cycles, no of cycles, n cycles, load cycles, repeats",
    },
    "material": {"name": "material"},
    "grade": {"name": "grade"},
    "section": {"name": "section"},
    "link": {"joint": "id, connection, tag, tag no, mark, ref"},
}
"""Vaguer headers, which stand for a key only where no other column does."""

_BRACKETS = re.compile(r"(.*\S) ?(?:\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\})")
_PLATE = re.compile(r"plate(\d{1,3})(.*)|(.+?)plate(\d{1,3})")
_CLAIM = re.compile(r"claimed[ _:-]+(.+)", re.IGNORECASE)


class Target(NamedTuple):
    """A key of a table, `link` to a joint or plate, or the `claim` for a check. `number` counts the plates of a row."""

    table: str
    key: str
    number: int = 0

    @property
    def label(self) -> str:
        return label(f"plate {self.number} {self.key}" if self.number else self.key)


class Meaning(NamedTuple):
    target: Target
    unit: str | None = None
    fallback: bool = False


def label(key: str) -> str:
    """A key as a header."""
    return "ID" if key == "id" else key.replace("_", " ").capitalize()


@lru_cache(maxsize=4096)
def squash(text: str) -> str:
    """A name as it is matched. A sign before or after it stays, because it may change the meaning."""
    text = unicodedata.normalize("NFKC", normalise_text(text)).casefold().strip("*: ")
    return re.sub(r"[ _.]|(?<=.)-(?=.)", "", text)


def splits(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to read a header as a name and a unit, and whether the unit stands in brackets."""
    text = normalise_text(text[:200]).rstrip("*: ")
    if found := _BRACKETS.fullmatch(text):
        unit = re.sub(r"^([-−–]) ", r"\1", (found[2] or found[3] or found[4] or "").strip())
        yield found[1].rstrip(",/ ").removesuffix(" in"), unit, True
        return
    for gap in re.finditer(r" in (?=\S)| ?[,/] ?|[ _]|(?=%$)", text):
        unit = text[gap.end() :]
        if gap.start() and (unit == "%" or find_unit(unit.replace("_", " "))):
            yield text[: gap.start()], unit.replace("_", " "), False


def bare_names(header: str) -> list[str]:
    """A header as it is matched, with and without what may be its unit."""
    return [squash(header), *(squash(name) for name, _, _ in splits(header))]


def one_slip(typed: str, meant: str) -> bool:
    """Whether one letter is added, missing, changed or swapped with the next."""
    if typed == meant or abs(len(typed) - len(meant)) > 1:
        return False
    same = next((i for i, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), min(len(typed), len(meant)))
    typed, meant = typed[same:], meant[same:]
    swapped = typed[:2] == meant[1::-1] and typed[2:] == meant[2:]
    return swapped or typed[1:] in (meant, meant[1:]) or typed == meant[1:]


def _listed(table: str, names: Mapping[str, Mapping[str, str]]) -> Iterator[tuple[str, Target]]:
    for key, spellings in names.get(table, {}).items():
        yield from ((squash(name), Target(table, key)) for name in spellings.split(", "))


class Vocabulary:
    """The headers of one kind of sheet. That of joints also takes a load and numbered plates."""

    def __init__(self, table: str, keys: Keys) -> None:
        self.table, self.keys = table, keys
        tables = ["joint", "load"] if table == "joint" else ["link", table] if table in LINKS else [table]
        self.names: dict[str, Target] = {key: Target("link", key) for key in LINKS.get(table, ())}
        self.fallbacks: dict[str, list[Target]] = {}
        every = [Target(own, key) for own in tables for key in keys.get(own, ())]
        self.recent = {target for target in every if is_recent(keys, target.table, target.key)}
        """These come last, so that they take no header from an older key or from a company's field."""
        self._add_keys([target for target in every if target not in self.recent])
        for own in tables:
            self._add(_listed(own, COMMON_NAMES))
            self._add_fallbacks(own)
        self._add_keys([target for target in every if target in self.recent])
        self._plates = Vocabulary("plate", keys) if table == "joint" else None
        self._meanings: dict[str, list[Meaning]] = {}

    def _add_keys(self, targets: list[Target]) -> None:
        """Among joints, a load's key may be led by "Load", and must be where the bare word has other uses."""
        loads = [target for target in targets if self.table == "joint" and target.table == "load"]
        led = [target for target in loads if target.key == "name" or (target.key == "scale" and target in self.recent)]
        self._add((squash(target.key), target) for target in targets if target not in led)
        self._add((squash(f"load {target.key}"), target) for target in loads)

    def _add_fallbacks(self, table: str) -> None:
        """Only for the keys that there are, since one may come from a plugin."""
        keys = LINK_FIELDS if table == "link" else self.keys.get(table, {})
        for name, target in _listed(table, FALLBACK_NAMES):
            if target.key in keys:
                self.fallbacks.setdefault(name, []).append(target)

    def _add(self, names: Iterable[tuple[str, Target]]) -> None:
        for name, target in names:
            self.names.setdefault(name, target)

    def field(self, target: Target) -> Field:
        if target.table == "claim":
            return Field("claim", "number")
        return LINK_FIELDS[target.key] if target.table == "link" else self.keys[target.table][target.key]

    def meanings(self, header: str) -> list[Meaning]:
        """What a header may stand for, the likeliest first."""
        if header not in self._meanings:
            self._meanings[header] = self._read(header) if len(header) <= 200 else []
        return self._meanings[header]

    def _read(self, header: str) -> list[Meaning]:
        if found := self._named(squash(header)):
            return found
        readings = list(splits(header))
        if self.table in ("joint", "plate", "load") and (claim := _CLAIM.fullmatch(normalise_text(header))):
            # The audit reads the rest of the text. A real unit is passed on, to be refused.
            unit = next((unit for _, unit, bracketed in readings if bracketed and find_unit(unit)), None)
            return [Meaning(Target("claim", claim[1].rstrip("*: ").casefold()), unit)]
        return self._with_unit(readings)

    def _with_unit(self, readings: list[tuple[str, str, bool]]) -> list[Meaning]:
        for name, unit, bracketed in readings:
            meanings = self._named(squash(name)) or (self._named(squash(f"{name} {unit}")) if bracketed else [])
            numeric = bool(meanings) and self.field(meanings[0].target).kind in NUMERIC
            if numeric and self._named(squash(name)):
                return [meaning._replace(unit=unit or None) for meaning in meanings]
            if meanings and bracketed and not find_unit(unit):
                return meanings
        return []

    def _named(self, name: str) -> list[Meaning]:
        if name in self.names:
            return [Meaning(self.names[name])]
        if self._plates and (found := _PLATE.fullmatch(name)) and (number := int(found[1] or found[4])):
            inner = self._plates._named(found[2] or found[3] or "name")
            return [m._replace(target=m.target._replace(number=number)) for m in inner if m.target.table == "plate"]
        return [Meaning(target, fallback=True) for target in self.fallbacks.get(name, ())]

    def is_recent(self, target: Target) -> bool:
        return is_recent(self.keys, target.table, target.key)

    def slip_for(self, header: str) -> Target | None:
        """The key that an unknown header is one typo away from."""
        for name in bare_names(header):
            known = dict(self.names)
            if self._plates and (digits := re.search(r"\d{1,3}", name)):
                own = [(n, t) for n, t in self._plates.names.items() if t.table == "plate"]
                known |= {f"plate{digits[0]}{n}": t._replace(number=int(digits[0])) for n, t in own}
            for meant, target in known.items():
                if len(meant) < 2 or not one_slip(name, meant) or self.is_recent(target):
                    continue
                if meant in (squash(target.label), f"load{squash(target.key)}"):
                    return target
        return None
